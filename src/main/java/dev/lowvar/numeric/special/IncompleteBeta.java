package dev.lowvar.numeric.special;

import static dev.lowvar.numeric.Elementary.exp;
import static dev.lowvar.numeric.Elementary.log;
import static dev.lowvar.numeric.Elementary.log1p;
import static dev.lowvar.numeric.special.GammaFunctions.logBeta;
import static dev.lowvar.numeric.special.GammaFunctions.logRisingSlope;

/**
 * The regularised incomplete beta function in logs, with its derivatives in the shapes: Abramowitz
 * and Stegun (1964), 26.5.8. Its argument is the log odds of x, so that neither x nor 1 - x is
 * rounded away; the upper tail is the same function with the shapes swapped and the odds inverted.
 */
public final class IncompleteBeta {
  private IncompleteBeta() {}

  /** The log of I_x(a, b). */
  public static Dual logCdf(Dual a, Dual b, double logOdds) {
    boolean valid = a.value() > 0 && b.value() > 0 && Double.isFinite(a.value() + b.value());
    if (!valid || Double.isNaN(logOdds)) {
      return Dual.NAN;
    }
    if (Double.isInfinite(logOdds)) {
      return Dual.of(Math.min(logOdds, 0));
    }
    return logOdds < log((a.value() + 1) / (b.value() + 1))
        ? smallTail(a, b, logOdds)
        : smallTail(b, a, -logOdds).logComplement();
  }

  /** The log of the derivative of I_x(a, b) in the log odds. */
  public static double logDensity(double a, double b, double logOdds) {
    return a * logProbability(logOdds) + b * logProbability(-logOdds) - logBeta(a, b);
  }

  /** The log odds at which I_x(a, b) = p. Newton's method converges as the log cdf is concave. */
  public static double quantile(double a, double b, double p) {
    if (p > 0.5) {
      return -quantile(b, a, 1 - p);
    }
    double logOdds = p > 0 ? log(a / b) : log(p);
    for (int i = 0; i < 200 && Double.isFinite(logOdds); i++) {
      double logCdf = logCdf(Dual.of(a), Dual.of(b), logOdds).value();
      double step = (log(p) - logCdf) * exp(logCdf - logDensity(a, b, logOdds));
      logOdds += step;
      if (Math.abs(step) < 1e-11) {
        break;
      }
    }
    return logOdds;
  }

  private static Dual smallTail(Dual a, Dual b, double logOdds) {
    double logX = logProbability(logOdds);
    double slope = 0;
    if (a.slope() != 0) {
      slope += a.slope() * (logX + logRisingSlope(a.value(), b.value()));
    }
    if (b.slope() != 0) {
      slope += b.slope() * (logProbability(-logOdds) + logRisingSlope(b.value(), a.value()));
    }
    Dual front = new Dual(logDensity(a.value(), b.value(), logOdds), slope);
    double x = exp(logX);
    Dual fraction = Dual.continuedFraction(n -> numerator(a, b, n).times(x), n -> Dual.ONE);
    return front.minus(a.times(fraction).log());
  }

  private static Dual numerator(Dual a, Dual b, int n) {
    int m = n / 2;
    Dual top = n % 2 == 0 ? b.plus(-m).times(m) : a.plus(m).times(a.plus(b).plus(m)).times(-1);
    return top.over(a.plus(n - 1).times(a.plus(n)));
  }

  private static double logProbability(double logOdds) {
    return Math.min(logOdds, 0) - log1p(exp(-Math.abs(logOdds)));
  }
}
