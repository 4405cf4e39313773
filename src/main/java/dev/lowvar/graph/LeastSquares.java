package dev.lowvar.graph;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The sufficient statistic of a sum of squares: |A x| = |R x|, with R from the QR decomposition of
 * A. Unlike A'A, R loses no more accuracy than the residuals themselves would.
 */
final class LeastSquares {
  /** Half a second or so of preparation. */
  private static final double MAX_WORK = 2e9;

  /** A row of elementwise work costs about as much as this many columns of a product. */
  private static final int ROW_OVERHEAD = 16;

  private static final int BLOCK = 64;

  private LeastSquares() {}

  /** Null if it would gain nothing or take too long. */
  static @Nullable Node sumOfSquares(Affine affine) {
    int k = affine.columns();
    double size = (double) k * k;
    if (size > (double) affine.rows * (k - affine.indicators + ROW_OVERHEAD) / 2
        || size * affine.rows > MAX_WORK) {
      return null;
    }
    double[][] r = new double[k][k];
    double[][] block = new double[BLOCK][k];
    for (int first = 0; first < affine.rows; first += BLOCK) {
      for (int i = 0; i < BLOCK; i++) {
        Arrays.fill(block[i], 0);
        if (first + i < affine.rows) {
          affine.addRow(first + i, block[i], 0);
        }
      }
      for (int j = 0; j < k; j++) {
        eliminate(r[j], block, j);
      }
    }
    Node triangle = Node.constant(Arrays.stream(r).flatMapToDouble(Arrays::stream).toArray());
    return Constants.finite(triangle)
        ? Matrices.multiply(triangle, affine.vector(), k, k, 1).square().sum()
        : null;
  }

  /**
   * Reflects column j of the block into row j of R: Golub and Van Loan (2013), Matrix Computations,
   * section 5.1. The column itself is left as it was, since nothing reads it again.
   */
  private static void eliminate(double[] top, double[][] block, int j) {
    int k = top.length;
    double[] products = new double[k];
    for (double[] row : block) {
      double entry = row[j];
      for (int c = j; entry != 0 && c < k; c++) {
        products[c] += entry * row[c];
      }
    }
    if (products[j] == 0) {
      return;
    }
    double diagonal = -Math.copySign(Math.sqrt(top[j] * top[j] + products[j]), top[j]);
    double head = top[j] - diagonal;
    top[j] = diagonal;
    for (int c = j + 1; c < k; c++) {
      products[c] = (products[c] / head + top[c]) / diagonal;
      top[c] += head * products[c];
    }
    for (double[] row : block) {
      double entry = row[j];
      for (int c = j + 1; entry != 0 && c < k; c++) {
        row[c] += entry * products[c];
      }
    }
  }
}
