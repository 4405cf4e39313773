package dev.lowvar.graph;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A long node whose rows differ by their data alone, such as the terms of a likelihood.
 *
 * @param steps the nodes of its length that it needs, in order, ending with itself
 * @param sources those among them through which data enter
 */
record Rowwise(List<Node> steps, List<Node> sources) {
  /** So few rows are not worth rearranging. */
  static final int FEW_ROWS = 32;

  private static final int MAX_STEPS = 512;

  /** Null if the node is short, or a row depends on more than its data and shorter nodes. */
  static @Nullable Rowwise of(Node terms) {
    if (terms.size <= FEW_ROWS) {
      return null;
    }
    List<Node> steps =
        Order.of(
            List.of(terms),
            node -> node.size == terms.size,
            node -> isStep(node) ? node.inputs : new Node[0]);
    List<Node> sources = steps.stream().filter(node -> !isStep(node)).toList();
    return steps.size() <= MAX_STEPS && sources.stream().allMatch(Rowwise::isData)
        ? new Rowwise(steps, sources)
        : null;
  }

  private static boolean isStep(Node node) {
    return node.operation instanceof Elementwise
        || node.operation instanceof Application
        || node.operation instanceof Marker;
  }

  private static boolean isData(Node node) {
    return node.isConstant()
        || node.operation instanceof Gather
        || (node.operation instanceof ConstantProduct product && product.n() == 1);
  }

  /** The numbers in all its rows of data. */
  long entries() {
    return sources.stream()
        .mapToLong(
            node ->
                (long) node.size
                    * (node.operation instanceof ConstantProduct product ? product.k() : 1))
        .sum();
  }

  /** The same computation on some rows only. */
  Node on(int[] rows) {
    Map<Node, Node> shorter = new HashMap<>();
    for (Node node : steps) {
      shorter.put(
          node,
          isStep(node)
              ? Rewriter.rebuilt(node, input -> shorter.getOrDefault(input, input))
              : select(node, rows));
    }
    return Objects.requireNonNull(shorter.get(steps.get(steps.size() - 1)));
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
