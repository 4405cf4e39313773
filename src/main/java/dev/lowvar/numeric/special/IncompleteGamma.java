package dev.lowvar.numeric.special;

import static dev.lowvar.numeric.Elementary.log;

/**
 * The regularised incomplete gamma functions in logs, with their derivatives in the shape. The
 * smaller tail is summed directly: Abramowitz and Stegun (1964), 6.5.29 and 6.5.31.
 */
public final class IncompleteGamma {
  private IncompleteGamma() {}

  /** The log of Q(a, x) if {@code upper}, else of P(a, x). */
  public static Dual logTail(Dual a, double x, boolean upper) {
    if (!(a.value() > 0 && x >= 0 && Double.isFinite(a.value()))) {
      return Dual.NAN;
    }
    if (x == 0 || Double.isInfinite(x)) {
      return Dual.of(upper == (x == 0) ? 0 : Double.NEGATIVE_INFINITY);
    }
    double logGammaSlope = a.slope() == 0 ? 0 : a.slope() * GammaFunctions.digamma(a.value());
    Dual logGamma = new Dual(GammaFunctions.logGamma(a.value()), logGammaSlope);
    Dual front = a.times(log(x)).plus(-x).minus(logGamma);
    boolean sumUpper = x > a.value() + 1;
    Dual tail = sumUpper ? front.minus(fraction(a, x).log()) : front.plus(series(a, x).log());
    return sumUpper == upper ? tail : tail.logComplement();
  }

  /** The log of the derivative of P(a, x) in x. */
  public static double logDensity(double a, double x) {
    return (a == 1 ? 0 : (a - 1) * log(x)) - x - GammaFunctions.logGamma(a);
  }

  private static Dual series(Dual a, double x) {
    Dual term = Dual.ONE.over(a);
    Dual sum = term;
    for (int n = 1; n < Dual.MOST_TERMS; n++) {
      term = term.times(x).over(a.plus(n));
      sum = sum.plus(term);
      if (term.isNegligibleBeside(sum)) {
        return sum;
      }
    }
    return Dual.NAN;
  }

  private static Dual fraction(Dual a, double x) {
    return Dual.continuedFraction(n -> a.plus(-n).times(n), n -> Dual.of(x + 2 * n + 1).minus(a));
  }
}
