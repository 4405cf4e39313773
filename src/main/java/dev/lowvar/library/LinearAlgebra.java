package dev.lowvar.library;

import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Matrices;
import dev.lowvar.graph.Node;

/** Solving, inverting and factorising matrices. */
final class LinearAlgebra {
  private static final String LEFT = "(matrix A, T b) for vector/matrix";
  private static final String RIGHT = "(T b, matrix A) for row_vector/matrix";

  private LinearAlgebra() {}

  /** Solves a system with an n by n matrix a and an n by m right side b. */
  interface Solver {
    Node solve(Graph graph, Node a, Node b, int n, int m);
  }

  static void register(Table table) {
    table.add("matrix cholesky_decompose(matrix A)", c -> c.like(0, factor(c, 0)));
    table.add(
        "T mdivide_left_tri_low" + LEFT,
        c -> left(c, (graph, a, b, n, m) -> Matrices.solveLower(a, b, n, m)));
    table.add(
        "T mdivide_right_tri_low" + RIGHT,
        c -> right(c, (graph, a, b, n, m) -> Matrices.solveLowerTransposed(a, b, n, m)));
    table.add(
        "matrix mdivide_left_tri_low(matrix A)",
        c -> c.like(0, inverseOfLower(c.node(0), c.order(0))));
    table.add(
        "T mdivide_left_spd" + LEFT,
        c -> left(c, (graph, a, b, n, m) -> solveFactored(factor(c, 0), b, n, m)));
    table.add(
        "T mdivide_right_spd" + RIGHT,
        c -> right(c, (graph, a, b, n, m) -> solveFactored(factor(c, 1), b, n, m)));
    table.add(
        "matrix inverse(matrix A)",
        c -> c.like(0, Dense.inverse(c.graph(), c.node(0), c.order(0))));
    table.add("matrix inverse_spd(matrix A)", c -> inverseFromFactor(c, factor(c, 0)));
    table.add("matrix chol2inv(matrix L)", c -> inverseFromFactor(c, c.subject(0).triangular()));
    table.add("matrix generalized_inverse(matrix A)", LinearAlgebra::generalisedInverse);
    table.scalar("real log_determinant(matrix A)", c -> logDeterminant(c).element(0));
    table.scalar(
        "real log_determinant_spd(matrix A)",
        c -> Nodes.logDiagonal(factor(c, 0), c.order(0)).times(2));
    table.scalar(
        "real determinant(matrix A)",
        c -> {
          Node logAndSign = logDeterminant(c);
          return logAndSign.element(0).exp().times(logAndSign.element(1));
        });
    registerPowers(table);
    Decompositions.register(table);
  }

  /** A \ b, with A the first argument. */
  static Value left(Call call, Solver solver) {
    int n = call.order(0);
    Value b = call.value(1);
    call.match(n == b.rows(), 0, 1);
    return b.with(solver.solve(call.graph(), call.node(0), b.node(), n, b.columns()));
  }

  /** b / A, with A the second argument, by a solver of systems in the transpose of A. */
  static Value right(Call call, Solver solver) {
    int n = call.order(1);
    Value b = call.value(0);
    call.match(n == b.columns(), 0, 1);
    Node transposed = Matrices.transpose(b.node(), b.rows(), n);
    Node solution = solver.solve(call.graph(), call.node(1), transposed, n, b.rows());
    return b.with(Matrices.transpose(solution, n, b.rows()));
  }

  /** The Cholesky factor of an argument that must be symmetric and positive definite. */
  static Node factor(Call call, int argument) {
    call.order(argument);
    return call.subject(argument).factor();
  }

  static Node inverseOfLower(Node lower, int n) {
    return Matrices.solveLower(lower, Nodes.identity(n), n, n);
  }

  /** Solves L L' X = B. */
  static Node solveFactored(Node lower, Node b, int n, int m) {
    return Matrices.solveLowerTransposed(lower, Matrices.solveLower(lower, b, n, m), n, m);
  }

  private static void registerPowers(Table table) {
    table.add(
        "matrix matrix_exp(matrix A)", c -> c.like(0, Dense.exp(c.graph(), c.node(0), c.order(0))));
    table.add("matrix matrix_exp_multiply(matrix A, matrix B)", c -> expTimes(c, Node.ONE, 0));
    table.add(
        "matrix scale_matrix_exp_multiply(real t, matrix A, matrix B)",
        c -> expTimes(c, c.node(0), 1));
    table.add(
        "matrix matrix_power(matrix A, int n)",
        c -> {
          int n = c.order(0);
          Node result = Nodes.identity(n);
          Node square = c.node(0);
          for (int bits = c.size(1); bits > 0; bits /= 2) {
            result = bits % 2 == 0 ? result : Matrices.multiply(result, square, n, n, n);
            square = Matrices.multiply(square, square, n, n, n);
          }
          return c.like(0, result);
        });
  }

  private static Value expTimes(Call call, Node scale, int first) {
    int n = call.order(first);
    Value b = call.value(first + 1);
    call.match(n == b.rows(), first, first + 1);
    Node exponential = Dense.exp(call.graph(), call.node(first).times(scale), n);
    return b.with(Matrices.multiply(exponential, b.node(), n, n, b.columns()));
  }

  private static Node logDeterminant(Call call) {
    return Dense.logDeterminantAndSign(call.graph(), call.node(0), call.order(0));
  }

  private static Value inverseFromFactor(Call call, Node lower) {
    int n = call.order(0);
    return call.like(0, Nodes.transposeTimes(inverseOfLower(lower, n), n, n));
  }

  /** For a matrix of full rank. */
  private static Value generalisedInverse(Call call) {
    int m = call.value(0).rows();
    int n = call.value(0).columns();
    int rank = Math.min(m, n);
    Node wide = m <= n ? call.node(0) : Matrices.transpose(call.node(0), m, n);
    Node gram = Nodes.timesTranspose(wide, rank, Math.max(m, n));
    Node lower = Matrices.cholesky(gram, rank);
    Node kept = Nodes.diagonal(lower, rank, rank).square().divide(Nodes.diagonal(gram, rank, rank));
    call.subject(0).requireWhole(kept.greater(Node.constant(1e-12)), "of full rank", "");
    Node solution = solveFactored(lower, wide, rank, Math.max(m, n));
    return call.result(m <= n ? Matrices.transpose(solution, m, n) : solution, n, m);
  }
}
