package dev.lowvar.sampler.independent;

import dev.lowvar.estimator.Estimates;
import java.util.List;

/** The paper's estimators besides the plain average, the headline first. */
enum Estimator {
  IMCV_FITTED("imcv-fitted"),
  IMCV("imcv"),
  COUPLING("coupling"),
  RAO_BLACKWELL("rao-blackwell");

  final String label;

  Estimator(String label) {
    this.label = label;
  }

  /**
   * Coefficients are fitted to all chains together, since the bias of one chain's own would not
   * shrink with more chains. The jackknife then counts their error too.
   *
   * @param chains each chain's sums by quantity
   * @param origin what the sums measure each quantity from
   */
  Estimates estimate(List<StepSums[]> chains, double[] origin) {
    int count = chains.size();
    double[] pooled = new double[origin.length];
    double[][] pseudoValues = new double[count][origin.length];
    for (int k = 0; k < origin.length; k++) {
      // Sums from both ends, as subtracting a chain that holds an outlier would lose the others.
      StepSums[] later = new StepSums[count + 1];
      later[count] = new StepSums();
      for (int r = count - 1; r >= 0; r--) {
        later[r] = later[r + 1].plus(chains.get(r)[k]);
      }
      double all = of(later[0]);
      pooled[k] = origin[k] + all;
      StepSums sooner = new StepSums();
      for (int r = 0; r < count; r++) {
        double without = of(sooner.plus(later[r + 1]));
        pseudoValues[r][k] = pooled[k] + (count - 1) * (all - without);
        sooner = sooner.plus(chains.get(r)[k]);
      }
    }
    return new Estimates(pooled, pseudoValues);
  }

  private double of(StepSums sums) {
    return switch (this) {
      case IMCV_FITTED -> sums.imcvFitted();
      case IMCV -> sums.imcv();
      case COUPLING -> sums.coupling();
      case RAO_BLACKWELL -> sums.raoBlackwell();
    };
  }
}
