package dev.lowvar.numeric.special;

import static dev.lowvar.numeric.Elementary.log;
import static dev.lowvar.numeric.Elementary.logSumExp;

/** Modified Bessel functions of real order, in logs. Equations are Abramowitz and Stegun (1964). */
public final class Bessel {
  private Bessel() {}

  /** The log of I_v(x), for v > -1 and x >= 0, with its derivative in the order. */
  public static Dual logI(Dual v, double x) {
    if (!(v.value() > -1 && x >= 0)) {
      return Dual.NAN;
    }
    if (x == 0 || Double.isInfinite(x)) {
      return Dual.of(x == 0 && v.value() == 0 ? 0 : x == 0 ? v.value() * log(x) : x);
    }
    return x > 25 + v.value() * v.value() ? hankel(v, x) : powerSeries(v, x);
  }

  /** The log of K_v(x), by the trapezoid rule on 9.6.24, where it converges geometrically. */
  public static double logK(double v, double x) {
    if (!(x > 0) || Double.isInfinite(x)) {
      return -log(x);
    }
    double order = Math.abs(v);
    double peak = log(order + StrictMath.hypot(order, x)) - log(x);
    double step = 0.2 / Math.sqrt(1 + order + x);
    double logSum = -Logs.LOG_TWO;
    for (int k = 1; k < Dual.MOST_TERMS; k++) {
      double t = k * step;
      double halfSinh = StrictMath.sinh(t / 2);
      double term = logSumExp(order * t, -order * t) - Logs.LOG_TWO - 2 * x * halfSinh * halfSinh;
      logSum = logSumExp(logSum, term);
      if (t > peak && term < logSum - 40) {
        return logSum + log(step) - x;
      }
    }
    return Double.NaN;
  }

  /** Equation 9.6.10, rescaled against overflow. */
  private static Dual powerSeries(Dual v, double x) {
    double next = v.value() + 1;
    Dual logGamma =
        new Dual(GammaFunctions.logGamma(next), v.slope() * GammaFunctions.digamma(next));
    Dual front = v.times(log(x / 2)).minus(logGamma);
    Dual term = Dual.ONE;
    Dual sum = term;
    for (int k = 1; k < Dual.MOST_TERMS; k++) {
      term = term.times(x * x / (4 * k)).over(v.plus(k));
      sum = sum.plus(term);
      if (term.isNegligibleBeside(sum)) {
        return front.plus(sum.log());
      }
      if (sum.value() > 1e200) {
        front = front.plus(sum.log());
        term = term.over(sum);
        sum = Dual.ONE;
      }
    }
    return Dual.NAN;
  }

  /** Equation 9.7.1. */
  private static Dual hankel(Dual v, double x) {
    Dual mu = v.times(v).times(4);
    Dual term = Dual.ONE;
    Dual sum = term;
    for (int k = 1; k < 40 && !term.isNegligibleBeside(sum); k++) {
      term = term.times(mu.plus(-(2.0 * k - 1) * (2 * k - 1))).times(-1 / (8 * k * x));
      sum = sum.plus(term);
    }
    return sum.log().plus(x - 0.5 * log(x) - Gaussian.LOG_SQRT_TWO_PI);
  }
}
