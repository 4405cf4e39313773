package dev.lowvar.numeric.special;

import java.util.function.IntFunction;

/** A number with its derivative in one direction, for differentiating a series as it is summed. */
public record Dual(double value, double slope) {
  static final Dual ONE = of(1);
  static final Dual NAN = new Dual(Double.NaN, Double.NaN);
  static final int MOST_TERMS = 100_000;
  private static final double TOLERANCE = 1e-15;

  /** A number that does not vary. */
  public static Dual of(double value) {
    return new Dual(value, 0);
  }

  /** The number by which everything is differentiated. */
  public static Dual variable(double value) {
    return new Dual(value, 1);
  }

  /**
   * Evaluates b(0) + a(1) / (b(1) + a(2) / ...) by the method of Lentz (1976); NaN if it does not
   * settle.
   */
  static Dual continuedFraction(IntFunction<Dual> a, IntFunction<Dual> b) {
    Dual fraction = b.apply(0);
    Dual c = fraction;
    Dual d = of(0);
    for (int n = 1; n < MOST_TERMS && !Double.isNaN(fraction.value); n++) {
      Dual numerator = a.apply(n);
      Dual denominator = b.apply(n);
      d = ONE.over(denominator.plus(numerator.times(d)));
      c = denominator.plus(numerator.over(c));
      Dual change = c.times(d).plus(-1).times(fraction);
      fraction = fraction.plus(change);
      if (change.isNegligibleBeside(fraction)) {
        return fraction;
      }
    }
    return NAN;
  }

  boolean isNegligibleBeside(Dual total) {
    return Math.abs(value) <= TOLERANCE * Math.abs(total.value)
        && Math.abs(slope) <= 100 * TOLERANCE * (Math.abs(total.slope) + Math.abs(total.value));
  }

  Dual plus(double x) {
    return new Dual(value + x, slope);
  }

  Dual plus(Dual x) {
    return new Dual(value + x.value, slope + x.slope);
  }

  Dual minus(Dual x) {
    return new Dual(value - x.value, slope - x.slope);
  }

  Dual times(double x) {
    return new Dual(value * x, slope * x);
  }

  Dual times(Dual x) {
    return new Dual(value * x.value, slope * x.value + value * x.slope);
  }

  Dual over(Dual x) {
    double quotient = value / x.value;
    return new Dual(quotient, (slope - quotient * x.slope) / x.value);
  }

  Dual log() {
    return new Dual(StrictMath.log(value), slope / value);
  }

  /** The log of one minus the probability whose log this is. */
  Dual logComplement() {
    double logP = Math.min(value, 0);
    return new Dual(Logs.log1mExp(logP), -slope / StrictMath.expm1(-logP));
  }
}
