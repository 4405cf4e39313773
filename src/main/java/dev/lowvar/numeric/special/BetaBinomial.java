package dev.lowvar.numeric.special;

import static dev.lowvar.numeric.Elementary.exp;
import static dev.lowvar.numeric.Elementary.log;
import static dev.lowvar.numeric.Elementary.logSumExp;
import static dev.lowvar.numeric.special.GammaFunctions.logRising;
import static dev.lowvar.numeric.special.GammaFunctions.logRisingSlope;

/** The distribution function of the beta binomial, summed term by term. */
public final class BetaBinomial {
  private BetaBinomial() {}

  /** The log probability of at most y successes in n, then its derivatives in a and in b. */
  public static double[] logCdf(double y, double n, double a, double b) {
    if (!(y >= 0 && y <= n && y <= Dual.MOST_TERMS && a > 0 && b > 0)) {
      return new double[] {Double.NaN, Double.NaN, Double.NaN};
    }
    double term = logRising(b, n) - logRising(a + b, n);
    double byA = -logRisingSlope(a + b, n);
    double byB = byA + logRisingSlope(b, n);
    double[] sum = {term, byA, byB};
    for (int k = 0; k < y; k++) {
      double failures = b + (n - k - 1);
      term += log((n - k) / (k + 1) * (a + k) / failures);
      byA += 1 / (a + k);
      byB -= 1 / failures;
      sum[0] = logSumExp(sum[0], term);
      double share = exp(term - sum[0]);
      sum[1] += share * (byA - sum[1]);
      sum[2] += share * (byB - sum[2]);
    }
    return sum;
  }
}
