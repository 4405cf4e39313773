package dev.lowvar.graph;

import java.nio.LongBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Sums the terms of a likelihood over its distinct rows of data alone, each times its count. With
 * discrete outcomes and categorical predictors there are few, however many rows there are.
 */
final class RepeatedRows {
  /** A weighted term costs up to three plain ones, as it cannot join a running product. */
  private static final int LEAST_GAIN = 4;

  /** The search ends here if nearly all rows so far are distinct. */
  private static final int TRIAL_ROWS = 4096;

  private RepeatedRows() {}

  static Node sum(Node terms) {
    Rowwise rowwise = Rowwise.of(terms);
    if (rowwise == null) {
      return terms.sum();
    }
    Map<LongBuffer, Integer> firstRows = new HashMap<>();
    double[] counts = new double[terms.size];
    for (int row = 0; row < terms.size; row++) {
      int first = row;
      counts[firstRows.computeIfAbsent(key(rowwise.sources(), row), unused -> first)]++;
      if (firstRows.size() > terms.size / LEAST_GAIN
          || (row == TRIAL_ROWS && firstRows.size() > 0.99 * row)) {
        return terms.sum();
      }
    }
    int[] rows = IntStream.range(0, terms.size).filter(row -> counts[row] > 0).toArray();
    return rowwise.on(rows).times(Node.constant(counts).gather(rows)).sum();
  }

  /** Bits, because 0 and -0 are equal as doubles. */
  private static LongBuffer key(List<Node> sources, int row) {
    LongStream.Builder key = LongStream.builder();
    for (Node source : sources) {
      if (source.operation instanceof ConstantProduct product) {
        for (int j = 0; j < product.k(); j++) {
          key.add(bits(product.entry(source, row, j)));
        }
      } else {
        key.add(
            source.operation instanceof Gather gather
                ? gather.indices().values[row]
                : bits(source.values()[row]));
      }
    }
    return LongBuffer.wrap(key.build().toArray());
  }

  /**
   * Folded one to one, because a buffer hashes only the low half, where round numbers have zeros.
   */
  private static long bits(double value) {
    long bits = Double.doubleToLongBits(value);
    return bits ^ (bits >>> 32);
  }
}
