package dev.lowvar.sampler.nuts;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.numeric.Kernels;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The map x = location + D B R z from whitened coordinates. D and R are diagonal, the scale and the
 * reach, and B stretches a few orthogonal directions and leaves the rest. With no direction it is a
 * diagonal metric, with all a dense one.
 *
 * <p>It is applied as (D B / D) (D R), the first factor being the identity plus a thin product.
 * Whitened points are an array each, as chains hold them; the others are the first n columns of a
 * table, as a batch holds them.
 */
final class Metric implements Serializable {
  private final double[] location;
  private final double[] scale;

  private final double[] diagonal;
  private final double[] inverseDiagonal;
  private final double logDeterminant;

  // The directions over the scales, and times them; then what B and its inverse add along each.
  private final double[][] positionAlong;
  private final double[][] gradientAlong;
  private final double[][] positionStretch;
  private final double[][] positionShrink;
  private final double[][] gradientStretch;
  private final double[][] gradientShrink;

  static Metric diagonal(double[] location, double[] scale) {
    return new Metric(location, scale, new double[0][], new double[0], Tables.ones(scale.length));
  }

  /** Row i of {@code directions} is a unit vector that B multiplies by {@code factors[i]}. */
  Metric(
      double[] location, double[] scale, double[][] directions, double[] factors, double[] reach) {
    this.location = location;
    this.scale = scale;

    int rank = factors.length;
    diagonal = new double[scale.length];
    Arrays.setAll(diagonal, j -> scale[j] * reach[j]);
    inverseDiagonal = Arrays.stream(diagonal).map(entry -> 1 / entry).toArray();
    logDeterminant = sumOfLogs(diagonal) + sumOfLogs(factors);
    positionAlong = new double[rank][scale.length];
    gradientAlong = new double[rank][scale.length];
    positionStretch = new double[scale.length][rank + 1];
    positionShrink = new double[scale.length][rank];
    gradientStretch = new double[scale.length][rank];
    gradientShrink = new double[scale.length][rank];
    for (int j = 0; j < scale.length; j++) {
      for (int i = 0; i < rank; i++) {
        positionAlong[i][j] = directions[i][j] / scale[j];
        gradientAlong[i][j] = directions[i][j] * scale[j];
        positionStretch[j][i] = gradientAlong[i][j] * (factors[i] - 1);
        positionShrink[j][i] = gradientAlong[i][j] * (1 / factors[i] - 1);
        gradientStretch[j][i] = positionAlong[i][j] * (factors[i] - 1);
        gradientShrink[j][i] = positionAlong[i][j] * (1 / factors[i] - 1);
      }
      // It meets the scratch's row of ones, which saves a pass over the table.
      positionStretch[j][rank] = location[j];
    }
  }

  int dimension() {
    return scale.length;
  }

  int rank() {
    return positionAlong.length;
  }

  double scale(int j) {
    return scale[j];
  }

  double logDeterminant() {
    return logDeterminant;
  }

  /** For the two maps of a leapfrog step, which allocate nothing. */
  double[][] scratch(int columns) {
    double[][] scratch = new double[rank() + 1][columns];
    Arrays.fill(scratch[rank()], 1);
    return scratch;
  }

  void colourPositions(double[][] points, double[][] table, int n, double[][] scratch) {
    Tables.toColumns(points, diagonal, table, n);
    deform(positionAlong, positionStretch, table, n, scratch);
  }

  /** Uses up the table. */
  void whitenGradients(double[][] table, double[][] points, int n, double[][] scratch) {
    deform(gradientAlong, gradientStretch, table, n, scratch);
    Tables.fromColumns(table, diagonal, points, n);
  }

  /** Uses up the table. */
  void whitenPositions(double[][] table, double[][] points, int n) {
    for (int j = 0; j < scale.length; j++) {
      for (int p = 0; p < n; p++) {
        table[j][p] -= location[j];
      }
    }
    deform(positionAlong, positionShrink, table, n, scratch(n));
    Tables.fromColumns(table, inverseDiagonal, points, n);
  }

  void colourGradients(double[][] points, double[][] table, int n) {
    Tables.toColumns(points, inverseDiagonal, table, n);
    deform(gradientAlong, gradientShrink, table, n, scratch(n));
  }

  /** From whitened gradients, the covariance times the gradient in units of the scales. */
  void precondition(double[][] points, double[][] table, int n) {
    double[] ratios = new double[scale.length];
    Arrays.setAll(ratios, j -> diagonal[j] / scale[j] / scale[j]);
    Tables.toColumns(points, ratios, table, n);
    deform(gradientAlong, gradientStretch, table, n, scratch(n));
    for (int j = 0; j < scale.length; j++) {
      for (int p = 0; p < n; p++) {
        table[j][p] *= scale[j];
      }
    }
  }

  private void deform(
      double[][] along, double[][] change, double[][] table, int size, double[][] scratch) {
    // Less than a vector would take the plain loop, so unused columns are carried along.
    int room = rank() == 0 ? size : Math.min(table[0].length, scratch[0].length);
    int n = Math.max(size, Math.min(Kernels.best().lanes(), room));
    for (int i = 0; i < rank(); i++) {
      Arrays.fill(scratch[i], 0, n, 0);
    }
    Kernels.best().multiplyAdd(along, table, scratch, rank(), scale.length, n);
    if (change[0].length > 0) {
      Kernels.best().multiplyAdd(change, scratch, table, scale.length, change[0].length, n);
    }
  }

  private static double sumOfLogs(double[] values) {
    return Arrays.stream(values).map(Elementary::log).sum();
  }
}
