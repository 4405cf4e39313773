package dev.lowvar.library;

import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Node;
import java.util.List;
import java.util.Optional;

/**
 * The constraint of a declaration, and its map from free numbers. Every shape here is that of the
 * whole variable, array sizes included: {@code array[3] cov_matrix[2]} has (3, 2, 2).
 */
public interface Constraint {
  Constraint NONE = bounds(Optional.empty(), Optional.empty());

  /** Stan's tolerance for sums, symmetry and unit lengths. */
  double EXACT = 1e-8;

  /** The tolerance for a starting point, which may have been rounded in a file. */
  double ROUNDED = 1e-4;

  /** Each bound has one element or as many as the variable, and may be infinite or vary. */
  static Constraint bounds(Optional<Node> lower, Optional<Node> upper) {
    return new Bounds(lower.orElse(Nodes.NEGATIVE_INFINITY), upper.orElse(Nodes.INFINITY));
  }

  static Constraint affine(Optional<Node> offset, Optional<Node> multiplier) {
    return new Affine(offset.orElse(Node.ZERO), multiplier.orElse(Node.ONE));
  }

  /**
   * By its keyword: ordered, positive_ordered, simplex, unit_vector, sum_to_zero_vector,
   * sum_to_zero_matrix, row_stochastic_matrix, column_stochastic_matrix, corr_matrix, cov_matrix,
   * cholesky_factor_corr or cholesky_factor_cov.
   */
  static Optional<Constraint> named(String keyword) {
    return Structured.named(keyword);
  }

  /**
   * The number of free numbers.
   *
   * @throws Misuse if no value has this shape
   */
  int freeSize(List<Integer> shape);

  /** Maps free numbers to the elements, and requires what the map needs, such as lower < upper. */
  Transformed constrain(CallSite site, Node free, List<Integer> shape);

  /**
   * The inverse of {@link #constrain}, for elements that pass {@link #check}. Infinite at edges.
   */
  Node unconstrain(Graph graph, Node elements, List<Integer> shape);

  /**
   * Requires a value to meet the constraint.
   *
   * @param name the variable's, for messages
   */
  void check(CallSite site, String name, Value value, double tolerance);

  /**
   * A variable's elements.
   *
   * @param logJacobian a scalar
   */
  record Transformed(Node elements, Node logJacobian) {}
}
