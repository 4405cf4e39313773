package dev.lowvar.graph;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Linear algebra on row-major nodes. A vector is a matrix with one row or one column. */
public final class Matrices {
  private Matrices() {}

  /** The m by n product of an m by k and a k by n matrix. Use it for dot products too. */
  public static Node multiply(Node a, Node b, int m, int k, int n) {
    checkShape(a, m, k);
    checkShape(b, k, n);
    TooLarge.product(m, n);
    return new Product(1, m, k, n).rebuild(a, b);
  }

  public static Node transpose(Node matrix, int rows, int columns) {
    checkShape(matrix, rows, columns);
    return transposeEach(matrix, rows, columns);
  }

  /**
   * The lower Cholesky factor of an n by n matrix, of which only the lower triangle is read. Unless
   * that is positive definite, the factor's last element is not above 0.
   */
  public static Node cholesky(Node matrix, int n) {
    checkShape(matrix, n, n);
    return new Cholesky(1, n).rebuild(matrix);
  }

  /** Solves L X = B, where B is n by m. Only the lower triangle of L is read. */
  public static Node solveLower(Node lower, Node b, int n, int m) {
    checkShape(lower, n, n);
    checkShape(b, n, m);
    return new TriangularSolve(1, n, m, false).rebuild(lower, b);
  }

  /** Solves L' X = B, where B is n by m. Only the lower triangle of L is read. */
  public static Node solveLowerTransposed(Node lower, Node b, int n, int m) {
    checkShape(lower, n, n);
    checkShape(b, n, m);
    return new TriangularSolve(1, n, m, true).rebuild(lower, b);
  }

  /** Whether an n by n matrix is symmetric by the way it is made, at every point. */
  public static boolean plainlySymmetric(Node matrix, int n) {
    return isSymmetric(matrix, n, 5);
  }

  private static boolean isSymmetric(Node node, int n, int depth) {
    if (node.size == 1) {
      return true;
    }
    if (node.operation instanceof Elementwise) {
      return depth > 0
          && Arrays.stream(node.inputs).allMatch(input -> isSymmetric(input, n, depth - 1));
    }
    if (node.operation instanceof Scatter scatter) {
      return Arrays.stream(scatter.indices().values).allMatch(i -> i % (n + 1) == 0);
    }
    if (node.operation instanceof Gather gather) {
      int[] from = gather.indices().values;
      return IntStream.range(0, node.size).allMatch(i -> from[i] == from[i % n * n + i / n]);
    }
    return node.isConstant()
        && IntStream.range(0, node.size)
            .allMatch(i -> node.values()[i] == node.values()[i % n * n + i / n]);
  }

  /** Transposes each of the matrices that lie one after another in a node. */
  static Node transposeEach(Node matrices, int rows, int columns) {
    int size = rows * columns;
    if (rows <= 1 || columns <= 1) {
      return matrices;
    }
    return Indices.of(size, i -> i % rows * columns + i / rows)
        .stack(matrices.size / size, size)
        .from(matrices);
  }

  /** For each of some n by n matrices: 1 below the diagonal, the given value on it, 0 above. */
  static Node lowerMask(int groups, int n, double diagonal) {
    double[] mask = new double[groups * n * n];
    Arrays.setAll(mask, i -> i / n % n == i % n ? diagonal : i / n % n > i % n ? 1 : 0);
    return Node.constant(mask);
  }

  private static void checkShape(Node matrix, int rows, int columns) {
    if (matrix.size != (long) rows * columns) {
      throw new IllegalArgumentException(
          matrix.size + " elements are not " + rows + " by " + columns + ".");
    }
  }
}
