package dev.lowvar.sampler.independent;

import dev.lowvar.proposal.Proposal;
import dev.lowvar.target.Batch;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * The pilot's points where the posterior most outweighs the proposal, the worst first.
 *
 * @param mass each point's share of the posterior
 * @param chance each point's share of the proposal
 * @param values {@code [k][p]}: quantity k at point p
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
record Outskirts(double[] mass, double[] chance, double[][] values) implements Serializable {
  private static final int MOST_POINTS = 128;

  /** A chain soon leaves a point whose weight is below this many times the mean. */
  private static final double STICKY = 4;

  /** A region that a run enters this seldom has no fair part in its estimates or their errors. */
  private static final double FEW_VISITS = 1;

  static Outskirts of(Pilot pilot, Proposal proposal, Probes probes, int quantities) {
    double[] masses = pilot.masses();
    double[] weights = pilot.weights(proposal);
    int[] worst =
        IntStream.range(0, pilot.size)
            .filter(p -> weights[p] > STICKY && masses[p] > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(p -> -weights[p]))
            .limit(MOST_POINTS)
            .mapToInt(Integer::intValue)
            .toArray();
    return new Outskirts(
        Arrays.stream(worst).mapToDouble(p -> masses[p]).toArray(),
        Arrays.stream(worst).mapToDouble(p -> masses[p] / weights[p]).toArray(),
        probes.at(
            IntStream.range(0, quantities).toArray(),
            worst.length,
            i -> Batch.column(pilot.position, worst[i])));
  }

  /**
   * How far quantity k's mean would move with the region that so many proposals are likely to miss.
   */
  double shift(int k, double mean, double proposals) {
    double shift = 0;
    double visits = 0;
    for (int p = 0; p < mass.length && visits < FEW_VISITS; p++) {
      double own = proposals * chance[p];
      double share = own > 0 ? Math.min(1, (FEW_VISITS - visits) / own) : 1;
      shift += share * mass[p] * (values[k][p] - mean);
      visits += own;
    }
    return shift;
  }
}
