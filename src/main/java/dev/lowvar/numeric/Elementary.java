package dev.lowvar.numeric;

import static dev.lowvar.numeric.Series.EXP_LIMIT;
import static dev.lowvar.numeric.Series.LN2_HIGH;
import static dev.lowvar.numeric.Series.LN2_LOW;
import static dev.lowvar.numeric.Series.LOG2_E;
import static dev.lowvar.numeric.Series.ROUNDER;
import static java.lang.Double.doubleToRawLongBits;
import static java.lang.Double.longBitsToDouble;
import static java.lang.Math.fma;

/**
 * Exponentials and logarithms good to 2 ulps. Unlike those of {@link Math} they use only exactly
 * rounded operations, so the interpreter, the JIT and the vector kernels agree bit for bit.
 */
public final class Elementary {
  private Elementary() {}

  public static double exp(double x) {
    double clamped = x < -EXP_LIMIT ? -EXP_LIMIT : x > EXP_LIMIT ? EXP_LIMIT : x;
    double rounded = fma(clamped, LOG2_E, ROUNDER);
    double r = reduce(clamped, rounded - ROUNDER);
    double p = fma(expTail(r), r * r, r) + 1;
    // 2^k is applied in two halves, so that overflow and subnormals round correctly.
    long bits = doubleToRawLongBits(rounded);
    long half = bits >>> 1;
    return p * longBitsToDouble(half << 52) * longBitsToDouble((bits - half) << 52);
  }

  public static double expm1(double x) {
    if (!(Math.abs(x) < 36)) {
      return exp(x) - 1;
    }
    double k = Math.rint(x * LOG2_E);
    if (k == 0) {
      return fma(expTail(x) * x, x, x);
    }
    double r = reduce(x, k);
    double scale = longBitsToDouble(((long) k + 1023) << 52);
    return fma(fma(expTail(r) * r, r, r), scale, scale - 1);
  }

  public static double log(double x) {
    return logOfSum(0, x);
  }

  public static double log1p(double x) {
    return logOfSum(1, x);
  }

  /** log(1 + e^x), without overflow. */
  public static double log1pExp(double x) {
    return (x < 0 ? 0 : x) + log1p(exp(-Math.abs(x)));
  }

  /** 1 / (1 + e^-x), accurate in both tails. */
  public static double invLogit(double x) {
    double decay = exp(-Math.abs(x));
    return (x < 0 ? decay : 1) / (decay + 1);
  }

  /**
   * 1 / (1 + e^|x|) within 4 ulps, or 0 where that is below 2e-308. The exponential is a ratio of
   * two short polynomials, whose division comes free.
   */
  static double logisticTail(double x) {
    double clamped = -Math.min(Math.abs(x), Series.DECAY_LIMIT);
    double rounded = fma(clamped, LOG2_E, Series.SINGLE_ROUNDER);
    double r = reduce(clamped, rounded - Series.SINGLE_ROUNDER);
    double r2 = r * r;
    double even = fma(fma(r2, Series.R4, Series.R2), r2, 1);
    double odd = fma(fma(r2, Series.R5, Series.R3), r2, 0.5) * r;
    double above = (even + odd) * longBitsToDouble(doubleToRawLongBits(rounded) << 52);
    return above / (even - odd + above);
  }

  /** log(e^a + e^b), without overflow. */
  public static double logSumExp(double a, double b) {
    return Math.max(a, b) + log1p(exp(a == b ? 0 : -Math.abs(a - b)));
  }

  private static double reduce(double x, double k) {
    return fma(k, -LN2_LOW, fma(k, -LN2_HIGH, x));
  }

  /** (e^r - 1 - r) / r^2, by Estrin's scheme, whose short chains the processor can overlap. */
  private static double expTail(double r) {
    double r2 = r * r;
    double high = fma(fma(r, Series.E11, Series.E10), r2, fma(r, Series.E9, Series.E8));
    double low = fma(fma(r, Series.E5, Series.E4), r2, fma(r, Series.E3, Series.E2));
    return fma(fma(high, r2, fma(r, Series.E7, Series.E6)), r2 * r2, low);
  }

  /** log(shift + x) for a shift of 0 or 1, writing the sum as 2^k (1 + f) with 1 + f near 1. */
  private static double logOfSum(double shift, double x) {
    double sum = x + shift;
    if (!(sum > 0 && sum < Double.POSITIVE_INFINITY)) {
      return sum == 0 ? Double.NEGATIVE_INFINITY : sum < 0 ? Double.NaN : sum;
    }
    boolean subnormal = sum < Double.MIN_NORMAL;
    long bits =
        doubleToRawLongBits(subnormal ? sum * 0x1p54 : sum)
            + (Series.ONE_BITS - Series.SQRT_HALF_BITS);
    long exponent = bits >>> 52;
    double k = (double) (exponent - (subnormal ? 1077 : 1023));
    double mantissa = longBitsToDouble((bits & Series.FRACTION_BITS) + Series.SQRT_HALF_BITS);
    double lostInSum = x - (sum - shift);
    double f = fma(lostInSum * 0.5, longBitsToDouble((2047 - exponent) << 52), mantissa - 1);
    double s = f / (f + 2);
    double z = s * s;
    double p = fma(fma(fma(Series.L7, z, Series.L6), z, Series.L5), z, Series.L4);
    p = fma(fma(fma(p, z, Series.L3), z, Series.L2), z, Series.L1);
    return fma(k, LN2_HIGH, fma(k, LN2_LOW, fma(s, fma(p, z, -f), f)));
  }
}
