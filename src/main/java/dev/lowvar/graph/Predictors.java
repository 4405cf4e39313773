package dev.lowvar.graph;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Turns each linear predictor into one matrix product, with its intercept, offset and signs inside
 * the matrix. A product runs in registers, where each elementwise step is a pass through memory.
 */
final class Predictors {
  /** The matrix is a second copy of the data, so a large one is not worth its few percent. */
  static final long MAX_ENTRIES = 1 << 24;

  private static final int MAX_INDICATORS = 4;

  private Predictors() {}

  static List<Node> merge(List<Node> roots) {
    List<Node> order = Order.of(roots, node -> !node.isConstant());
    Map<Node, Integer> users = Order.users(order, roots);
    Map<Node, Node> products = new HashMap<>();
    Set<Node> replaced = new HashSet<>();
    for (int i = order.size() - 1; i >= 0; i--) {
      Node node = order.get(i);
      if (isLong(node) && !replaced.contains(node)) {
        Affine affine = Affine.of(node, inner -> users.getOrDefault(inner, 0) == 1);
        if (affine != null && gains(affine)) {
          product(affine).ifPresent(product -> products.put(node, product));
          replaced.addAll(affine.replaced);
        }
      }
    }
    return Rewriter.substitute(roots, products);
  }

  private static boolean isLong(Node node) {
    return node.size > Rowwise.FEW_ROWS && !node.jumps() && !node.isRandom();
  }

  private static boolean gains(Affine affine) {
    return affine.replaced.size() > 1
        && affine.indicators <= MAX_INDICATORS
        && (long) affine.rows * affine.columns() <= MAX_ENTRIES;
  }

  private static Optional<Node> product(Affine affine) {
    int k = affine.columns();
    double[] matrix = new double[affine.rows * k];
    for (int row = 0; row < affine.rows; row++) {
      affine.addRow(row, matrix, row * k);
    }
    return Optional.of(Node.constant(matrix))
        .filter(Constants::finite)
        .map(constant -> Matrices.multiply(constant, affine.vector(), affine.rows, k, 1));
  }
}
