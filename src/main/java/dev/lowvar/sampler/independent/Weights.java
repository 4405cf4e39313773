package dev.lowvar.sampler.independent;

import dev.lowvar.diagnostic.Pareto;
import dev.lowvar.numeric.Elementary;
import dev.lowvar.numeric.Kernels;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** The importance weights pi / q of a chain's proposals: their mean, and the largest of them. */
final class Weights implements Serializable {
  private final double[] largest;
  private int size;
  private double threshold = Double.NEGATIVE_INFINITY;
  private double logTotal = Double.NEGATIVE_INFINITY;
  private long count;

  /** Keeps at least the {@code tail} largest. */
  Weights(int tail) {
    largest = new double[2 * tail];
  }

  void add(double[] logWeights) {
    count += logWeights.length;
    logTotal = Elementary.logSumExp(logTotal, logSum(logWeights));
    for (double logWeight : logWeights) {
      if (logWeight > threshold) {
        keep(logWeight);
      }
    }
  }

  /** The log of the sum of the exponentials. */
  static double logSum(double[] logs) {
    double top = Double.NEGATIVE_INFINITY;
    for (double log : logs) {
      top = Math.max(top, log);
    }
    if (!Double.isFinite(top)) {
      return top;
    }
    double[] shares = new double[logs.length];
    for (int p = 0; p < logs.length; p++) {
      shares[p] = logs[p] - top;
    }
    Kernels.best().exp(shares, shares, shares.length);
    double sum = 0;
    for (double share : shares) {
      sum += share;
    }
    return top + Elementary.log(sum);
  }

  private void keep(double logWeight) {
    largest[size++] = logWeight;
    if (size == largest.length) {
      Arrays.sort(largest);
      size /= 2;
      System.arraycopy(largest, size, largest, 0, size);
      threshold = largest[0];
    }
  }

  /** The log of an unbiased estimate of the normalising constant. */
  double logMean() {
    return logTotal - Elementary.log((double) count);
  }

  static double paretoShape(List<Weights> chains) {
    double[] tails = tails(chains);
    // Below a chain's threshold the merged tail would have gaps.
    double floor = chains.stream().mapToDouble(w -> w.threshold).max().orElseThrow();
    long count = chains.stream().mapToLong(w -> w.count).sum();
    return Pareto.shapeOfLogWeights(Arrays.stream(tails).filter(w -> w >= floor).toArray(), count);
  }

  static double logLargest(List<Weights> chains) {
    return Arrays.stream(tails(chains)).max().orElse(Double.NEGATIVE_INFINITY);
  }

  private static double[] tails(List<Weights> chains) {
    return chains.stream().flatMapToDouble(w -> Arrays.stream(w.largest, 0, w.size)).toArray();
  }
}
