package dev.lowvar.library;

import dev.lowvar.graph.Matrices;
import dev.lowvar.graph.Node;

/**
 * An argument or variable, and what can be required of it. Requirements on vectors and matrices
 * apply to each one in an array, but for those that give a Cholesky factor.
 *
 * @param argument as in a {@link Rule}
 * @param tolerance for sums, lengths and symmetry
 */
record Subject(CallSite site, String description, int argument, Value value, double tolerance) {
  Node node() {
    return value.node();
  }

  Subject with(Value other) {
    return new Subject(site, description, argument, other, tolerance);
  }

  /** Requires something of each element. The bounds fill the {@code {}} in both texts. */
  void require(Node condition, String expectation, String declaration, Node... bounds) {
    Node[] witnesses = new Node[bounds.length + 1];
    witnesses[0] = node();
    System.arraycopy(bounds, 0, witnesses, 1, bounds.length);
    Rule rule =
        new Rule(site.place(), description, argument, value.size() > 1, expectation, declaration);
    site.graph().require(condition, rule, witnesses);
  }

  /** As {@link #require}, at no cost, for a failure that spoils the result anyway. */
  void expect(Node condition, String expectation) {
    Rule rule = new Rule(site.place(), description, argument, value.size() > 1, expectation, "");
    site.graph().expect(condition, rule, node());
  }

  /** Requires something of the value as a whole. */
  void requireWhole(Node condition, String expectation, String declaration) {
    Rule rule = new Rule(site.place(), description, argument, false, expectation, declaration);
    site.graph().require(condition, rule);
  }

  /** Requires the elements to lie between two bounds, which may be infinite. */
  void between(Node lower, Node upper) {
    Node x = node();
    boolean below = !Nodes.isAlways(lower, Double.NEGATIVE_INFINITY);
    boolean above = !Nodes.isAlways(upper, Double.POSITIVE_INFINITY);
    if (below && above) {
      Node inside = x.greaterOrEqual(lower).and(x.lessOrEqual(upper));
      require(inside, "between {} and {}", "<lower={}, upper={}>", lower, upper);
    } else if (below) {
      require(x.greaterOrEqual(lower), "at least {}", "<lower={}>", lower);
    } else if (above) {
      require(x.lessOrEqual(upper), "at most {}", "<upper={}>", upper);
    }
  }

  /** Requires whole numbers from 1 to {@code last}, and gives them counted from 0. */
  Node index(int last) {
    between(Node.ONE, Node.constant(last));
    return node().minus(1);
  }

  void simplex() {
    require(node().greaterOrEqual(Node.ZERO), "at least 0, as part of a simplex", "simplex");
    Node sums = node().sums(vectors());
    new Subject(site, "The sum of " + lowerCase(), argument, Nodes.vector(sums), tolerance)
        .require(near(sums, Node.ONE), "1", "simplex");
  }

  void ordered() {
    int n = value.width();
    if (n > 1) {
      Node before = Nodes.table(node(), vectors(), n - 1, (i, j) -> i * n + j);
      Node after = Nodes.table(node(), vectors(), n - 1, (i, j) -> i * n + j + 1);
      requireWhole(before.less(after), "in strictly increasing order", "ordered");
    }
  }

  void symmetric() {
    int n = value.width();
    Node lower = node().gather(Nodes.positions(n, n, (i, j) -> j < i));
    Node upper = Matrices.transpose(node(), n, n).gather(Nodes.positions(n, n, (i, j) -> j < i));
    Node scale = lower.abs().max(Node.ONE);
    requireWhole(lower.minus(upper).abs().lessOrEqual(scale.times(tolerance)), "symmetric", "");
  }

  /** Requires a symmetric positive definite matrix, and gives its Cholesky factor. */
  Node factor() {
    int n = value.width();
    // That check also refuses entries that are not finite, but so does the factor.
    if (!Matrices.plainlySymmetric(node(), n)) {
      symmetric();
    }
    Node factor = Matrices.cholesky(node(), n);
    if (n > 0) {
      requireWhole(factor.element(n * n - 1).greater(Node.ZERO), "positive definite", "cov_matrix");
    }
    return factor;
  }

  /** As {@link #factor}, with ones on the diagonal. */
  Node correlationFactor() {
    int n = value.width();
    requireWhole(
        near(Nodes.diagonal(node(), n, n), Node.ONE), "1 along its diagonal", "corr_matrix");
    return factor();
  }

  /** Requires a Cholesky factor, and gives it. */
  Node triangular() {
    int m = value.rows();
    int n = value.columns();
    String declaration = "cholesky_factor_cov";
    requireWhole(
        node().gather(Nodes.positions(m, n, (i, j) -> j > i)).not(),
        "lower triangular, as a Cholesky factor",
        declaration);
    requireWhole(
        Nodes.diagonal(node(), m, n).greater(Node.ZERO),
        "positive along its diagonal, as a Cholesky factor",
        declaration);
    return node();
  }

  /** Whether two numbers agree within the tolerance. */
  Node near(Node a, Node b) {
    return a.minus(b).abs().lessOrEqual(Node.constant(tolerance));
  }

  /** The number of runs along the last dimension. */
  private int vectors() {
    return Value.count(value.shape().subList(0, value.shape().size() - 1));
  }

  private String lowerCase() {
    return description.replaceFirst("^The ", "the ").replaceFirst("^An ", "an ");
  }
}
