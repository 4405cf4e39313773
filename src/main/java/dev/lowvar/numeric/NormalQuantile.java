package dev.lowvar.numeric;

/** The inverse of the standard normal cdf, to 16 digits: Wichura (1988), algorithm AS 241. */
public final class NormalQuantile {
  /** Within this distance of one half the central approximation holds. */
  public static final double CENTRE = 0.425;

  public static final double CENTRE_SQUARED = 0.180625;

  /** The tail approximations start at these values of sqrt(-log p). */
  public static final double TAIL = 1.6;

  public static final double FAR_TAIL = 5;

  // Each table has a numerator of degree 7, then a denominator, highest powers first.
  private static final double[] CENTRAL_RATIO = {
    2509.0809287301227, 33430.57558358813, 67265.7709270087, 45921.95393154987,
    13731.69376550946, 1971.5909503065513, 133.14166789178438, 3.3871328727963665,
    5226.495278852854, 28729.085735721943, 39307.89580009271, 21213.794301586597,
    5394.196021424751, 687.1870074920579, 42.31333070160091, 1
  };
  private static final double[] TAIL_RATIO = {
    0.0007745450142783414, 0.022723844989269184, 0.2417807251774506, 1.2704582524523684,
    3.6478483247632045, 5.769497221460691, 4.630337846156546, 1.4234371107496835,
    1.0507500716444169e-09, 0.0005475938084995345, 0.015198666563616457, 0.14810397642748008,
    0.6897673349851, 1.6763848301838038, 2.053191626637759, 1
  };
  private static final double[] FAR_TAIL_RATIO = {
    2.0103343992922881e-07, 2.7115555687434876e-05, 0.0012426609473880784, 0.026532189526576124,
    0.29656057182850487, 1.7848265399172913, 5.463784911164114, 6.657904643501103,
    2.0442631033899397e-15, 1.421511758316446e-07, 1.8463183175100548e-05, 0.0007868691311456133,
    0.014875361290850615, 0.1369298809227358, 0.599832206555888, 1
  };

  private NormalQuantile() {}

  /** Infinite at 0 and 1, and NaN outside them. */
  public static double of(double p) {
    double q = p - 0.5;
    if (Math.abs(q) <= CENTRE) {
      return ratio(CENTRAL_RATIO, CENTRE_SQUARED - q * q, q);
    }
    double sign = q < 0 ? -1 : 1;
    double r = Math.sqrt(-Elementary.log(q < 0 ? p : 1 - p));
    if (r <= FAR_TAIL) {
      return ratio(TAIL_RATIO, r - TAIL, sign);
    }
    return Double.isInfinite(r) ? sign * r : ratio(FAR_TAIL_RATIO, r - FAR_TAIL, sign);
  }

  public static double[] centralRatio() {
    return CENTRAL_RATIO.clone();
  }

  public static double[] tailRatio() {
    return TAIL_RATIO.clone();
  }

  private static double ratio(double[] table, double x, double factor) {
    double numerator = table[0];
    double denominator = table[8];
    for (int i = 1; i < 8; i++) {
      numerator = Math.fma(numerator, x, table[i]);
      denominator = Math.fma(denominator, x, table[8 + i]);
    }
    return numerator * factor / denominator;
  }
}
