package dev.lowvar.proposal;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Want;
import dev.lowvar.target.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Climbs from dispersed starts, fits a Gaussian at each distinct mode, and weighs the modes. */
public final class Search {
  /** Above this dimension nothing builds a d by d matrix unasked. */
  public static final int LARGEST_DENSE = 150;

  private static final int MOST_MODES = 16;
  private static final int MOST_FAILURES = 2;
  private static final int TEST_POINTS = 32;

  private static final Comparator<Ascent> HIGHEST_FIRST =
      Comparator.comparingDouble(end -> -end.value());

  /** Modes whose log mass is this far below the best are dropped. */
  private static final double FAINT = 18;

  /**
   * A fit, with what a few of its draws said of it.
   *
   * @param summit the highest point known of its mode
   * @param bound the evidence lower bound of the fit, cut down to the support
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
  private record Mode(Affine fit, double[] summit, double bound, double logMass) {}

  private final Probe probe;
  private final Rng rng;
  private final int d;
  private final List<Mode> modes = new ArrayList<>();

  /** Directions in which the climb found no end. */
  private final List<double[]> escapes = new ArrayList<>();

  private Search(Workers workers, Rng rng, long budget) {
    this.rng = rng;
    probe = new Probe(workers, budget);
    d = workers.target().dimension();
  }

  /**
   * Searches a target of at least one dimension.
   *
   * @param given the user's start, NaN where none was given
   * @param budget roughly the evaluations that it may spend
   * @throws dev.lowvar.data.InvalidInput when it finds no point with a finite density
   */
  public static Start run(Workers workers, double[] given, int replicates, Rng rng, long budget) {
    return new Search(workers, rng, budget).run(given, replicates);
  }

  private Start run(double[] given, int replicates) {
    int count = d <= 8 && probe.workers.target().work() < 2000 ? 32 : 16;
    List<double[]> starts = Dispersal.points(given, count, rng, probe);
    List<Ascent> ends = climb(starts);
    if (!probe.spent()) {
      ends.addAll(climb(Dispersal.around(ends.get(0), count / 2, rng, probe)));
      ends.sort(HIGHEST_FIRST);
    }
    int failures = 0;
    for (Ascent end : ends) {
      boolean wanted =
          modes.size() < MOST_MODES
              && failures < MOST_FAILURES
              && !probe.spent()
              && end.value() > ends.get(0).value() - FAINT - 8 * Math.sqrt(d) - 10;
      if (modes.isEmpty() || (wanted && end.ended() && !known(end.point(), end.value()))) {
        failures += fit(end, starts.get(0)) ? 0 : 1;
      }
    }
    modes.sort(Comparator.comparingDouble(mode -> -mode.logMass));
    List<Component> components = new ArrayList<>();
    for (Mode mode : modes) {
      double gap = modes.get(0).logMass - mode.logMass;
      if (components.isEmpty() || gap < FAINT) {
        components.add(
            new Component(gap > 0 ? Elementary.exp(-gap) : 1, mode.fit, Component.GAUSSIAN));
      }
    }
    Proposal mixture = new Proposal(components);
    List<double[]> points =
        Dispersal.replicates(mixture, ends.get(0).point(), replicates, rng, probe);
    return new Start(
        mixture, points, Rays.levelOff(modes.get(0).fit, points.get(0), escapes, rng, probe));
  }

  /** The ascents from all starts, side by side; the highest end first. */
  private List<Ascent> climb(List<double[]> starts) {
    List<Ascent> all = new ArrayList<>();
    starts.forEach(start -> all.add(new Ascent(start, 1e-4)));
    List<Ascent> going = new ArrayList<>(all);
    int limit = Math.min(400, 150 + 2 * d);
    for (int step = 0; step < limit && !going.isEmpty() && (step < 8 || !probe.spent()); step++) {
      Probe.Value[] values =
          probe.at(going.size(), i -> going.get(i).trial(), Want.DENSITY_AND_GRADIENT);
      for (int i = 0; i < values.length; i++) {
        going.get(i).tell(values[i].logDensity(), values[i].gradient());
      }
      going.removeIf(Ascent::ended);
      if (2 * going.size() < all.size()) {
        limit = Math.min(limit, 2 * step + 20);
      }
    }
    all.sort(HIGHEST_FIRST);
    return all;
  }

  /** Whether the point lies at a mode already found, or no valley parts it from one. */
  private boolean known(double[] point, double logDensity) {
    for (Mode mode : modes) {
      double[] z = mode.fit.movedTo(mode.summit).whiten(point);
      if (Rows.dot(z, z, d) < 0.25) {
        return true;
      }
    }
    for (Mode mode : modes) {
      Probe.Value[] line =
          probe.at(8, i -> Probe.between(mode.summit, point, i / 8.0), Want.DENSITY);
      double floor = Math.min(line[0].logDensity(), logDensity) - 0.01;
      if (Arrays.stream(line).allMatch(value -> value.logDensity() >= floor)) {
        return true;
      }
    }
    return false;
  }

  /** Adds the mode at this end, unless it proves to be known. True if a Laplace fit held there. */
  private boolean fit(Ascent end, double[] start) {
    List<Mode> candidates = new ArrayList<>();
    if (d <= LARGEST_DENSE) {
      Laplace laplace = Laplace.at(end, probe);
      double[] summit = laplace.fit().location();
      if (known(summit, laplace.peak())) {
        return true;
      }
      if (laplace.settled()) {
        Mode mode = test(laplace.fit(), summit);
        double promised =
            laplace.peak() - Proposal.of(mode.fit, Component.GAUSSIAN).logDensity(summit);
        if (Math.abs(promised - mode.bound) < 1.5 + 0.05 * d) {
          modes.add(mode);
          return true;
        }
        candidates.add(mode);
      } else if (laplace.fit().isDense()) {
        escapes.add(Rays.longestAxis(laplace.fit()));
      }
    }
    MeanField meanField = new MeanField(d, rng, probe);
    candidates.add(test(meanField.fit(end.point(), end.scales()), end.point()));
    if (modes.isEmpty()) {
      // The end may lie too deep in a funnel to climb out of.
      double[] narrow = new double[d];
      Arrays.fill(narrow, 0.1);
      Affine fromStart = meanField.fit(start, narrow);
      candidates.add(test(fromStart, fromStart.location()));
    }
    Mode best = candidates.stream().max(Comparator.comparingDouble(Mode::bound)).orElseThrow();
    double[] travel = best.fit.location();
    Rows.addScaled(travel, -1, start, d);
    escapes.add(travel);
    if (modes.stream().noneMatch(mode -> overlap(mode.fit, best.fit))) {
      modes.add(best);
    }
    return false;
  }

  private boolean overlap(Affine a, Affine b) {
    double[] z = a.whiten(b.location());
    return Rows.dot(z, z, d) < 4 + d;
  }

  private Mode test(Affine fit, double[] summit) {
    Sample sample =
        Sample.draw(
            Proposal.of(fit, Component.GAUSSIAN), TEST_POINTS, Want.DENSITY, rng, probe.workers);
    double mean = Arrays.stream(sample.logWeight, 0, sample.size()).average().orElse(-1e300);
    double inside = Math.max(0.5, sample.size()) / TEST_POINTS;
    return new Mode(
        fit, summit, mean + Elementary.log(inside), Math.max(-1e300, sample.logMeanWeight()));
  }
}
