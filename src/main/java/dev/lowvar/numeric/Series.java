package dev.lowvar.numeric;

/** The constants that {@link Elementary} shares with its vector forms. */
public final class Series {
  public static final double LOG2_E = 1.4426950408889634;
  public static final double LN2_HIGH = 0.6931471805599453;
  public static final double LN2_LOW = 2.3190468138462996e-17;

  /** Adding it rounds to an integer k, and leaves k plus two exponent biases in the low bits. */
  public static final double ROUNDER = 0x1.8p52 + 2046;

  /** Beyond this magnitude exp is 0 or infinite. */
  public static final double EXP_LIMIT = 746;

  // exp(r) = 1 + r + E2 r^2 + ... + E11 r^11: a Chebyshev fit on |r| < log(2) / 2.
  public static final double E2 = 0.5000000000000001;
  public static final double E3 = 0.16666666666666669;
  public static final double E4 = 0.04166666666662413;
  public static final double E5 = 0.008333333333330062;
  public static final double E6 = 0.0013888888917213717;
  public static final double E7 = 0.00019841269863053618;
  public static final double E8 = 2.4801521295954376e-05;
  public static final double E9 = 2.7557268459997064e-06;
  public static final double E10 = 2.7620088445409746e-07;
  public static final double E11 = 2.510038549551032e-08;

  // exp(r) = (even + odd) / (even - odd) to 2e-18 on the same range, where
  // even = 1 + R2 r^2 + R4 r^4 and odd = r / 2 + R3 r^3 + R5 r^5.
  public static final double R2 = 0.11110789491874275;
  public static final double R3 = 0.013887280792706104;
  public static final double R4 = 0.0009917419167012164;
  public static final double R5 = 3.304200331663076e-05;

  /** As {@link #ROUNDER}, with one bias. */
  public static final double SINGLE_ROUNDER = 0x1.8p52 + 1023;

  /** At minus this, k is -1023 and the bits of 2^k are those of 0. */
  public static final double DECAY_LIMIT = 709;

  public static final long ONE_BITS = 0x3FF0000000000000L;
  public static final long SQRT_HALF_BITS = 0x3FE6A09E667F3BCDL;
  public static final long FRACTION_BITS = 0x000FFFFFFFFFFFFFL;

  /** The bits of 2^52, whose fraction holds a small integer exactly. */
  public static final long INTEGER_BITS = 0x4330000000000000L;

  // log((1 + s) / (1 - s)) = 2 s + L1 s^3 + ... + L7 s^15: a Chebyshev fit on |s| < 0.172.
  public static final double L1 = 0.666666666666667;
  public static final double L2 = 0.39999999999899444;
  public static final double L3 = 0.2857142862600327;
  public static final double L4 = 0.22222211130259878;
  public static final double L5 = 0.18182889455674947;
  public static final double L6 = 0.15331710618210773;
  public static final double L7 = 0.14616585424888623;

  private Series() {}
}
