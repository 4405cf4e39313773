package dev.lowvar.transport;

import dev.lowvar.target.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Fits a {@link Transport} to draws. Drivers are added one at a time, each the candidate under
 * which a rough fit gains most.
 *
 * <p>Where a map is wrong it makes a neck of its own, and draws seldom reach the tails. But a fit
 * to gradients needs no draws, so the last one also gets points along {@link Rays}.
 */
public final class TransportFit {
  public static final int FEWEST_DRAWS = 200;

  private static final int CANDIDATES = 4;

  /** Of the basis, for each number of drivers that a map may have. */
  private static final int[] KNOTS = {0, 6, 10, 14};

  /** A rough fit has no more draws, knots for each driver, and coordinates beyond the hubs. */
  private static final int ROUGH_DRAWS = 256;

  private static final int ROUGH_KNOTS = 2;
  private static final int ROUGH_LEAVES = 8;

  /** The gain that a driver must add, and its share of that made before. */
  private static final double LEAST_GAIN = 0.1;

  private static final double LEAST_SHARE = 0.1;

  private static final int MOST_ROUNDS = 8;

  /** A map with a larger {@link Rays.Reach#leak} is not used. */
  private static final double MOST_LEAK = 2e-3;

  private static final double NO_LEAK = 5e-5;

  /** In a large model the fit has no more draws than make this many numbers, or a rough fit's. */
  private static final int MOST_NUMBERS = 40_000;

  private record Fitted(Transport transport, double gain) {}

  private final Screen screen;
  private final Workers workers;

  private TransportFit(Screen screen, Workers workers) {
    this.screen = screen;
    this.workers = workers;
  }

  /**
   * Gives {@link Transport#NONE} where it sees nothing to straighten.
   *
   * @param previous an earlier fit to go on from, if it has the same drivers
   */
  public static Transport of(Points window, Transport previous, Workers workers) {
    TransportFit fit = new TransportFit(new Screen(window), workers);
    Points few = window.thinned(ROUGH_DRAWS);
    int[] drivers = fit.chooseDrivers(few);
    if (previous.size() > 0
        && fit.roughGain(few, drivers)
            < (1 + LEAST_SHARE) * fit.roughGain(few, previous.basis.drivers)) {
      drivers = previous.basis.drivers.clone();
    }
    Arrays.sort(drivers);
    if (drivers.length == 0) {
      return Transport.NONE;
    }
    int all = window.position().length;
    Points draws = window.thinned(Math.max(ROUGH_DRAWS, MOST_NUMBERS / all));
    Transport first =
        previous.size() > 0 && Arrays.equals(previous.basis.drivers, drivers)
            ? previous
            : fit.fit(few, drivers, ROUGH_KNOTS * drivers.length, all).transport;
    return fit.extended(first, draws);
  }

  /** Refits with the points that the map reaches, until it leaks nothing or gets no further. */
  private Transport extended(Transport first, Points draws) {
    int[] drivers = first.basis.drivers;
    Rays rays = new Rays(draws, drivers);
    Points far = rays.follow(first, workers).points();
    Transport best = Transport.NONE;
    double least = MOST_LEAK;
    for (int round = 0; round < MOST_ROUNDS && least > NO_LEAK; round++) {
      Transport next =
          fit(draws.and(far), drivers, KNOTS[drivers.length], Integer.MAX_VALUE).transport;
      Rays.Reach reach = rays.follow(next, workers);
      if (reach.leak() < least) {
        least = reach.leak();
        best = next;
      }
      if (reach.points().size() <= far.size()) {
        break;
      }
      far = reach.points();
    }
    return best;
  }

  private int[] chooseDrivers(Points draws) {
    int[] chosen = {};
    double gain = 0;
    for (int count = 1; count < KNOTS.length && chosen.length == count - 1; count++) {
      int[] before = chosen;
      gain += Math.max(LEAST_GAIN, LEAST_SHARE * gain);
      for (int candidate : screen.candidates(before, CANDIDATES)) {
        int[] tried = Arrays.copyOf(before, count);
        tried[count - 1] = candidate;
        double own = roughGain(draws, tried);
        if (own > gain) {
          gain = own;
          chosen = tried;
        }
      }
    }
    return chosen;
  }

  private double roughGain(Points draws, int[] drivers) {
    return drivers.length == 0
        ? 0
        : fit(draws, drivers, ROUGH_KNOTS * drivers.length, ROUGH_LEAVES).gain;
  }

  /** From the last coordinate to the first, so that each sees the later ones straightened. */
  private Fitted fit(Points points, int[] drivers, int knots, int mostLeaves) {
    Basis basis = new Basis(drivers, points.position(), knots);
    double[][] values = basis.values(points.position());
    int[] hubs = Arrays.stream(screen.hubs).filter(j -> !Screen.contains(drivers, j)).toArray();
    int[] leaves = screen.driven(drivers);
    int fitted = Math.min(leaves.length, mostLeaves);
    IntStream spaced =
        IntStream.range(0, fitted).map(i -> (int) ((i + 0.5) * leaves.length / fitted));
    int[] order = IntStream.concat(Arrays.stream(hubs), spaced.map(i -> leaves[i])).toArray();
    double[][] scores = points.gradient().clone();
    List<Conditional> conditionals = new ArrayList<>();
    double total = 0;
    for (int i = order.length - 1; i >= 0; i--) {
      workers.checkInterrupt();
      int[] earlier = Arrays.copyOf(hubs, Math.min(i, hubs.length));
      ConditionalFit fit =
          new ConditionalFit(order[i], earlier, points.position(), scores[order[i]], basis, values);
      ConditionalFit.Gain gain = fit.gain;
      Conditional conditional = fit.conditional;
      // A hub that is merely linear in its parents still has to be taken out of their gradients.
      boolean needed = i < hubs.length && conditional.parents().length > 0;
      if (conditional.isFinite() && (needed || gain.clear())) {
        fit.pullBack(scores);
        conditionals.add(0, conditional);
        total += gain.amount() * (i < hubs.length ? 1 : leaves.length / (double) fitted);
      }
    }
    return new Fitted(new Transport(basis, conditionals), total);
  }
}
