package dev.lowvar.transport;

import java.io.Serializable;
import java.util.Arrays;

/**
 * How one coordinate is made from its straightened value w: x = shift + the sum of slope * (parent
 * - its centre) + exp(log scale) * w. Each of these terms is a sum of multiples of the {@link
 * Basis}.
 *
 * @param terms the multiples: a row for the log scale, one for the shift, and one for each slope
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
record Conditional(int coordinate, int[] parents, double[] centres, double[][] terms)
    implements Serializable {
  static final int SCALE = 0;
  static final int SHIFT = 1;
  static final int SLOPES = 2;

  boolean isFinite() {
    return Arrays.stream(terms).flatMapToDouble(Arrays::stream).allMatch(Double::isFinite);
  }
}
