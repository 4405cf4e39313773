package dev.lowvar.sampler.nuts;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.numeric.Kernels;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The map x = location + scale .* B z from whitened coordinates, where B stretches a few orthogonal
 * directions and leaves the rest. With no direction it is a diagonal metric, with all a dense one.
 *
 * <p>The methods work in place on the first n columns of a table that has a row a coordinate, and
 * take scratch space of {@link #rank} rows.
 */
final class Metric implements Serializable {
  private final double[] location;
  private final double[] scale;
  private final double[][] directions;
  private final double[][] stretch;
  private final double[][] shrink;
  private final double logDeterminant;

  static Metric diagonal(double[] location, double[] scale) {
    return new Metric(location, scale, new double[0][], new double[0]);
  }

  /** Row i of {@code directions} is a unit vector that B multiplies by {@code factors[i]}. */
  Metric(double[] location, double[] scale, double[][] directions, double[] factors) {
    this.location = location;
    this.scale = scale;
    this.directions = directions;
    stretch = new double[scale.length][factors.length];
    shrink = new double[scale.length][factors.length];
    for (int j = 0; j < scale.length; j++) {
      for (int i = 0; i < factors.length; i++) {
        stretch[j][i] = directions[i][j] * (factors[i] - 1);
        shrink[j][i] = directions[i][j] * (1 / factors[i] - 1);
      }
    }
    logDeterminant = sumOfLogs(scale) + sumOfLogs(factors);
  }

  int dimension() {
    return scale.length;
  }

  int rank() {
    return directions.length;
  }

  double scale(int j) {
    return scale[j];
  }

  double logDeterminant() {
    return logDeterminant;
  }

  double[][] scratch(int columns) {
    return new double[rank()][columns];
  }

  void colourPositions(double[][] table, int n, double[][] scratch) {
    deform(stretch, table, n, scratch);
    for (int j = 0; j < scale.length; j++) {
      double[] row = table[j];
      double factor = scale[j];
      double shift = location[j];
      for (int p = 0; p < n; p++) {
        row[p] = Math.fma(factor, row[p], shift);
      }
    }
  }

  void whitenPositions(double[][] table, int n, double[][] scratch) {
    for (int j = 0; j < scale.length; j++) {
      for (int p = 0; p < n; p++) {
        table[j][p] = (table[j][p] - location[j]) / scale[j];
      }
    }
    deform(shrink, table, n, scratch);
  }

  void whitenGradients(double[][] table, int n, double[][] scratch) {
    for (int j = 0; j < scale.length; j++) {
      double[] row = table[j];
      double factor = scale[j];
      for (int p = 0; p < n; p++) {
        row[p] *= factor;
      }
    }
    deform(stretch, table, n, scratch);
  }

  void colourGradients(double[][] table, int n, double[][] scratch) {
    deform(shrink, table, n, scratch);
    for (int j = 0; j < scale.length; j++) {
      for (int p = 0; p < n; p++) {
        table[j][p] /= scale[j];
      }
    }
  }

  /** Multiplies by B. */
  void stretch(double[][] table, int n, double[][] scratch) {
    deform(stretch, table, n, scratch);
  }

  private void deform(double[][] change, double[][] table, int n, double[][] scratch) {
    if (rank() == 0) {
      return;
    }
    for (int i = 0; i < rank(); i++) {
      Arrays.fill(scratch[i], 0, n, 0);
    }
    Kernels.best().multiplyAdd(directions, table, scratch, rank(), scale.length, n);
    Kernels.best().multiplyAdd(change, scratch, table, scale.length, rank(), n);
  }

  private static double sumOfLogs(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += Elementary.log(value);
    }
    return sum;
  }
}
