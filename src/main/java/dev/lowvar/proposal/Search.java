package dev.lowvar.proposal;

import dev.lowvar.stream.Rng;
import dev.lowvar.target.Want;
import dev.lowvar.target.Workers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Climbs from waves of dispersed starts, for as long as they seem to find new modes. */
public final class Search {
  /** Above this dimension nothing builds a d by d matrix unasked. */
  public static final int LARGEST_DENSE = 150;

  private static final int MOST_WAVES = 16;
  private static final int ENOUGH_VISITS = 4;

  private Search() {}

  /**
   * Searches a target of at least one dimension.
   *
   * @param given the user's start, NaN where none was given
   * @param budget roughly the evaluations that it may spend
   * @throws dev.lowvar.data.InvalidInput when it finds no point with a finite density
   */
  public static Start run(Workers workers, double[] given, int replicates, Rng rng, long budget) {
    Probe probe = new Probe(workers, budget);
    int count = given.length <= 8 && workers.target().work() < 2000 ? 32 : 16;
    List<double[]> starts = Dispersal.points(given, count, rng, probe);
    List<Ascent> ends = climb(starts, probe);
    Ascent best = ends.get(0);
    Modes modes = new Modes(probe, rng);
    modes.add(ends, starts.get(0));
    if (!modes.full() && !probe.spent()) {
      modes.add(climb(Dispersal.around(best, count / 2, rng, probe), probe), starts.get(0));
    }
    for (int wave = 2;
        wave < MOST_WAVES
            && modes.fewestVisits() < ENOUGH_VISITS
            && !modes.full()
            && !probe.spent();
        wave++) {
      List<double[]> more = new ArrayList<>(Dispersal.among(modes.mixture(), count, rng, probe));
      more.addAll(Dispersal.points(given, count / 2, rng, probe));
      modes.add(climb(more, probe), starts.get(0));
    }
    modes.addSlab();
    Proposal mixture = modes.mixture();
    List<double[]> points = Dispersal.replicates(mixture, best.point(), replicates, rng, probe);
    double tailPower =
        Rays.tailPower(
            mixture.components().get(0).shape(), points.get(0), modes.escapes, rng, probe);
    return new Start(
        mixture, modes.peaks(), points, tailPower, modes.incomplete(), modes.sawNeck());
  }

  /** The ascents from all starts, side by side; the highest end first. */
  private static List<Ascent> climb(List<double[]> starts, Probe probe) {
    List<Ascent> all = new ArrayList<>();
    starts.forEach(start -> all.add(new Ascent(start, 1e-4)));
    List<Ascent> going = new ArrayList<>(all);
    int limit = Math.min(400, 150 + 2 * probe.workers.target().dimension());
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
    all.sort(Comparator.comparingDouble(end -> -end.value()));
    return all;
  }
}
