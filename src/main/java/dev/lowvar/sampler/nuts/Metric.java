package dev.lowvar.sampler.nuts;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.numeric.Kernels;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The map x = location + scale .* B (reach .* z) from whitened coordinates, where B stretches a few
 * orthogonal directions and leaves the rest. With no direction it is a diagonal metric, with all a
 * dense one.
 *
 * <p>The methods work in place on the first n columns of a table that has a row a coordinate, and
 * take scratch space of {@link #rank} rows.
 */
final class Metric implements Serializable {
  private final double[] location;
  private final double[] scale;
  private final double[][] directions;
  private final double[] factors;
  private final double[] reach;
  private final double[][] stretch;
  private final double[][] shrink;
  private final double logDeterminant;

  static Metric diagonal(double[] location, double[] scale) {
    return new Metric(location, scale, new double[0][], new double[0]);
  }

  /** Row i of {@code directions} is a unit vector that B multiplies by {@code factors[i]}. */
  Metric(double[] location, double[] scale, double[][] directions, double[] factors) {
    this(location, scale, directions, factors, Arrays.stream(scale).map(any -> 1).toArray());
  }

  private Metric(
      double[] location, double[] scale, double[][] directions, double[] factors, double[] reach) {
    this.location = location;
    this.scale = scale;
    this.directions = directions;
    this.factors = factors;
    this.reach = reach;
    stretch = new double[scale.length][factors.length];
    shrink = new double[scale.length][factors.length];
    for (int j = 0; j < scale.length; j++) {
      for (int i = 0; i < factors.length; i++) {
        stretch[j][i] = directions[i][j] * (factors[i] - 1);
        shrink[j][i] = directions[i][j] * (1 / factors[i] - 1);
      }
    }
    logDeterminant = sumOfLogs(scale) + sumOfLogs(factors) + sumOfLogs(reach);
  }

  Metric reaching(double[] newReach) {
    return new Metric(location, scale, directions, factors, newReach);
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
    precondition(table, n, scratch);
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
        table[j][p] -= location[j];
      }
    }
    divide(table, scale, n);
    shrink(table, n, scratch);
    divide(table, reach, n);
  }

  void whitenGradients(double[][] table, int n, double[][] scratch) {
    multiply(table, scale, n);
    stretch(table, n, scratch);
    multiply(table, reach, n);
  }

  void colourGradients(double[][] table, int n, double[][] scratch) {
    divide(table, reach, n);
    shrink(table, n, scratch);
    divide(table, scale, n);
  }

  /** Turns a whitened gradient into the covariance times the gradient, in units of the scales. */
  void precondition(double[][] table, int n, double[][] scratch) {
    multiply(table, reach, n);
    stretch(table, n, scratch);
  }

  /** Multiplies by B. */
  void stretch(double[][] table, int n, double[][] scratch) {
    deform(stretch, table, n, scratch);
  }

  /** Multiplies by the inverse of B. */
  void shrink(double[][] table, int n, double[][] scratch) {
    deform(shrink, table, n, scratch);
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

  private static void multiply(double[][] table, double[] ratios, int n) {
    for (int j = 0; j < ratios.length; j++) {
      double[] row = table[j];
      double ratio = ratios[j];
      if (ratio != 1) {
        for (int p = 0; p < n; p++) {
          row[p] *= ratio;
        }
      }
    }
  }

  private static void divide(double[][] table, double[] divisors, int n) {
    multiply(table, Arrays.stream(divisors).map(divisor -> 1 / divisor).toArray(), n);
  }

  private static double sumOfLogs(double[] values) {
    return Arrays.stream(values).map(Elementary::log).sum();
  }
}
