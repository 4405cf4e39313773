package dev.lowvar.graph;

import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

  private static final int MAX_NODES = 512;

  private RepeatedRows() {}

  static Node sum(Node terms) {
    if (terms.size <= Schedule.TILE_ROWS) {
      return terms.sum();
    }
    List<Node> rowwise =
        Order.of(
            List.of(terms),
            node -> node.size == terms.size,
            node -> isRowwise(node) ? node.inputs : new Node[0]);
    List<Node> sources = rowwise.stream().filter(node -> !isRowwise(node)).toList();
    if (rowwise.size() > MAX_NODES || !sources.stream().allMatch(RepeatedRows::isData)) {
      return terms.sum();
    }
    Map<LongBuffer, Integer> firstRows = new HashMap<>();
    double[] counts = new double[terms.size];
    for (int row = 0; row < terms.size; row++) {
      int first = row;
      counts[firstRows.computeIfAbsent(key(sources, row), unused -> first)]++;
      if (firstRows.size() > terms.size / LEAST_GAIN
          || (row == TRIAL_ROWS && firstRows.size() > 0.99 * row)) {
        return terms.sum();
      }
    }
    int[] rows = IntStream.range(0, terms.size).filter(row -> counts[row] > 0).toArray();
    Map<Node, Node> shorter = new HashMap<>();
    for (Node node : rowwise) {
      Node[] inputs =
          Arrays.stream(node.inputs)
              .map(input -> shorter.getOrDefault(input, input))
              .toArray(Node[]::new);
      shorter.put(node, isRowwise(node) ? node.operation.rebuild(inputs) : select(node, rows));
    }
    return Objects.requireNonNull(shorter.get(terms))
        .times(Node.constant(counts).gather(rows))
        .sum();
  }

  private static boolean isRowwise(Node node) {
    return node.operation instanceof Elementwise
        || node.operation instanceof Application
        || node.operation instanceof Marker;
  }

  /** Whether data alone tell two rows of the node apart. */
  private static boolean isData(Node node) {
    return node.isConstant()
        || node.operation instanceof Gather
        || (node.operation instanceof ConstantProduct product && product.n() == 1);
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

  private static Node select(Node source, int[] rows) {
    if (!(source.operation instanceof ConstantProduct product)) {
      return source.gather(rows);
    }
    int k = product.k();
    double[] matrix = new double[rows.length * k];
    Arrays.setAll(matrix, i -> product.entry(source, rows[i / k], i % k));
    return Matrices.multiply(Node.constant(matrix), source.inputs[1], rows.length, k, 1);
  }
}
