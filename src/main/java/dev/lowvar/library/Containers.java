package dev.lowvar.library;

import dev.lowvar.graph.Matrices;
import dev.lowvar.graph.Node;
import dev.lowvar.language.Type;
import java.util.ArrayList;
import java.util.List;

/** Functions that build, join and convert containers. */
final class Containers {
  private Containers() {}

  static void register(Table table) {
    registerRepeats(table);
    registerPatterns(table, "array[] real", "array", "real");
    registerPatterns(table, "array[] int", "int_array", "int");
    registerPatterns(table, "vector", "vector", "real");
    registerPatterns(table, "row_vector", "row_vector", "real");
    table.add("vector uniform_simplex(int n)", c -> filled(c, Node.constant(1.0 / c.size(0))));
    table.add(
        "matrix identity_matrix(int n)",
        c -> c.result(Nodes.identity(c.size(0)), c.size(0), c.size(0)));
    registerJoins(table);
    registerConversions(table);
  }

  private static void registerRepeats(Table table) {
    table.add("array[] T rep_array(T x, int n)", Containers::repeat);
    table.add("array[,] T rep_array(T x, int m, int n)", Containers::repeat);
    table.add("array[,,] T rep_array(T x, int k, int m, int n)", Containers::repeat);
    table.add("vector rep_vector(real x, int n)", Containers::repeat);
    table.add("row_vector rep_row_vector(real x, int n)", Containers::repeat);
    table.add("matrix rep_matrix(real x, int m, int n)", Containers::repeat);
    table.add("matrix rep_matrix(row_vector x, int m)", Containers::repeat);
    table.add(
        "matrix rep_matrix(vector x, int n)",
        c -> c.result(Nodes.asColumns(c.node(0), c.size(1)), c.value(0).size(), c.size(1)));
  }

  private static void registerPatterns(Table table, String type, String suffix, String element) {
    table.add(type + " zeros_" + suffix + "(int n)", c -> filled(c, Node.ZERO));
    table.add(type + " ones_" + suffix + "(int n)", c -> filled(c, Node.ONE));
    table.add(
        type + " one_hot_" + suffix + "(int n, int k)",
        c -> filled(c, Node.range(c.size(0)).equalTo(c.subject(1).index(c.size(0)))));
    table.add(
        type + " linspaced_" + suffix + "(int n, " + element + " lower, " + element + " upper)",
        c -> {
          c.subject(2).between(c.node(1), Nodes.INFINITY);
          return filled(c, c.type().isIntegral() ? spacedIntegers(c) : spaced(c));
        });
  }

  private static void registerJoins(Table table) {
    table.add("vector append_row(real/vector x, real/vector y)", Containers::concatenate);
    table.add(
        "row_vector append_col(real/row_vector x, real/row_vector y)", Containers::concatenate);
    table.add(
        "matrix append_row(row_vector/matrix x, row_vector/matrix y)",
        c -> {
          Value x = c.value(0);
          Value y = c.value(1);
          c.match(x.columns() == y.columns(), 0, 1);
          return c.result(Node.concat(x.node(), y.node()), x.rows() + y.rows(), x.columns());
        });
    table.add("matrix append_col(vector/matrix x, vector/matrix y)", Containers::sideBySide);
    table.add(
        "T append_array(T x, T y) for array",
        c -> {
          List<Integer> x = c.value(0).shape();
          List<Integer> y = c.value(1).shape();
          List<Integer> shape = new ArrayList<>(x.get(0) == 0 ? y : x);
          c.match(
              x.get(0) == 0
                  || y.get(0) == 0
                  || x.subList(1, x.size()).equals(y.subList(1, y.size())),
              0,
              1);
          shape.set(0, x.get(0) + y.get(0));
          return c.result(Node.concat(c.node(0), c.node(1)), shape);
        });
  }

  private static void registerConversions(Table table) {
    table.add("vector to_vector(sequence/matrix x)", Containers::flatten);
    table.add("row_vector to_row_vector(sequence/matrix x)", Containers::flatten);
    table.add(
        Signature.returning(
            "array to_array_1d(array/vector/row_vector/matrix x)",
            types -> (types.get(0).isIntegral() ? Type.INT : Type.REAL).array()),
        Containers::flatten);
    table.add("array[,] real to_array_2d(matrix x)", c -> c.like(0, c.node(0)));
    table.add(
        "matrix to_matrix(matrix/array[,] real/array[] row_vector x)", c -> c.like(0, c.node(0)));
    table.add(
        "matrix to_matrix(vector/row_vector x)",
        c -> c.result(c.node(0), c.value(0).rows(), c.value(0).columns()));
    table.add("matrix to_matrix(sequence/matrix x, int m, int n)", c -> reshape(c, true));
    table.add(
        "matrix to_matrix(sequence/matrix x, int m, int n, int col_major)",
        c -> reshape(c, c.value(3).asInt() != 0));
  }

  private static Value filled(Call call, Node elements) {
    int size = Nodes.count(call.size(0), 1);
    return call.result(elements.broadcast(size), size);
  }

  private static Value repeat(Call call) {
    List<Integer> shape = new ArrayList<>();
    for (int i = 1; i < call.arguments().size(); i++) {
      shape.add(call.size(i));
    }
    int copies = Value.count(shape);
    shape.addAll(call.value(0).shape());
    return call.result(Nodes.asRows(call.node(0), copies), shape);
  }

  /** One point lies at the upper end. */
  private static Node spaced(Call call) {
    int n = call.size(0);
    Node share = Nodes.constants(n, i -> n == 1 ? 1 : i / (n - 1.0));
    Node step = call.node(2).minus(call.node(1)).divide(Math.max(n - 1, 1));
    return share
        .equalTo(Node.ONE)
        .select(call.node(2), Node.range(n).times(step).plus(call.node(1)));
  }

  /** Equal whole steps, or equal repeats where there are too few integers. */
  private static Node spacedIntegers(Call call) {
    int n = call.size(0);
    long lower = call.value(1).asInt();
    long span = call.value(2).asInt() - lower;
    long step = span / Math.max(n - 1, 1);
    long repeats = (n + span) / Math.max(span + 1, 1);
    return Nodes.constants(
        n, i -> (double) (lower + (n == 1 ? span : span + 1 >= n ? i * step : i / repeats)));
  }

  private static Value concatenate(Call call) {
    Node joined = Node.concat(call.node(0), call.node(1));
    return call.result(joined, joined.size());
  }

  private static Value sideBySide(Call call) {
    Value x = call.value(0);
    Value y = call.value(1);
    call.match(x.rows() == y.rows(), 0, 1);
    int left = x.columns();
    int right = y.columns();
    Node joined =
        Nodes.table(
            Node.concat(x.node(), y.node()),
            x.rows(),
            left + right,
            (i, j) -> j < left ? i * left + j : x.size() + i * right + j - left);
    return call.result(joined, x.rows(), left + right);
  }

  private static Value flatten(Call call) {
    return call.result(columnMajor(call.value(0)), call.value(0).size());
  }

  /** Stan reads a matrix by columns, and an array by its last index first. */
  private static Node columnMajor(Value x) {
    if (x.type().base() != Type.Base.MATRIX) {
      return x.node();
    }
    int rows = x.rows();
    int columns = x.columns();
    int size = rows * columns;
    return Nodes.table(
        x.node(),
        size == 0 ? 0 : x.size() / size,
        size,
        (i, k) -> i * size + k % rows * columns + k / rows);
  }

  private static Value reshape(Call call, boolean byColumn) {
    int m = call.size(1);
    int n = call.size(2);
    int size = call.value(0).size();
    call.demand(size == (long) m * n, size + " elements do not fill " + m + " by " + n);
    Node elements = columnMajor(call.value(0));
    return call.result(byColumn ? Matrices.transpose(elements, n, m) : elements, m, n);
  }
}
