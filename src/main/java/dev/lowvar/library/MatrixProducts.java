package dev.lowvar.library;

import dev.lowvar.graph.Matrices;
import dev.lowvar.graph.Node;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Dot products, quadratic forms, and products with diagonal and sparse matrices. */
final class MatrixProducts {
  private static final String DENSE = " for vector/row_vector/matrix";

  private MatrixProducts() {}

  static void register(Table table) {
    table.scalar(
        "real dot_product(sequence x, sequence y)",
        c -> {
          c.commonSize(0, 1);
          return Nodes.dot(c.node(0), c.node(1));
        });
    table.scalar("real dot_self(sequence x)", c -> c.node(0).square().sum());
    table.add("vector rows_dot_product(T x, T y)" + DENSE, c -> dots(c, 1, true));
    table.add("vector rows_dot_self(T x)" + DENSE, c -> dots(c, 0, true));
    table.add("row_vector columns_dot_product(T x, T y)" + DENSE, c -> dots(c, 1, false));
    table.add("row_vector columns_dot_self(T x)" + DENSE, c -> dots(c, 0, false));
    table.add("matrix tcrossprod(matrix x)", c -> outer(c, c.node(0)));
    table.add(
        "matrix multiply_lower_tri_self_transpose(matrix x)",
        c -> outer(c, Nodes.lowerTriangle(c.node(0), c.value(0).rows(), c.value(0).columns())));
    table.add(
        "matrix crossprod(matrix x)",
        c -> {
          int n = c.value(0).columns();
          return c.result(Nodes.transposeTimes(c.node(0), c.value(0).rows(), n), n, n);
        });
    table.add(
        "matrix symmetrize_from_lower_tri(matrix x)",
        c -> c.like(0, Nodes.mirror(c.node(0), c.order(0))));
    registerQuadraticForms(table);
    registerDiagonals(table);
    registerSparse(table);
  }

  private static void registerQuadraticForms(Table table) {
    table.add("matrix quad_form(matrix A, matrix B)", MatrixProducts::quadraticForm);
    table.add("real quad_form(matrix A, vector B)", MatrixProducts::quadraticForm);
    table.add("matrix quad_form_sym(matrix A, matrix B)", MatrixProducts::symmetricForm);
    table.add("real quad_form_sym(matrix A, vector B)", MatrixProducts::symmetricForm);
    table.scalar(
        "real trace(matrix x)", c -> Nodes.diagonal(c.node(0), c.order(0), c.order(0)).sum());
    table.scalar(
        "real trace_quad_form(matrix A, vector/matrix B)", c -> Nodes.dot(c.node(1), image(c, 0)));
    table.scalar(
        "real trace_gen_quad_form(matrix D, matrix A, matrix B)",
        c -> {
          int m = c.order(0);
          c.match(m == c.value(2).columns(), 0, 2);
          return Nodes.dot(c.node(2), Matrices.multiply(image(c, 1), c.node(0), c.order(1), m, m));
        });
  }

  private static void registerDiagonals(Table table) {
    table.add(
        "matrix diag_matrix(vector x)",
        c -> {
          int n = c.value(0).size();
          return c.result(Nodes.diagonalMatrix(c.node(0), n, n), n, n);
        });
    table.add(
        "matrix add_diag(matrix x, real/vector/row_vector d)",
        c -> {
          Value x = c.value(0);
          int n = Math.min(x.rows(), x.columns());
          c.match(c.value(1).type().isScalar() || c.value(1).size() == n, 0, 1);
          return x.with(x.node().plus(Nodes.diagonalMatrix(c.node(1), x.rows(), x.columns())));
        });
    table.add(
        "matrix diag_pre_multiply(vector/row_vector v, matrix x)",
        c -> {
          c.match(c.value(0).size() == c.value(1).rows(), 0, 1);
          return c.like(1, Nodes.asColumns(c.node(0), c.value(1).columns()).times(c.node(1)));
        });
    table.add(
        "matrix diag_post_multiply(matrix x, vector/row_vector v)",
        c -> {
          c.match(c.value(0).columns() == c.value(1).size(), 0, 1);
          return c.like(0, c.node(0).times(Nodes.asRows(c.node(1), c.value(0).rows())));
        });
    table.add(
        "matrix quad_form_diag(matrix x, vector/row_vector v)",
        c -> {
          int n = c.order(0);
          c.match(n == c.value(1).size(), 0, 1);
          return c.like(0, c.node(0).times(Nodes.timesTranspose(c.node(1), n, 1)));
        });
  }

  private static void registerSparse(Table table) {
    String sparse = "(int m, int n, vector w, array[] int v, array[] int u";
    table.add("vector csr_extract_w(matrix a)", c -> Nodes.vector(c.node(0).gather(nonZero(c))));
    table.add(
        "array[] int csr_extract_v(matrix a)",
        c -> {
          int[] at = nonZero(c);
          return c.result(
              Nodes.constants(at.length, k -> at[k] % c.value(0).columns() + 1), at.length);
        });
    table.add(
        "array[] int csr_extract_u(matrix a)",
        c -> {
          int rows = c.value(0).rows();
          Node counts = Node.constant(c.value(0).constants()).truth().sums(rows);
          return c.result(Node.concat(Node.ONE, counts).cumulativeSums(1), rows + 1);
        });
    table.add(
        "vector csr_matrix_times_vector" + sparse + ", vector b)",
        c -> {
          c.match(c.size(1) == c.value(5).size(), 1, 5);
          int[] rows = sparseRows(c);
          Node terms = c.node(2).times(c.node(5).pick(c.subject(3).index(c.size(1))));
          return Nodes.vector(terms.scatter(rows, c.size(0)));
        });
    table.add(
        "matrix csr_to_dense_matrix" + sparse + ")",
        c -> {
          int n = c.size(1);
          int size = Nodes.count(c.size(0), n);
          int[] at = sparseRows(c);
          double[] columns = c.value(3).constants();
          for (int k = 0; k < at.length; k++) {
            c.demand(columns[k] >= 1 && columns[k] <= n, "v must hold columns from 1 to " + n);
            at[k] = at[k] * n + (int) columns[k] - 1;
          }
          return c.result(c.node(2).scatter(at, size), c.size(0), n);
        });
  }

  private static Value dots(Call call, int second, boolean byRow) {
    Value x = call.value(0);
    call.match(x.shape().equals(call.value(second).shape()), 0, second);
    Node terms = x.node().times(call.node(second));
    Node sums = byRow ? terms.sums(x.rows()) : Nodes.columnSums(terms, x.rows(), x.columns());
    return call.result(sums, sums.size());
  }

  private static Value outer(Call call, Node x) {
    int n = call.value(0).rows();
    return call.result(Nodes.timesTranspose(x, n, call.value(0).columns()), n, n);
  }

  /** A B, where A is the given argument and B the next. */
  private static Node image(Call call, int first) {
    int n = call.order(first);
    Value b = call.value(first + 1);
    call.match(n == b.rows(), first, first + 1);
    return Matrices.multiply(call.node(first), b.node(), n, n, b.columns());
  }

  private static Value quadraticForm(Call call) {
    Node image = image(call, 0);
    int n = call.order(0);
    int m = call.value(1).columns();
    Node transposed = Matrices.transpose(call.node(1), n, m);
    return call.matrix(Matrices.multiply(transposed, image, m, n, m), m, m);
  }

  private static Value symmetricForm(Call call) {
    Value form = quadraticForm(call);
    call.subject(0).symmetric();
    return form.with(Nodes.mirror(form.node(), call.value(1).columns()));
  }

  private static int[] nonZero(Call call) {
    double[] a = call.value(0).constants();
    return IntStream.range(0, a.length).filter(k -> a[k] != 0).toArray();
  }

  /** The row of each stored entry, from 0. */
  private static int[] sparseRows(Call call) {
    int[] rows = new int[call.commonSize(2, 3)];
    double[] starts = call.value(4).constants();
    int m = call.size(0);
    call.demand(
        starts.length == m + 1L
            && starts[0] == 1
            && starts[m] == rows.length + 1
            && IntStream.range(0, m).allMatch(i -> starts[i] <= starts[i + 1]),
        "u must have m + 1 elements that rise from 1 to the size of w plus 1");
    for (int i = 0; i < m; i++) {
      Arrays.fill(rows, (int) starts[i] - 1, (int) starts[i + 1] - 1, i);
    }
    return rows;
  }
}
