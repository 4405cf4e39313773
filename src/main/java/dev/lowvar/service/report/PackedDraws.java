package dev.lowvar.service.report;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import java.util.DoubleSummaryStatistics;
import org.jspecify.annotations.Nullable;

/**
 * Draws in 16 bits each, which is finer than any plot.
 *
 * @param levels Base64 of big-endian levels, from 0 at {@code low} to {@link #TOP} at {@code high};
 *     the one above that marks a draw that is not finite
 */
record PackedDraws(double low, double high, String levels) {
  static final int TOP = 0xFFFE;

  /** Null unless the draws vary. */
  static @Nullable PackedDraws of(double[] draws) {
    DoubleSummaryStatistics finite =
        Arrays.stream(draws).filter(Double::isFinite).summaryStatistics();
    double span = finite.getMax() - finite.getMin();
    if (!(span > 0 && Double.isFinite(span))) {
      return null;
    }
    ByteBuffer bytes = ByteBuffer.allocate(Short.BYTES * draws.length);
    for (double draw : draws) {
      long level = Math.round((draw - finite.getMin()) / span * TOP);
      bytes.putShort((short) (Double.isFinite(draw) ? level : TOP + 1));
    }
    return new PackedDraws(
        finite.getMin(), finite.getMax(), Base64.getEncoder().encodeToString(bytes.array()));
  }
}
