package dev.lowvar.library;

import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Matrices;
import dev.lowvar.graph.Node;
import dev.lowvar.language.Type;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.IntBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Rearrangements of row-major nodes. */
final class Nodes {
  static final Node INFINITY = Node.constant(Double.POSITIVE_INFINITY);
  static final Node NEGATIVE_INFINITY = Node.constant(Double.NEGATIVE_INFINITY);
  static final Node NAN = Node.constant(Double.NaN);

  private Nodes() {}

  static Value vector(Node node) {
    return Value.of(Type.VECTOR, node, node.size());
  }

  static boolean isAlways(Node node, double value) {
    return node.isConstant() && Arrays.stream(node.values()).allMatch(x -> x == value);
  }

  static Node constants(int size, IntToDoubleFunction element) {
    return Node.constant(IntStream.range(0, count(size, 1)).mapToDouble(element).toArray());
  }

  static int count(int rows, int columns) {
    return Value.count(List.of(rows, columns));
  }

  /** The run of {@code width} elements with this index. */
  static Node run(Node node, Node index, int width) {
    return stretch(node, index.times(width), width);
  }

  /** Consecutive elements from a position that may vary; NaN where there are none. */
  static Node stretch(Node node, Node from, int length) {
    return from.isConstant() && from.value() >= 0 && from.value() + length <= node.size()
        ? node.slice((int) from.value(), length)
        : node.pick(from.plus(Node.range(length)));
  }

  /** A function of each of {@code count} equal runs. */
  static Node each(Graph graph, Node node, int count, UnaryOperator<Node> function) {
    if (count <= 1) {
      return count == 0 ? Node.constant() : function.apply(node);
    }
    return graph.map(count, i -> function.apply(run(node, i, node.size() / count)));
  }

  /** The matrix whose entry (i, j) is the source's element at a position. */
  static Node table(Node source, int rows, int columns, IntBinaryOperator position) {
    int[] indices = new int[count(rows, columns)];
    Arrays.setAll(indices, k -> position.applyAsInt(k / columns, k % columns));
    return source.gather(indices);
  }

  /** The positions of the entries (i, j) of a matrix that pass a test. */
  static int[] positions(int rows, int columns, BiPredicate<Integer, Integer> test) {
    return IntStream.range(0, count(rows, columns))
        .filter(k -> test.test(k / columns, k % columns))
        .toArray();
  }

  /** A matrix with this node in every row. */
  static Node asRows(Node row, int rows) {
    return row.size() == 1 ? row.broadcast(rows) : table(row, rows, row.size(), (i, j) -> j);
  }

  /** A matrix with this node in every column. */
  static Node asColumns(Node column, int columns) {
    return table(column, column.size(), columns, (i, j) -> i);
  }

  static Node reverse(Node node) {
    return table(node, node.size(), 1, (i, j) -> node.size() - 1 - i);
  }

  static Node diagonal(Node matrix, int rows, int columns) {
    return table(matrix, Math.min(rows, columns), 1, (i, j) -> i * columns + i);
  }

  /** A matrix of zeros but for its diagonal, which one number may fill. */
  static Node diagonalMatrix(Node diagonal, int rows, int columns) {
    int[] positions =
        IntStream.range(0, Math.min(rows, columns)).map(i -> i * columns + i).toArray();
    return diagonal.broadcast(positions.length).scatter(positions, count(rows, columns));
  }

  static Node identity(int n) {
    return diagonalMatrix(Node.ONE, n, n);
  }

  static Node lowerTriangle(Node matrix, int rows, int columns) {
    int[] kept = positions(rows, columns, (i, j) -> j <= i);
    return matrix.gather(kept).scatter(kept, matrix.size());
  }

  /** The symmetric matrix that has this one's lower triangle. */
  static Node mirror(Node matrix, int n) {
    return table(matrix, n, n, (i, j) -> Math.max(i, j) * n + Math.min(i, j));
  }

  /** A A'. */
  static Node timesTranspose(Node a, int rows, int columns) {
    return Matrices.multiply(a, Matrices.transpose(a, rows, columns), rows, columns, rows);
  }

  /** A' A. */
  static Node transposeTimes(Node a, int rows, int columns) {
    return Matrices.multiply(Matrices.transpose(a, rows, columns), a, columns, rows, columns);
  }

  static Node dot(Node a, Node b) {
    return Matrices.multiply(a, b, 1, a.size(), 1);
  }

  static Node columnSums(Node matrix, int rows, int columns) {
    return Matrices.transpose(matrix, rows, columns).sums(columns);
  }

  /** The log determinant of a triangular matrix with a positive diagonal. */
  static Node logDiagonal(Node factor, int n) {
    return diagonal(factor, n, n).log().sum();
  }
}
