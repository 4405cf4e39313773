package dev.lowvar.numeric.special;

import static dev.lowvar.numeric.Elementary.log;
import static dev.lowvar.numeric.Elementary.log1p;

import org.apache.commons.math3.special.Gamma;

/**
 * The gamma function, its derivatives and its ratios, on the whole real line. The asymptotic series
 * are those of Abramowitz and Stegun (1964), 6.1.40, 6.3.18 and 6.4.11.
 */
public final class GammaFunctions {
  private static final double ASYMPTOTIC_FROM = 10;
  private static final double[] BERNOULLI = {
    1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6, -3617.0 / 510
  };
  private static final double[] STIRLING = new double[BERNOULLI.length];
  private static final double[] DIGAMMA = new double[BERNOULLI.length];
  private static final double[] TETRAGAMMA = new double[BERNOULLI.length];

  static {
    for (int k = 0; k < BERNOULLI.length; k++) {
      int order = 2 * k + 2;
      STIRLING[k] = BERNOULLI[k] / (order * (order - 1));
      DIGAMMA[k] = BERNOULLI[k] / order;
      TETRAGAMMA[k] = BERNOULLI[k] * (order + 1);
    }
  }

  private GammaFunctions() {}

  /** The log of the absolute value of the gamma function; infinite at its poles. */
  public static double logGamma(double x) {
    if (Double.isInfinite(x) || isPole(x)) {
      return Double.POSITIVE_INFINITY;
    }
    if (x >= ASYMPTOTIC_FROM) {
      return (x - 0.5) * log(x) - x + Gaussian.LOG_SQRT_TWO_PI + stirlingError(x);
    }
    if (x < 0) {
      return log(Math.PI / Math.abs(StrictMath.sin(phase(x)))) - logGamma(1 - x);
    }
    double product = 1;
    double z = x;
    for (; z < ASYMPTOTIC_FROM; z++) {
      product *= z;
    }
    return x == 1 || x == 2 ? 0 : Double.isNaN(x) ? x : logGamma(z) - log(product);
  }

  public static double gamma(double x) {
    // Commons Math overflows early, from about 142.
    return x > 100 ? StrictMath.exp(logGamma(x)) : Gamma.gamma(x);
  }

  public static double digamma(double x) {
    if (x <= 0) {
      return isPole(x) ? Double.NaN : digamma(1 - x) - Math.PI / StrictMath.tan(phase(x));
    }
    double shift = 0;
    double z = x;
    for (; z < ASYMPTOTIC_FROM; z += 2) {
      shift += (2 * z + 1) / (z * (z + 1));
    }
    return log(z) - 0.5 / z - series(DIGAMMA, z) / (z * z) - shift;
  }

  public static double trigamma(double x) {
    if (x <= 0) {
      double sine = isPole(x) ? 0 : StrictMath.sin(phase(x)) / Math.PI;
      return 1 / (sine * sine) - trigamma(1 - x);
    }
    double shift = 0;
    double z = x;
    for (; z < ASYMPTOTIC_FROM; z++) {
      shift += 1 / (z * z);
    }
    return (1 + (0.5 + series(BERNOULLI, z) / z) / z) / z + shift;
  }

  /** The derivative of {@link #trigamma}. */
  public static double tetragamma(double x) {
    if (x <= 0) {
      double sine = isPole(x) ? Double.NaN : StrictMath.sin(phase(x)) / Math.PI;
      return tetragamma(1 - x) - 2 * StrictMath.cos(phase(x)) / (sine * sine * sine);
    }
    double shift = 0;
    double z = x;
    for (; z < ASYMPTOTIC_FROM; z++) {
      shift += 2 / (z * z * z);
    }
    return -(1 + (1 + series(TETRAGAMMA, z) / z) / z) / (z * z) - shift;
  }

  public static double logBeta(double a, double b) {
    if (Math.min(a, b) == 0) {
      return Double.POSITIVE_INFINITY;
    }
    if (!(a > 0 && b > 0)) {
      return Double.NaN;
    }
    double smaller = Math.min(a, b);
    return a + b == Double.POSITIVE_INFINITY
        ? Double.NEGATIVE_INFINITY
        : logGamma(smaller) - logRising(Math.max(a, b), smaller);
  }

  /** The log of the binomial coefficient, for real arguments too. */
  public static double logChoose(double n, double k) {
    return (k == 0 || k == n) && n >= -1 ? 0 : -log1p(n) - logBeta(n - k + 1, k + 1);
  }

  /** The log of Gamma(x + n) / Gamma(x), without cancellation when x dwarfs n. */
  public static double logRising(double x, double n) {
    if (!(x > 0)) {
      return Double.NaN;
    }
    if (x >= ASYMPTOTIC_FROM && x + n >= ASYMPTOTIC_FROM) {
      double errors = stirlingError(x + n) - stirlingError(x);
      return (x - 0.5) * log1p(n / x) + n * (log(x + n) - 1) + errors;
    }
    if (isSmallCount(n)) {
      double product = 1;
      for (int i = 0; i < n; i++) {
        product *= x + i;
      }
      return log(product);
    }
    return logGamma(x + n) - logGamma(x);
  }

  /** The derivative of {@link #logRising} in x: digamma(x + n) - digamma(x). */
  public static double logRisingSlope(double x, double n) {
    double end = x + n;
    if (x >= ASYMPTOTIC_FROM && end >= ASYMPTOTIC_FROM) {
      double tails = series(DIGAMMA, x) / (x * x) - series(DIGAMMA, end) / (end * end);
      return log1p(n / x) + 0.5 * n / (x * end) + tails;
    }
    if (isSmallCount(n)) {
      double sum = 0;
      for (int i = 0; i < n; i++) {
        sum += 1 / (x + i);
      }
      return sum;
    }
    return digamma(end) - digamma(x);
  }

  private static boolean isSmallCount(double n) {
    return n >= 0 && n <= 24 && n == Math.rint(n);
  }

  private static double stirlingError(double x) {
    return series(STIRLING, x) / x;
  }

  /** A polynomial in 1 / x^2. */
  private static double series(double[] coefficients, double x) {
    double inverseSquare = 1 / (x * x);
    double sum = 0;
    for (int k = coefficients.length - 1; k >= 0; k--) {
      sum = sum * inverseSquare + coefficients[k];
    }
    return sum;
  }

  private static boolean isPole(double x) {
    return x <= 0 && x == Math.rint(x);
  }

  /** Pi times x, less whole half-turns. */
  private static double phase(double x) {
    return Math.PI * (x - Math.rint(x));
  }
}
