package dev.lowvar.library;

import static dev.lowvar.library.Dense.matrix;
import static dev.lowvar.library.Dense.times;
import static dev.lowvar.library.Dense.transpose;

import dev.lowvar.graph.Matrices;
import dev.lowvar.graph.Node;
import dev.lowvar.graph.Routine;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** Eigenvalues, QR and singular values. */
final class Decompositions {
  private Decompositions() {}

  static void register(Table table) {
    table.add("vector eigenvalues_sym(matrix A)", c -> Nodes.vector(eigen(c).slice(0, c.order(0))));
    table.add(
        "matrix eigenvectors_sym(matrix A)",
        c -> c.like(0, eigen(c).slice(c.order(0), c.value(0).size())));
    table.add("matrix qr_thin_Q(matrix A)", c -> qr(c, true, true));
    table.add("matrix qr_thin_R(matrix A)", c -> qr(c, true, false));
    table.add("matrix qr_Q(matrix A)", c -> qr(c, false, true));
    table.add("matrix qr_R(matrix A)", c -> qr(c, false, false));
    table.add("vector singular_values(matrix A)", c -> svd(c, 'D'));
    table.add("matrix svd_U(matrix A)", c -> svd(c, 'U'));
    table.add("matrix svd_V(matrix A)", c -> svd(c, 'V'));
  }

  /** The values in ascending order, then a matrix with the vectors as its columns. */
  private static Node eigen(Call call) {
    int n = call.order(0);
    call.subject(0).symmetric();
    Node a = call.node(0);
    return n == 0 ? a : call.graph().call(new Eigen(n), a, n + n * n);
  }

  /** Equal for equal orders, so that the values and the vectors share one decomposition. */
  private record Eigen(int n) implements Routine {
    @Override
    public Worker worker(int capacity, Runnable interrupt) {
      return new PointRoutine(work(), this::decompose, this::pullBack).worker(capacity, interrupt);
    }

    @Override
    public double work() {
      return 10 * Dense.work(n);
    }

    private double[] decompose(double[] a) {
      var eigen = DecompositionFactory_DDRM.eig(n, true, true);
      if (!Arrays.stream(a).allMatch(Double::isFinite) || !eigen.decompose(matrix(a, 0, n, n))) {
        return new double[0];
      }
      int[] order =
          IntStream.range(0, n)
              .boxed()
              .sorted(Comparator.comparingDouble(i -> eigen.getEigenvalue(i).real))
              .mapToInt(i -> i)
              .toArray();
      double[] result = new double[n + n * n];
      for (int j = 0; j < n; j++) {
        result[j] = eigen.getEigenvalue(order[j]).real;
        DMatrixRMaj vector = Objects.requireNonNull(eigen.getEigenVector(order[j]));
        for (int i = 0; i < n; i++) {
          result[n + i * n + j] = vector.get(0) < 0 ? -vector.get(i) : vector.get(i);
        }
      }
      return result;
    }

    /** Giles (2008), section 3.1. Vectors of equal values are arbitrary, and pass nothing back. */
    private double[] pullBack(double[] a, double[] result, double[] adjoint) {
      DMatrixRMaj vectors = matrix(result, n, n, n);
      DMatrixRMaj inner = times(transpose(vectors), matrix(adjoint, n, n, n));
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < i; j++) {
          double gap = result[j] - result[i];
          double shared = gap == 0 ? 0 : (inner.get(i, j) - inner.get(j, i)) / (2 * gap);
          inner.set(i, j, shared);
          inner.set(j, i, shared);
        }
        inner.set(i, i, adjoint[i]);
      }
      return times(times(vectors, inner), transpose(vectors)).data;
    }
  }

  /** With a diagonal of R that is not negative. */
  private static Value qr(Call call, boolean thin, boolean wantQ) {
    Value a = call.value(0);
    int m = a.rows();
    int n = a.columns();
    int k = thin ? Math.min(m, n) : m;
    call.demand(a.size() > 0, "A must not be empty");
    if (!a.node().isConstant()) {
      call.demand(k == n, "a matrix that depends on parameters must be square, or tall and thin");
      Node lower = Matrices.cholesky(Nodes.transposeTimes(a.node(), m, n), n);
      Node basis = Matrices.solveLower(lower, Matrices.transpose(a.node(), m, n), n, m);
      return wantQ
          ? call.result(Matrices.transpose(basis, n, m), m, n)
          : call.result(Matrices.transpose(lower, n, n), n, n);
    }
    Dense.work(Math.min(m, n));
    Nodes.count(m, wantQ ? k : n);
    var qr = DecompositionFactory_DDRM.qr(m, n);
    call.demand(
        qr.decompose(matrix(a.constants(), 0, m, n)), "the columns of A must be independent");
    DMatrixRMaj r = qr.getR(null, thin);
    double[] signs = new double[k];
    Arrays.setAll(signs, i -> i < n && r.get(i, i) < 0 ? -1 : 1);
    if (!wantQ) {
      CommonOps_DDRM.multRows(signs, r);
      return constant(call, r);
    }
    DMatrixRMaj q = qr.getQ(null, thin);
    CommonOps_DDRM.multCols(q, signs);
    return constant(call, q);
  }

  /** A part of the thin decomposition A = U D V' of data. */
  private static Value svd(Call call, char part) {
    Value a = call.value(0);
    call.demand(!a.node().dependsOnInput(), "a matrix that depends on parameters is not supported");
    call.demand(
        a.size() > 0 && Arrays.stream(a.constants()).allMatch(Double::isFinite),
        "A must be finite and not empty");
    Dense.work(Math.min(a.rows(), a.columns()));
    var svd = DecompositionFactory_DDRM.svd(true, true, true);
    call.demand(
        svd.decompose(matrix(a.constants(), 0, a.rows(), a.columns())),
        "no decomposition was found");
    DMatrixRMaj u = svd.getU(null, false);
    DMatrixRMaj d = svd.getW(null);
    DMatrixRMaj v = svd.getV(null, false);
    SingularOps_DDRM.descendingOrder(u, false, d, v, false);
    return part == 'D'
        ? Nodes.vector(Nodes.constants(d.numRows, i -> d.get(i, i)))
        : constant(call, part == 'U' ? u : v);
  }

  private static Value constant(Call call, DMatrixRMaj a) {
    return call.result(
        Node.constant(Arrays.copyOf(a.data, a.getNumElements())), a.numRows, a.numCols);
  }
}
