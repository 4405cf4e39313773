package dev.lowvar.estimator;

/**
 * One estimator's means of all quantities. Errors come from independent replicates alone, because
 * formulas for independent or Markov draws are wrong under a CUD stream.
 *
 * @param mean NaN for a quantity that the estimator does not cover
 * @param replicates {@code [r][k]}: replicate r's own estimate, or its jackknife pseudo-value
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
public record Estimates(double[] mean, double[][] replicates) {
  /** The average of the replicates' own estimates. */
  public static Estimates average(double[][] replicates) {
    double[] mean = new double[replicates[0].length];
    for (int k = 0; k < mean.length; k++) {
      mean[k] = meanOf(replicates, k);
    }
    return new Estimates(mean, replicates);
  }

  /** An estimate from all replicates together, given the same with each one left out. */
  public static Estimates jackknife(double[] pooled, double[][] leftOut) {
    int count = leftOut.length;
    double[][] pseudoValues = new double[count][pooled.length];
    for (int r = 0; r < count; r++) {
      for (int k = 0; k < pooled.length; k++) {
        pseudoValues[r][k] = pooled[k] + (count - 1) * (pooled[k] - leftOut[r][k]);
      }
    }
    return new Estimates(pooled, pseudoValues);
  }

  /** The Monte Carlo standard error of quantity k's mean. */
  public double mcse(int k) {
    double centre = meanOf(replicates, k);
    double largest = 0;
    for (double[] replicate : replicates) {
      largest = Math.max(largest, Math.abs(replicate[k] - centre));
    }
    if (largest == 0) {
      return 0;
    }
    // Scaled first, so that squares of very large or small quantities stay in range.
    double squares = 0;
    for (double[] replicate : replicates) {
      double deviation = (replicate[k] - centre) / largest;
      squares += deviation * deviation;
    }
    return largest * Math.sqrt(squares / (replicates.length * (replicates.length - 1.0)));
  }

  /** Summed about the first value, so that equal values give exactly that value. */
  private static double meanOf(double[][] replicates, int k) {
    double origin = Double.isFinite(replicates[0][k]) ? replicates[0][k] : 0;
    double sum = 0;
    for (double[] replicate : replicates) {
      sum += replicate[k] - origin;
    }
    return origin + sum / replicates.length;
  }
}
