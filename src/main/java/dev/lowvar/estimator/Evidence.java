package dev.lowvar.estimator;

import java.io.Serializable;
import java.util.Arrays;

/** The log of a target's normalising constant, with its Monte Carlo standard error. */
public record Evidence(double value, double mcse) implements Serializable {
  /** From the logs of independent, unbiased estimates of the constant, by the delta method. */
  public static Evidence average(double[] logEstimates) {
    double largest = Arrays.stream(logEstimates).max().orElseThrow();
    double[][] scaled = new double[logEstimates.length][1];
    for (int r = 0; r < scaled.length; r++) {
      scaled[r][0] = StrictMath.exp(logEstimates[r] - largest);
    }
    Estimates constant = Estimates.average(scaled);
    double mean = constant.mean()[0];
    return new Evidence(largest + StrictMath.log(mean), constant.mcse(0) / mean);
  }
}
