package dev.lowvar.proposal;

import dev.lowvar.numeric.Kernels;
import java.util.Arrays;

/** Sums over tables with a row for each variable and a column for each point, in point order. */
public final class Rows {
  /** Points in a tile, which should stay in cache while it is multiplied. */
  private static final int TILE = 128;

  private static final int BAND = 32;

  private Rows() {}

  /** Entry [i][j] is the sum over the first n points of weight * left[i] * right[j]. */
  public static double[][] products(double[][] left, double[][] right, double[] weights, int n) {
    double[][] sums = new double[left.length][right.length];
    addProducts(left, right, weights, n, sums, false);
    return sums;
  }

  /**
   * Adds {@link #products} to the sums.
   *
   * @param lowerOnly whether entries right of the diagonal may be left out
   */
  public static void addProducts(
      double[][] left,
      double[][] right,
      double[] weights,
      int n,
      double[][] sums,
      boolean lowerOnly) {
    int tile = Math.min(n, TILE);
    double[][] points = new double[tile][right.length];
    double[][] part = n <= TILE ? left : new double[left.length][tile];
    for (int from = 0; from < n; from += tile) {
      int count = Math.min(tile, n - from);
      for (int j = 0; j < right.length; j++) {
        double[] row = right[j];
        for (int p = 0; p < count; p++) {
          points[p][j] = weights[from + p] * row[from + p];
        }
      }
      for (int i = 0; n > TILE && i < left.length; i++) {
        System.arraycopy(left[i], from, part[i], 0, count);
      }
      int band = lowerOnly ? BAND : left.length;
      for (int top = 0; top < left.length; top += band) {
        int end = Math.min(left.length, top + band);
        int columns = lowerOnly ? Math.min(end, right.length) : right.length;
        Kernels.best()
            .multiplyAdd(
                Arrays.copyOfRange(part, top, end),
                points,
                Arrays.copyOfRange(sums, top, end),
                end - top,
                count,
                columns);
      }
    }
  }

  public static double dot(double[] a, double[] b) {
    return dot(a, b, a.length);
  }

  /** Four chains of sums, because one would wait on its own additions. */
  public static double dot(double[] a, double[] b, int n) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i + 4 <= n; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < n; i++) {
      s0 += a[i] * b[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** to += factor * from. */
  public static void addScaled(double[] to, double factor, double[] from, int n) {
    for (int i = 0; i < n; i++) {
      to[i] += factor * from[i];
    }
  }

  /** Each point's sum of squares. */
  public static double[] squaredLengths(double[][] rows, int n) {
    double[] sums = new double[n];
    for (double[] row : rows) {
      for (int p = 0; p < n; p++) {
        sums[p] += row[p] * row[p];
      }
    }
    return sums;
  }

  /** Subtracts from each row its mean under weights that sum to 1, and returns the means. */
  public static double[] centre(double[][] rows, double[] weights, int n) {
    double[] means = new double[rows.length];
    for (int j = 0; j < rows.length; j++) {
      double[] row = rows[j];
      double mean = dot(row, weights, n);
      for (int p = 0; p < n; p++) {
        row[p] -= mean;
      }
      means[j] = mean;
    }
    return means;
  }

  /** The first n columns as rows. */
  public static double[][] transpose(double[][] rows, int n) {
    double[][] columns = new double[n][rows.length];
    // A band at a time, so that both sides use whole cache lines.
    for (int top = 0; top < rows.length; top += BAND) {
      int end = Math.min(rows.length, top + BAND);
      for (int p = 0; p < n; p++) {
        double[] column = columns[p];
        for (int j = top; j < end; j++) {
          column[j] = rows[j][p];
        }
      }
    }
    return columns;
  }
}
