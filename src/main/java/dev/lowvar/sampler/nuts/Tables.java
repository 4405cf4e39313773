package dev.lowvar.sampler.nuts;

import dev.lowvar.numeric.Kernels;
import dev.lowvar.proposal.Rows;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;

/** The linear algebra that fitting a metric needs, on arrays of rows. */
final class Tables {
  /** Eigenvalues of a symmetric matrix, largest first, and a row for each one's unit vector. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
  record Spectrum(double[] values, double[][] vectors) {
    /** The matrix with the same vectors and a function of the values. */
    double[][] map(DoubleUnaryOperator function) {
      double[][] scaled = transpose(vectors);
      for (int i = 0; i < values.length; i++) {
        double value = function.applyAsDouble(values[i]);
        for (double[] row : scaled) {
          row[i] *= value;
        }
      }
      return product(scaled, vectors);
    }
  }

  private Tables() {}

  static double[][] product(double[][] a, double[][] b) {
    double[][] c = new double[a.length][b[0].length];
    Kernels.best().multiplyAdd(a, b, c, a.length, b.length, b[0].length);
    return c;
  }

  static double[][] transpose(double[][] a) {
    return Rows.transpose(a, a[0].length);
  }

  /**
   * Writes n points into the columns of a table, multiplying coordinate j by {@code ratios[j]}.
   * Going four points at a time spares three quarters of the visits to each row.
   */
  static void toColumns(double[][] points, double[] ratios, double[][] table, int n) {
    for (int p = 0; p + 4 <= n; p += 4) {
      double[] a = points[p];
      double[] b = points[p + 1];
      double[] c = points[p + 2];
      double[] d = points[p + 3];
      for (int j = 0; j < ratios.length; j++) {
        double[] row = table[j];
        double ratio = ratios[j];
        row[p + 3] = ratio * d[j];
        row[p + 2] = ratio * c[j];
        row[p + 1] = ratio * b[j];
        row[p] = ratio * a[j];
      }
    }
    for (int p = n - n % 4; p < n; p++) {
      for (int j = 0; j < ratios.length; j++) {
        table[j][p] = ratios[j] * points[p][j];
      }
    }
  }

  /** As {@link #toColumns}, from the table to the points. */
  static void fromColumns(double[][] table, double[] ratios, double[][] points, int n) {
    for (int p = 0; p + 4 <= n; p += 4) {
      double[] a = points[p];
      double[] b = points[p + 1];
      double[] c = points[p + 2];
      double[] d = points[p + 3];
      for (int j = 0; j < ratios.length; j++) {
        double[] row = table[j];
        double ratio = ratios[j];
        d[j] = ratio * row[p + 3];
        c[j] = ratio * row[p + 2];
        b[j] = ratio * row[p + 1];
        a[j] = ratio * row[p];
      }
    }
    for (int p = n - n % 4; p < n; p++) {
      for (int j = 0; j < ratios.length; j++) {
        points[p][j] = ratios[j] * table[j][p];
      }
    }
  }

  static double[] ones(int size) {
    double[] ones = new double[size];
    Arrays.fill(ones, 1);
    return ones;
  }

  static double dot(double[] a, double[] b) {
    return Rows.dot(a, b, a.length);
  }

  /** Makes the rows orthonormal in place. A row that adds no direction becomes zero. */
  static void orthonormalise(double[][] rows) {
    for (int i = 0; i < rows.length; i++) {
      double[] row = rows[i];
      double before = dot(row, row);
      // The second pass removes what rounding left of the first.
      for (int pass = 0; pass < 2; pass++) {
        for (int k = 0; k < i; k++) {
          Rows.addScaled(row, -dot(row, rows[k]), rows[k], row.length);
        }
      }
      double after = dot(row, row);
      double factor = after > 1e-24 * before ? 1 / Math.sqrt(after) : 0;
      for (int j = 0; j < row.length; j++) {
        row[j] *= factor;
      }
    }
  }

  /** Reads the lower triangle only. */
  static Spectrum spectrum(double[][] symmetric) {
    int size = symmetric.length;
    double[][] exact = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        exact[i][j] = symmetric[Math.max(i, j)][Math.min(i, j)];
      }
    }
    EigenDecomposition eigen = new EigenDecomposition(new Array2DRowRealMatrix(exact, false));
    return new Spectrum(eigen.getRealEigenvalues(), eigen.getVT().getData());
  }
}
