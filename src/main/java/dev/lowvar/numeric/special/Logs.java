package dev.lowvar.numeric.special;

import static dev.lowvar.numeric.Elementary.exp;
import static dev.lowvar.numeric.Elementary.expm1;
import static dev.lowvar.numeric.Elementary.log;
import static dev.lowvar.numeric.Elementary.log1p;

/** Arithmetic on numbers held as their logs. */
public final class Logs {
  public static final double LOG_TWO = 0.6931471805599453;

  private Logs() {}

  /** log(1 - e^x), switching form at -log 2 (Maechler 2012, equation 7). */
  public static double log1mExp(double x) {
    return x > -LOG_TWO ? log(-expm1(x)) : log1p(-exp(x));
  }
}
