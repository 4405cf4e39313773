package dev.lowvar.transport;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.numeric.Kernels;
import dev.lowvar.proposal.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Fits a {@link Transport} that only rescales a few coordinates whose spread grows to one side of a
 * driver, as the level of a time series does with its persistence. Such a coordinate moves along
 * with many others, so its gradient does not show its spread, and this fit is to the draws alone.
 * It gains nothing in the bulk. It keeps chains from lingering in the tail, which can hold most of
 * the error of a mean.
 */
public final class Flare {
  /** Only a coordinate whose sd is this many times that with the others held is looked at. */
  private static final double TIED = 2;

  private static final int MOST_TIED = 12;

  /** The log likelihood to be gained: for each draw, and by all, which are far from independent. */
  private static final double LEAST_GAIN = 0.015;

  private static final double LEAST_TOTAL = 8;

  /** The log spread may grow by this many steps for each sd of the driver. */
  private static final int STEPS = 16;

  private static final double STEP = 0.05;

  private record Widening(Conditional conditional, double gain) {}

  private Flare() {}

  /** Gives {@link Transport#NONE} where no spread clearly grows. */
  public static Transport of(Points draws) {
    double[][] position = draws.position();
    int[] tied =
        Arrays.stream(Screen.mostTied(draws, MOST_TIED))
            .filter(j -> Screen.tie(draws, j) > TIED)
            .toArray();
    Transport best = Transport.NONE;
    double most = 0;
    for (int driver : tied) {
      Basis basis = new Basis(new int[] {driver}, position, 0);
      double[][] values = basis.values(position);
      List<Widening> found = new ArrayList<>();
      for (int j : tied) {
        if (j != driver) {
          widening(j, position[j], basis, values).ifPresent(found::add);
        }
      }
      double gain = found.stream().mapToDouble(Widening::gain).sum();
      if (gain > most) {
        most = gain;
        best = new Transport(basis, found.stream().map(Widening::conditional).toList());
      }
    }
    return best;
  }

  /**
   * By maximum likelihood under Laplace errors, which a few far draws sway less than normal ones.
   */
  private static Optional<Widening> widening(
      int coordinate, double[] x, Basis basis, double[][] values) {
    int n = x.length;
    double[] level = values[basis.level(0)];
    double[] sizes = Moments.centred(x);
    double trend = Rows.dot(sizes, level) / n;
    Arrays.setAll(sizes, p -> Math.abs(sizes[p] - trend * level[p]));
    double total = Arrays.stream(sizes).sum();
    Widening best = null;
    double most = Math.max(LEAST_GAIN, LEAST_TOTAL / n);
    for (int ramp : new int[] {basis.right(0), basis.left(0)}) {
      double[] rise = Moments.centred(values[ramp]);
      double[] shrink = new double[n];
      for (int step = 1; step <= STEPS; step++) {
        double growth = step * STEP;
        Arrays.setAll(shrink, p -> -growth * rise[p]);
        Kernels.best().exp(shrink, shrink, n);
        double gain = Elementary.log(total / Rows.dot(sizes, shrink));
        if (gain > most) {
          double[][] terms = new double[Conditional.SLOPES][basis.size()];
          terms[Conditional.SCALE][0] = -growth * Moments.mean(values[ramp]);
          terms[Conditional.SCALE][ramp] = growth;
          terms[Conditional.SHIFT][0] = Moments.mean(x);
          terms[Conditional.SHIFT][basis.level(0)] = trend;
          most = gain;
          best = new Widening(new Conditional(coordinate, new int[0], new double[0], terms), gain);
        }
      }
    }
    return Optional.ofNullable(best);
  }
}
