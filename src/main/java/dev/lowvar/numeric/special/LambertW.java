package dev.lowvar.numeric.special;

import static dev.lowvar.numeric.Elementary.log;
import static dev.lowvar.numeric.Elementary.log1p;

/** The real solutions w of w e^w = x, by the iteration of Iacono and Boyd (2017). */
public final class LambertW {
  private LambertW() {}

  /** The solution above -1. */
  public static double principal(double x) {
    if (Math.abs(x) < 1e-9 || x == Double.POSITIVE_INFINITY) {
      return x > 1 ? x : x - x * x;
    }
    return refine(x, x > -0.25 ? log1p(x) : -1 + distanceFromBranch(x) * (1 + Math.E * x / 2));
  }

  /** The solution below -1. */
  public static double lower(double x) {
    return refine(x, x > -0.25 ? log(-x) - log(-log(-x)) : -1 - distanceFromBranch(x));
  }

  private static double distanceFromBranch(double x) {
    return Math.sqrt(2 * (1 + Math.E * x));
  }

  private static double refine(double x, double start) {
    double w = start;
    for (int i = 0; i < 12 && w != -1; i++) {
      w = w / (1 + w) * (1 + log(x / w));
    }
    return w;
  }
}
