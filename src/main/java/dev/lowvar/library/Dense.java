package dev.lowvar.library;

import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Matrices;
import dev.lowvar.graph.Node;
import dev.lowvar.numeric.Elementary;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.decomposition.lu.LUDecompositionAlt_DDRM;

/** Operations on general square matrices, with the adjoints of Giles (2008). */
final class Dense {
  /** The largest order of a matrix that is decomposed in one uninterruptible piece. */
  static final int MAX_ORDER = 1500;

  /** With a norm below one half, the terms beyond these are below rounding. */
  private static final int TAYLOR_TERMS = 14;

  private Dense() {}

  /** Solves A X = B, where B is n by m. A singular A gives NaN or infinities. */
  static Node solve(Graph graph, Node a, Node b, int n, int m) {
    PointRoutine routine =
        new PointRoutine(
            work(n) + 2.0 * n * n * m,
            x -> solve(matrix(x, 0, n, n), matrix(x, n * n, n, m)).data,
            (x, solution, adjoint) -> {
              DMatrixRMaj byB = solve(transpose(matrix(x, 0, n, n)), matrix(adjoint, 0, n, m));
              DMatrixRMaj byA = new DMatrixRMaj(n, n);
              CommonOps_DDRM.multTransB(-1, byB, matrix(solution, 0, n, m), byA);
              return join(byA.data, byB.data);
            });
    return b.size() == 0 ? b : n == 1 ? b.divide(a) : graph.call(routine, Node.concat(a, b), n * m);
  }

  static Node solveTransposed(Graph graph, Node a, Node b, int n, int m) {
    return solve(graph, Matrices.transpose(a, n, n), b, n, m);
  }

  static Node inverse(Graph graph, Node a, int n) {
    return solve(graph, a, Nodes.identity(n), n, n);
  }

  /** The log of the determinant's size, then its sign. */
  static Node logDeterminantAndSign(Graph graph, Node a, int n) {
    PointRoutine routine =
        new PointRoutine(
            work(n),
            x -> logDeterminantAndSign(matrix(x, 0, n, n)),
            (x, result, adjoint) -> {
              DMatrixRMaj inverse =
                  solve(transpose(matrix(x, 0, n, n)), CommonOps_DDRM.identity(n));
              CommonOps_DDRM.scale(adjoint[0], inverse);
              return inverse.data;
            });
    return n == 0 ? Node.constant(0, 1) : graph.call(routine, a, 2);
  }

  /** The adjoint is a corner of a larger exponential: Higham (2008), equation 3.16. */
  static Node exp(Graph graph, Node a, int n) {
    PointRoutine routine =
        new PointRoutine(
            60 * work(n),
            x -> exp(matrix(x, 0, n, n)).data,
            (x, result, adjoint) -> {
              DMatrixRMaj direction = matrix(adjoint, 0, n, n);
              double scale = Math.max(NormOps_DDRM.normF(direction), Double.MIN_NORMAL);
              CommonOps_DDRM.divide(direction, scale);
              DMatrixRMaj block = new DMatrixRMaj(2 * n, 2 * n);
              DMatrixRMaj transposed = transpose(matrix(x, 0, n, n));
              CommonOps_DDRM.insert(transposed, block, 0, 0);
              CommonOps_DDRM.insert(transposed, block, n, n);
              CommonOps_DDRM.insert(direction, block, 0, n);
              DMatrixRMaj corner = CommonOps_DDRM.extract(exp(block), 0, n, n, 2 * n);
              CommonOps_DDRM.scale(scale, corner);
              return corner.data;
            });
    if (n > MAX_ORDER / 5) {
      throw new Misuse("A matrix exponential may have at most " + MAX_ORDER / 5 + " rows.");
    }
    return n <= 1 ? a.exp() : graph.call(routine, a, n * n);
  }

  /** The operations in factorising a matrix of this order, which must be within the limit. */
  static double work(int n) {
    if (n > MAX_ORDER) {
      throw new Misuse(
          "A matrix to be decomposed may have at most " + MAX_ORDER + " rows, not " + n + ".");
    }
    return 500 + 4.0 * n * n * n;
  }

  static DMatrixRMaj matrix(double[] elements, int from, int rows, int columns) {
    return DMatrixRMaj.wrap(
        rows, columns, Arrays.copyOfRange(elements, from, from + rows * columns));
  }

  static DMatrixRMaj transpose(DMatrixRMaj a) {
    return CommonOps_DDRM.transpose(a, null);
  }

  static DMatrixRMaj times(DMatrixRMaj a, DMatrixRMaj b) {
    return CommonOps_DDRM.mult(a, b, null);
  }

  static double[] join(double[] first, double[] second) {
    return DoubleStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
  }

  private static DMatrixRMaj solve(DMatrixRMaj a, DMatrixRMaj b) {
    DMatrixRMaj solution = new DMatrixRMaj(b.numRows, b.numCols);
    if (!CommonOps_DDRM.solve(a, b, solution)) {
      solution.fill(Double.NaN);
    }
    return solution;
  }

  private static double[] logDeterminantAndSign(DMatrixRMaj a) {
    LUDecompositionAlt_DDRM lu = new LUDecompositionAlt_DDRM();
    lu.decompose(a);
    double log = 0;
    double sign = 1;
    for (int i = 0; i < a.numRows; i++) {
      double pivot = lu.getLU().get(i, i);
      log += Elementary.log(Math.abs(pivot));
      sign *= Math.signum(pivot) * (lu.getIndx()[i] == i ? 1 : -1);
    }
    return new double[] {log, sign};
  }

  /** Scales, sums Taylor's series and squares: method 3 of Moler and Van Loan (2003). */
  private static DMatrixRMaj exp(DMatrixRMaj a) {
    double norm = NormOps_DDRM.normF(a);
    int squarings = Double.isFinite(norm) ? Math.max(0, Math.getExponent(norm) + 2) : 0;
    CommonOps_DDRM.scale(Math.scalb(1.0, -squarings), a);
    DMatrixRMaj identity = CommonOps_DDRM.identity(a.numRows);
    DMatrixRMaj sum = identity.copy();
    for (int k = TAYLOR_TERMS; k > 0; k--) {
      CommonOps_DDRM.add(identity, 1.0 / k, times(a, sum), sum);
    }
    for (int i = 0; i < squarings; i++) {
      sum = times(sum, sum);
    }
    return sum;
  }
}
