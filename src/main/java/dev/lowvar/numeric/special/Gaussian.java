package dev.lowvar.numeric.special;

import static dev.lowvar.numeric.Elementary.exp;
import static dev.lowvar.numeric.Elementary.log;
import static dev.lowvar.numeric.Elementary.log1p;

/**
 * The standard normal distribution function and its relatives, all through the Mills ratio R(x) =
 * (1 - Phi(x)) / phi(x), which is summed from a table of Taylor series (Marsaglia 2004, section 2).
 */
public final class Gaussian {
  public static final double LOG_SQRT_TWO_PI = 0.9189385332046728;
  private static final double SQRT_TWO = Math.sqrt(2);
  private static final int TABLE_END = 16;
  private static final int NODES_PER_UNIT = 16;
  private static final int TERMS = 12;
  private static final double[][] TAYLOR = taylorTable();

  private Gaussian() {}

  public static double logDensity(double x) {
    return -0.5 * x * x - LOG_SQRT_TWO_PI;
  }

  private static double cdf(double x) {
    double tail = exp(logDensity(x)) * mills(Math.abs(x));
    return x < 0 ? tail : 1 - tail;
  }

  public static double logCdf(double x) {
    return x < 0 ? logDensity(x) + log(mills(-x)) : log1p(-cdf(-x));
  }

  /** The derivative of {@link #logCdf}: phi(x) / Phi(x). */
  private static double logCdfSlope(double x) {
    return x < 0 ? 1 / mills(-x) : exp(logDensity(x)) / cdf(x);
  }

  /** The x whose {@link #logCdf} is given. Newton's method converges as that is concave. */
  public static double quantileOfLog(double logP) {
    double logHalf = log(0.5);
    if (logP > logHalf) {
      return -quantileOfLog(log(-StrictMath.expm1(logP)));
    }
    double x = 0.0 - Math.sqrt(2 * (logHalf - logP));
    for (int i = 0; i < 20 && x < 0 && Double.isFinite(x); i++) {
      double step = (logP - logCdf(x)) / logCdfSlope(x);
      x += step;
      if (Math.abs(step) < 1e-9 * Math.abs(x)) {
        break;
      }
    }
    return x;
  }

  private static double erfc(double x) {
    return 2 * cdf(-SQRT_TWO * x);
  }

  public static double erf(double x) {
    if (!(Math.abs(x) < 0.5)) {
      return Math.copySign(1 - erfc(Math.abs(x)), x);
    }
    double term = x;
    double sum = x;
    for (int k = 1; k < 14; k++) {
      term *= -x * x / k;
      sum += term / (2 * k + 1);
    }
    return sum * 2 / Math.sqrt(Math.PI);
  }

  /** R(x), for x of 0 or more. */
  public static double mills(double x) {
    if (!(x < TABLE_END)) {
      return continuedFraction(x);
    }
    int node = (int) (x * NODES_PER_UNIT + 0.5);
    return horner(TAYLOR[node], x - (double) node / NODES_PER_UNIT);
  }

  /** Laplace's fraction; these terms are ample from {@link #TABLE_END} on. */
  private static double continuedFraction(double x) {
    double denominator = x;
    for (int k = TERMS; k > 0; k--) {
      denominator = x + k / denominator;
    }
    return 1 / denominator;
  }

  /** Follows R' = xR - 1 towards zero, the direction in which errors die away. */
  private static double[][] taylorTable() {
    double[][] table = new double[TABLE_END * NODES_PER_UNIT + 1][TERMS];
    double ratio = continuedFraction(TABLE_END);
    for (int node = table.length - 1; node >= 0; node--) {
      double x = (double) node / NODES_PER_UNIT;
      double[] series = table[node];
      series[0] = ratio;
      series[1] = Math.fma(x, ratio, -1);
      for (int k = 2; k < TERMS; k++) {
        series[k] = (x * series[k - 1] + series[k - 2]) / k;
      }
      ratio = horner(series, -1.0 / NODES_PER_UNIT);
    }
    return table;
  }

  private static double horner(double[] coefficients, double x) {
    double sum = 0;
    for (int k = coefficients.length - 1; k >= 0; k--) {
      sum = sum * x + coefficients[k];
    }
    return sum;
  }
}
