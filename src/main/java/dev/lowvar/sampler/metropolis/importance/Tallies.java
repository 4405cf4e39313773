package dev.lowvar.sampler.metropolis.importance;

import dev.lowvar.diagnostic.Pareto;
import dev.lowvar.estimator.Draws;
import dev.lowvar.estimator.Estimates;
import dev.lowvar.estimator.Evidence;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * The weighted points of all replicates together: their estimates, and how good the weights are.
 */
public final class Tallies {
  private final List<Tally> replicates;
  private final double[] origin;
  private final double weights;
  private final double count;

  public Tallies(List<Tally> replicates) {
    this.replicates = replicates;
    origin = replicates.get(0).origin;
    weights = total(r -> r.weights);
    count = total(r -> (double) r.count);
  }

  /** Eq 4, normalised once over all replicates, as each one's own ratio would keep its bias. */
  public Estimates estimates() {
    double[] pooled = new double[origin.length];
    double[][] leftOut = new double[replicates.size()][origin.length];
    for (int k = 0; k < origin.length; k++) {
      int quantity = k;
      double sum = total(r -> r.first[quantity]);
      pooled[k] = origin[k] + sum / weights;
      for (int r = 0; r < leftOut.length; r++) {
        Tally out = replicates.get(r);
        leftOut[r][k] = origin[k] + (sum - out.first[k]) / (weights - out.weights);
      }
    }
    return Estimates.jackknife(pooled, leftOut);
  }

  public double[] sd() {
    double[] sd = new double[origin.length];
    Arrays.setAll(
        sd,
        k -> {
          double mean = total(r -> r.first[k]) / weights;
          return Math.sqrt(Math.max(0, total(r -> r.second[k]) / weights - mean * mean));
        });
    return sd;
  }

  public Draws draws() {
    List<Resample> samples = replicates.stream().map(r -> r.resample).toList();
    return Resample.draws(samples, origin.length, (long) count / replicates.size());
  }

  /** The mean weight (Remark 2.5), given the log of the unit that the weights are in. */
  public Evidence evidence(double logUnit) {
    double mean = weights / count;
    double[][] leftOut = new double[replicates.size()][1];
    for (int r = 0; r < leftOut.length; r++) {
      Tally out = replicates.get(r);
      leftOut[r][0] = (weights - out.weights) / (count - (double) out.count);
    }
    double error = Estimates.jackknife(new double[] {mean}, leftOut).mcse(0);
    return new Evidence(logUnit + StrictMath.log(mean), error / mean);
  }

  /** Kish's effective number of points. */
  public double effectiveSize() {
    return weights * weights / total(r -> r.squares);
  }

  /**
   * The effective number of points behind the variance, and so behind the errors. It grows with the
   * run if the weights have a variance, and stays near 1 if they have none.
   */
  public double effectiveSizeOfErrors() {
    double squares = total(r -> r.squares);
    return squares * squares / total(r -> r.fourths);
  }

  /** The share of a typical point's mixture density that accepting it would add. */
  public double influence() {
    return total(r -> r.influence) / weights;
  }

  public double paretoK() {
    double[] all =
        replicates.stream().flatMapToDouble(r -> Arrays.stream(r.largest())).sorted().toArray();
    int from = Math.max(0, all.length - replicates.size() * Tally.TAIL / 2);
    double[] logs = Arrays.stream(all, from, all.length).map(StrictMath::log).toArray();
    return Pareto.shapeOfLogWeights(logs, (long) count);
  }

  private double total(ToDoubleFunction<Tally> part) {
    double sum = 0;
    for (Tally replicate : replicates) {
      sum += part.applyAsDouble(replicate);
    }
    return sum;
  }
}
