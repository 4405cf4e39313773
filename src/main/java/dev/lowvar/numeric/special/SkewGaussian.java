package dev.lowvar.numeric.special;

import static dev.lowvar.numeric.Elementary.exp;

/** The distribution function of the standard skew normal (Azzalini 1985), and Owen's T. */
public final class SkewGaussian {
  private static final double STEP = 1.0 / 20;
  private static final int NODES = 141;
  private static final double[] ABSCISSA = new double[NODES];
  private static final double[] WEIGHT = new double[NODES];

  // The exp-sinh rule for a half line (Takahasi and Mori 1974).
  static {
    for (int k = 0; k < NODES; k++) {
      double t = k * STEP - 4;
      ABSCISSA[k] = exp(Math.PI / 2 * StrictMath.sinh(t));
      WEIGHT[k] = STEP * Math.PI / 2 * StrictMath.cosh(t) * ABSCISSA[k];
    }
  }

  private SkewGaussian() {}

  public static double logDensity(double z, double slant) {
    return Logs.LOG_TWO + Gaussian.logDensity(z) + Gaussian.logCdf(slant * z);
  }

  /** Integrates the tail away from zero, as Phi(z) - 2 T(z, slant) would cancel there. */
  public static double logCdf(double z, double slant) {
    if (z > 0) {
      return Logs.log1mExp(Math.min(logCdf(-z, -slant), 0));
    }
    if (z == Double.NEGATIVE_INFINITY) {
      return z;
    }
    double steepness = 1 + Math.max(slant, 0) * slant;
    double scale = 1 / (Math.sqrt(steepness) - z * steepness);
    double logHeight = logDensity(z, slant);
    double sum = 0;
    for (int k = 0; k < NODES; k++) {
      sum += WEIGHT[k] * exp(logDensity(z - scale * ABSCISSA[k], slant) - logHeight);
    }
    return logHeight + StrictMath.log(sum * scale);
  }

  public static double owensT(double h, double a) {
    double z = -Math.abs(h);
    return (exp(logCdf(z, -a)) - exp(logCdf(z, a))) / 4;
  }
}
