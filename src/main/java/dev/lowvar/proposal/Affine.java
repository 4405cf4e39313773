package dev.lowvar.proposal;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.numeric.Kernels;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The map x = location + L z from whitened coordinates, with L lower triangular or diagonal. It is
 * also the Gaussian that a standard normal z gives. Immutable; tables are laid out like a batch's,
 * and an output table is never the input.
 */
public final class Affine implements Serializable {
  private final double[] location;
  private final double[] diagonal;
  private final @Nullable Dense dense;

  @SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
  private record Dense(double[][] factor, double[][] transposed, double[][] inverse)
      implements Serializable {}

  private Affine(double[] location, double[] diagonal, @Nullable Dense dense) {
    this.location = location.clone();
    this.diagonal = diagonal.clone();
    this.dense = dense;
  }

  public static Affine diagonal(double[] location, double[] scales) {
    return new Affine(location, scales, null);
  }

  /** Keeps the lower triangular factor without copying it. */
  public static Affine dense(double[] location, double[][] factor) {
    double[] diagonal = new double[location.length];
    Arrays.setAll(diagonal, j -> factor[j][j]);
    return new Affine(
        location,
        diagonal,
        new Dense(factor, Square.transpose(factor), Square.invertLower(factor)));
  }

  /** Empty unless the covariance is positive definite. */
  public static Optional<Affine> ofCovariance(double[] location, double[][] covariance) {
    return Square.cholesky(covariance).map(factor -> dense(location, factor));
  }

  /**
   * The Gaussian with this mean and covariance in whitened coordinates. Fitting there keeps a badly
   * scaled or strongly correlated target from losing digits.
   */
  public Optional<Affine> refined(double[] mean, double[][] covariance) {
    return Square.cholesky(covariance)
        .map(root -> dense(forward(mean), Square.times(factor(), root)));
  }

  public Affine movedTo(double[] newLocation) {
    return new Affine(newLocation, diagonal, dense);
  }

  /** With every standard deviation multiplied by the ratio. */
  public Affine scaled(double ratio) {
    if (dense == null) {
      return diagonal(location, times(diagonal, ratio));
    }
    return dense(
        location,
        Arrays.stream(dense.factor).map(row -> times(row, ratio)).toArray(double[][]::new));
  }

  public int dimension() {
    return location.length;
  }

  public boolean isDense() {
    return dense != null;
  }

  public double[] location() {
    return location.clone();
  }

  /** The marginal standard deviations. */
  public double[] sd() {
    if (dense == null) {
      return diagonal.clone();
    }
    return Arrays.stream(dense.factor)
        .mapToDouble(row -> Math.sqrt(Rows.dot(row, row, row.length)))
        .toArray();
  }

  /** A d by d copy of L, even when it is diagonal. */
  public double[][] factor() {
    double[][] factor = new double[diagonal.length][];
    for (int j = 0; j < factor.length; j++) {
      factor[j] = dense == null ? new double[factor.length] : dense.factor[j].clone();
      factor[j][j] = diagonal[j];
    }
    return factor;
  }

  public double[][] covariance() {
    double[][] factor = factor();
    return Square.times(factor, Square.transpose(factor));
  }

  /** log det L. */
  public double logDeterminant() {
    double sum = 0;
    for (double entry : diagonal) {
      sum += Elementary.log(entry);
    }
    return sum;
  }

  /** x = location + L z for the first n points. Rows of z beyond the dimension are not read. */
  public void forward(double[][] z, double[][] x, int n) {
    multiply(dense == null ? null : dense.factor, z, x, n);
    for (int j = 0; j < location.length; j++) {
      double[] row = x[j];
      double shift = location[j];
      for (int p = 0; p < n; p++) {
        row[p] += shift;
      }
    }
  }

  public double[] forward(double[] z) {
    double[] x = dense == null ? new double[z.length] : Square.times(dense.factor, z);
    Arrays.setAll(x, j -> location[j] + (dense == null ? diagonal[j] * z[j] : x[j]));
    return x;
  }

  /** The whitened coordinates of the first n points. */
  public double[][] whiten(double[][] x, int n) {
    double[][] centred = new double[location.length][n];
    for (int j = 0; j < location.length; j++) {
      double[] from = x[j];
      double[] to = centred[j];
      double shift = location[j];
      double ratio = dense == null ? 1 / diagonal[j] : 1;
      for (int p = 0; p < n; p++) {
        to[p] = (from[p] - shift) * ratio;
      }
    }
    if (dense == null) {
      return centred;
    }
    double[][] z = new double[location.length][n];
    Kernels.best().multiplyAdd(dense.inverse, centred, z, z.length, z.length, n);
    return z;
  }

  public double[] whiten(double[] x) {
    double[] z = new double[x.length];
    Arrays.setAll(z, j -> (x[j] - location[j]) / (dense == null ? diagonal[j] : 1));
    return dense == null ? z : Square.times(dense.inverse, z);
  }

  /** L'g: gradients with respect to x, made gradients with respect to z. */
  public double[][] whitenGradient(double[][] gradient, int n) {
    double[][] whitened = new double[location.length][n];
    multiply(dense == null ? null : dense.transposed, gradient, whitened, n);
    return whitened;
  }

  private void multiply(double @Nullable [][] matrix, double[][] in, double[][] out, int n) {
    int d = location.length;
    for (int j = 0; j < d; j++) {
      Arrays.fill(out[j], 0, n, 0);
      if (matrix == null) {
        Rows.addScaled(out[j], diagonal[j], in[j], n);
      }
    }
    if (matrix != null) {
      Kernels.best().multiplyAdd(matrix, in, out, d, d, n);
    }
  }

  private static double[] times(double[] values, double ratio) {
    double[] scaled = new double[values.length];
    Rows.addScaled(scaled, ratio, values, values.length);
    return scaled;
  }
}
