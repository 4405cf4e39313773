package dev.lowvar.model;

import dev.lowvar.numeric.Elementary;
import org.apache.commons.math3.special.Gamma;

/**
 * A subset's marginal likelihood under the mixture of g-priors with p(g) = (1 + g)^-2 (Liang,
 * Paulo, Molina, Clyde and Berger 2008). model-selection.stan has the same likelihood given g.
 *
 * @param freedom the rows, less one for an intercept
 * @param noiseVariance 0 when it is unknown, and has the prior 1 / sigma
 */
record GPrior(int freedom, double noiseVariance) {
  /** In log g. The integrand is analytic, so the trapezoid rule is good to about 1e-12. */
  private static final double STEP = 0.2;

  /** How far past the bulk to go in log g. Both tails fall at least as fast as e^-|log g|. */
  private static final double MARGIN = 30;

  boolean noiseKnown() {
    return noiseVariance > 0;
  }

  /** The part of the log likelihood that depends on neither the subset nor g. */
  double logConstant() {
    double half = freedom / 2.0;
    if (noiseKnown()) {
      return -half * StrictMath.log(2 * Math.PI * noiseVariance);
    }
    return Gamma.logGamma(half) - StrictMath.log(2) - half * StrictMath.log(Math.PI);
  }

  /** The log of the integral over g (Liu, Dellaportas and Titsias, eq 52), less the constant. */
  double logMarginal(Subset subset) {
    double logUnit = noiseKnown() ? Elementary.log(noiseVariance) : 0;
    double bulk =
        noiseKnown() ? subset.explained() : freedom * subset.explained() / subset.residual();
    double from = Math.min(0, logUnit) - MARGIN;
    double to = Math.max(logUnit, Elementary.log1p(bulk)) + MARGIN;
    double logSum = Double.NEGATIVE_INFINITY;
    for (int i = 0; from + i * STEP < to; i++) {
      double logG = from + i * STEP;
      double logPrior = logG - 2 * Elementary.log1pExp(logG);
      logSum = Elementary.logSumExp(logSum, logPrior + logLikelihood(subset, logG - logUnit));
    }
    return logSum + Elementary.log(STEP);
  }

  /** Given the log of the prior's covariance over that of the least-squares estimate. */
  private double logLikelihood(Subset subset, double logRatio) {
    double left = subset.residual() + subset.explained() * Elementary.invLogit(-logRatio);
    double misfit = noiseKnown() ? left / noiseVariance : freedom * Elementary.log(left);
    return -(subset.columns().size() * Elementary.log1pExp(logRatio) + misfit) / 2;
  }
}
