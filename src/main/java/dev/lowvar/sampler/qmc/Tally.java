package dev.lowvar.sampler.qmc;

import dev.lowvar.estimator.ScoreControl;
import dev.lowvar.estimator.WeightedSums;
import dev.lowvar.proposal.Rows;
import java.io.Serializable;
import java.util.Arrays;

/** One chain's sums over some iterations, for all of its estimators. */
final class Tally implements Serializable {
  final WeightedSums sums;

  /** Quantities are summed about this, so that a constant one stays exact. */
  private final double[] origin;

  private final double[] weighted;
  private final double[] plain;
  private double fitRatios;
  private long points;

  Tally(ScoreControl control) {
    sums = new WeightedSums(control);
    origin = control.origin();
    weighted = new double[origin.length];
    plain = new double[origin.length];
  }

  /**
   * Adds an iteration.
   *
   * @param weights the stationary distribution of the index (Algorithm 3)
   * @param visits how often the chain drew each point (Algorithm 1)
   */
  void add(Cloud cloud, double[] weights, double[] visits) {
    fitRatios += cloud.fitRatios;
    int n = weights.length;
    points += n - 1;
    double[] deviation = new double[n];
    for (int k = 0; k < origin.length; k++) {
      double[] row = cloud.points.quantities[k];
      double centre = origin[k];
      for (int p = 0; p < n; p++) {
        deviation[p] = row[p] - centre;
      }
      weighted[k] += (n - 1) * sum(deviation, weights);
      plain[k] += sum(deviation, visits);
    }
  }

  /** A point without weight may hold anything. */
  private static double sum(double[] values, double[] weights) {
    double sum = Rows.dot(values, weights, weights.length);
    if (!Double.isFinite(sum)) {
      Arrays.setAll(values, p -> weights[p] == 0 ? 0 : values[p]);
      return Rows.dot(values, weights, weights.length);
    }
    return sum;
  }

  void add(Tally other) {
    sums.add(other.sums);
    Rows.addScaled(weighted, 1, other.weighted, origin.length);
    Rows.addScaled(plain, 1, other.plain, origin.length);
    fitRatios += other.fitRatios;
    points += other.points;
  }

  long points() {
    return points;
  }

  double meanFitRatio() {
    return fitRatios / (double) points;
  }

  double[] weightedMean() {
    return mean(weighted);
  }

  double[] plainMean() {
    return mean(plain);
  }

  private double[] mean(double[] sums) {
    double[] mean = origin.clone();
    Rows.addScaled(mean, 1.0 / points, sums, mean.length);
    return mean;
  }
}
