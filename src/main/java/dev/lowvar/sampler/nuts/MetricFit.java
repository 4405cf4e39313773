package dev.lowvar.sampler.nuts;

import static dev.lowvar.sampler.nuts.Tables.dot;
import static dev.lowvar.sampler.nuts.Tables.product;
import static dev.lowvar.sampler.nuts.Tables.spectrum;
import static dev.lowvar.sampler.nuts.Tables.transpose;

import dev.lowvar.numeric.Kernels;
import dev.lowvar.sampler.nuts.Tables.Spectrum;
import dev.lowvar.stream.Rng;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.exception.MaxCountExceededException;

/**
 * Fits the metric under which the target is nearest a standard normal in Fisher divergence: the
 * geometric mean of the draws' covariance and the inverse covariance of their gradients, as the
 * nutpie sampler does. On a Gaussian it is exact from any d + 1 points, mixed or not.
 *
 * <p>The diagonal comes first. The rest is fitted within the widest and the stiffest directions,
 * and a direction is kept only if it should save more leapfrog steps than it adds to their cost.
 */
final class MetricFit {
  /** Up to this dimension all directions are fitted, given enough draws. */
  private static final int DENSE_LIMIT = 128;

  /** Otherwise this many wide ones, and as many stiff ones. */
  private static final int SEARCHED = 24;

  private static final int DRAWS_PER_DIRECTION = 4;
  private static final int POWER_STEPS = 3;
  private static final double RIDGE = 1e-9;

  /** What control variates take off the bend: on a Gaussian they leave next to nothing. */
  private static final double EXPLAINED = 0.8;

  /** A gradient this many times the median length is weighted down to that length. */
  private static final double OUTLIER = 5;

  /**
   * What was fitted.
   *
   * @param metric the one to sample under
   * @param gaussian the closest fit, with every direction kept
   * @param bend the largest product of a whitened coordinate's variance and its gradient's. That is
   *     1 on a Gaussian, and the autocorrelation time grows at least as fast.
   * @param cost the likely work of an effective draw, up to a constant factor
   */
  record Fitted(Metric metric, Metric gaussian, double bend, double cost) {
    static Fitted alike(Metric metric) {
      return new Fitted(metric, metric, 1, Double.POSITIVE_INFINITY);
    }
  }

  private final double[][] positions;
  private final double[][] gradients;
  private final double[] weights;
  private final double varianceLimit;

  /**
   * Takes over tables with a row a coordinate and a column a draw.
   *
   * @param squaredSlopes the squared length of each gradient, roughly whitened
   * @param edges whether the support has hard edges. Gradients know nothing of those, so the fit
   *     may then hardly exceed the spread of the draws.
   */
  MetricFit(double[][] positions, double[][] gradients, double[] squaredSlopes, boolean edges) {
    this.positions = positions;
    this.gradients = gradients;
    weights = weights(squaredSlopes);
    varianceLimit = edges ? 2 : 1e4;
  }

  /** For draws that no metric has whitened, of a target without edges. */
  static MetricFit of(double[][] positions, double[][] gradients) {
    double[] squaredSlopes = new double[gradients[0].length];
    for (double[] row : gradients) {
      double typical = Arrays.stream(row).map(Math::abs).sum();
      Arrays.setAll(squaredSlopes, p -> squaredSlopes[p] + row[p] / typical * row[p] / typical);
    }
    return new MetricFit(positions, gradients, squaredSlopes, false);
  }

  /** One chain that has yet to arrive, or has strayed into a neck, must not set the metric. */
  private static double[] weights(double[] squaredSlopes) {
    double[] sorted = squaredSlopes.clone();
    Arrays.sort(sorted);
    double limit = OUTLIER * OUTLIER * sorted[sorted.length / 2];
    double[] weights =
        Arrays.stream(squaredSlopes).map(s -> s > limit && limit > 0 ? limit / s : 1).toArray();
    double total = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(weight -> weight / total).toArray();
  }

  /** Uses up the tables. A coordinate that did not move keeps its scale in {@code previous}. */
  Fitted fit(Metric previous, double gradientWork, Rng rng) {
    int dimension = positions.length;
    double[] location = new double[dimension];
    double[] scale = new double[dimension];
    boolean usable = dimension > 1;
    for (int j = 0; j < dimension; j++) {
      location[j] = centre(positions[j]);
      centre(gradients[j]);
      double spread = Math.sqrt(dot(positions[j], positions[j]));
      double slope = Math.sqrt(dot(gradients[j], gradients[j]));
      scale[j] = Math.min(Math.sqrt(spread / slope), Math.sqrt(varianceLimit) * spread);
      if (!(scale[j] > 0 && scale[j] < 1e100)) {
        scale[j] = previous.scale(j);
        usable = false;
      }
      for (int p = 0; p < weights.length; p++) {
        positions[j][p] /= scale[j];
        gradients[j][p] *= scale[j];
      }
    }
    double[][] basis = usable ? basis(rng) : new double[0][];
    if (basis.length == 0) {
      return Fitted.alike(Metric.diagonal(location, scale));
    }
    try {
      return withDirections(location, scale, basis, gradientWork);
    } catch (MaxCountExceededException noSpectrum) {
      return Fitted.alike(Metric.diagonal(location, scale));
    }
  }

  /** Centres and weights a row, so that products of rows are covariances. Returns its mean. */
  private double centre(double[] row) {
    double origin = row[0];
    double shift = 0;
    for (int p = 0; p < row.length; p++) {
      shift += weights[p] * (row[p] - origin);
    }
    for (int p = 0; p < row.length; p++) {
      row[p] = (row[p] - origin - shift) * Math.sqrt(weights[p]);
    }
    return origin + shift;
  }

  /** Orthonormal rows that span the directions worth fitting. */
  private double[][] basis(Rng rng) {
    int dimension = positions.length;
    int affordable = weights.length / DRAWS_PER_DIRECTION;
    if (dimension <= Math.min(DENSE_LIMIT, affordable)) {
      double[][] identity = new double[dimension][dimension];
      for (int j = 0; j < dimension; j++) {
        identity[j][j] = 1;
      }
      return identity;
    }
    int count = Math.min(SEARCHED, affordable / 2);
    if (count == 0) {
      return new double[0][];
    }
    double[][] rows =
        Stream.of(leading(gradients, count, rng), leading(positions, count, rng))
            .flatMap(Arrays::stream)
            .toArray(double[][]::new);
    Tables.orthonormalise(rows);
    return Arrays.stream(rows).filter(row -> dot(row, row) > 0.5).toArray(double[][]::new);
  }

  /** The directions in which a table's columns vary most, by subspace iteration. */
  private static double[][] leading(double[][] table, int count, Rng rng) {
    double[][] turned = transpose(table);
    double[][] rows = rng.normals(count, table.length);
    for (int step = 0; step < POWER_STEPS; step++) {
      rows = product(product(rows, table), turned);
      Tables.orthonormalise(rows);
    }
    return rows;
  }

  private Fitted withDirections(
      double[] location, double[] scale, double[][] basis, double gradientWork) {
    double[][] spread = covariance(product(basis, positions));
    Spectrum slopes = spectrum(covariance(product(basis, gradients)));
    // The solution S of S G S = X is G^(-1/2) (G^(1/2) X G^(1/2))^(1/2) G^(-1/2).
    double[][] root = slopes.map(value -> Math.sqrt(Math.max(value, RIDGE)));
    double[][] inverseRoot = slopes.map(value -> 1 / Math.sqrt(Math.max(value, RIDGE)));
    double[][] middle =
        spectrum(product(root, product(spread, root))).map(v -> Math.sqrt(Math.max(v, 0)));
    Spectrum fitted = spectrum(product(inverseRoot, product(middle, inverseRoot)));
    double[] variances = new double[basis.length];
    double[][] along = product(fitted.vectors(), spread);
    for (int i = 0; i < variances.length; i++) {
      double seen = dot(along[i], fitted.vectors()[i]);
      variances[i] = Math.max(RIDGE, Math.min(fitted.values()[i], varianceLimit * seen));
    }
    int[] kept = Economy.directions(variances, scale.length, gradientWork);
    double[][] directions = product(fitted.vectors(), basis);
    double[] factors = Arrays.stream(variances).map(Math::sqrt).toArray();
    double[][] keptDirections =
        Arrays.stream(kept).mapToObj(i -> directions[i]).toArray(double[][]::new);
    double[] keptFactors = Arrays.stream(kept).mapToDouble(i -> factors[i]).toArray();
    double[] widths =
        variances(positions, keptDirections, Arrays.stream(keptFactors).map(f -> 1 / f).toArray());
    double[] precisions = variances(gradients, keptDirections, keptFactors);
    double[] reach = Economy.reach(widths, precisions);
    double bend =
        IntStream.range(0, reach.length)
            .mapToDouble(j -> widths[j] * precisions[j] / square(dot(positions[j], gradients[j])))
            .max()
            .orElseThrow();
    return new Fitted(
        new Metric(location, scale, keptDirections, keptFactors, reach),
        new Metric(location, scale, directions, factors, Tables.ones(scale.length)),
        bend,
        (bend - EXPLAINED)
            * Economy.steps(widths, precisions, reach)
            * Economy.stepWork(gradientWork, scale.length, kept.length));
  }

  /** Of each row, after stretching the table along the directions. Uses up the table. */
  private static double[] variances(double[][] centred, double[][] directions, double[] factors) {
    if (factors.length > 0) {
      double[][] along = product(directions, centred);
      int n = centred[0].length;
      for (int i = 0; i < factors.length; i++) {
        double change = factors[i] - 1;
        along[i] = Arrays.stream(along[i]).map(value -> change * value).toArray();
      }
      Kernels.best()
          .multiplyAdd(transpose(directions), along, centred, centred.length, factors.length, n);
    }
    return Arrays.stream(centred).mapToDouble(row -> dot(row, row)).toArray();
  }

  private static double square(double value) {
    return value * value;
  }

  private static double[][] covariance(double[][] centred) {
    double[][] covariance = product(centred, transpose(centred));
    for (int i = 0; i < covariance.length; i++) {
      covariance[i][i] += RIDGE;
    }
    return covariance;
  }
}
