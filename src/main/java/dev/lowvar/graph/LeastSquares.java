package dev.lowvar.graph;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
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

  /** Null if it would gain nothing or take too long. The argument is used up. */
  static @Nullable Node sumOfSquares(Affine affine) {
    Affine.Groups groups = affine.removeGroups();
    int k = affine.columns();
    int count = groups == null ? 0 : groups.values().size;
    double size = (double) k * (k + count);
    if (size > (double) affine.rows * (k - affine.indicators + ROW_OVERHEAD) / 2
        || (double) k * k * affine.rows > MAX_WORK) {
      return null;
    }
    if (groups == null) {
      return reduced(affine, (into, row) -> affine.addRow(row, into, 0));
    }
    // The sum splits into squares between groups and within them, as in an analysis of variance.
    double[] weights = new double[count];
    double[] means = groupMeans(affine, groups, weights);
    Node within =
        reduced(
            affine,
            (into, row) -> {
              affine.addRow(row, into, 0);
              double weight = groups.weight().applyAsDouble(row);
              int first = groups.group().applyAsInt(row) * k;
              for (int j = 0; j < k; j++) {
                into[j] -= weight * means[first + j];
              }
            });
    Node between =
        groups.values().plus(Matrices.multiply(Node.constant(means), affine.vector(), count, k, 1));
    return within == null || !Constants.finite(Node.constant(weights))
        ? null
        : between.square().times(Node.constant(weights)).sum().plus(within);
  }

  /** Regresses each group's rows on their weights, whose sums of squares it fills in. */
  private static double[] groupMeans(Affine affine, Affine.Groups groups, double[] squares) {
    int k = affine.columns();
    double[] means = new double[squares.length * k];
    double[] entries = new double[k];
    for (int row = 0; row < affine.rows; row++) {
      double weight = groups.weight().applyAsDouble(row);
      int group = groups.group().applyAsInt(row);
      squares[group] += weight * weight;
      Arrays.fill(entries, 0);
      affine.addRow(row, entries, 0);
      for (int j = 0; squares[group] > 0 && j < k; j++) {
        means[group * k + j] +=
            weight * (entries[j] - weight * means[group * k + j]) / squares[group];
      }
    }
    return means;
  }

  /** The sum of squares of some rows times the affine's vector; null unless they are finite. */
  private static @Nullable Node reduced(Affine affine, ObjIntConsumer<double[]> rows) {
    int k = affine.columns();
    double[][] r = new double[k][k];
    double[][] block = new double[BLOCK][k];
    for (int first = 0; first < affine.rows; first += BLOCK) {
      for (int i = 0; i < BLOCK; i++) {
        Arrays.fill(block[i], 0);
        if (first + i < affine.rows) {
          rows.accept(block[i], first + i);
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
