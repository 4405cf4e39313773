package dev.lowvar.sampler.metropolis.control;

import dev.lowvar.proposal.Affine;
import dev.lowvar.sampler.metropolis.chain.Path;
import dev.lowvar.sampler.metropolis.control.RobbinsMonro.Gains;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The chains' first two moments by the recursion of Example 4, in preconditioned coordinates.
 *
 * <p>A preconditioner is often better than a short run can tell. So the moments are kept for
 * several batches of chains, whose disagreement measures the noise, and each kind of departure from
 * the standard Gaussian is shrunk by its noise in the manner of James and Stein.
 */
final class Moments implements Serializable {
  private static final int LARGEST_DENSE = 100;
  private static final int MOST_BATCHES = 8;

  private final int dimension;
  private final boolean dense;
  private final List<RobbinsMonro> batches = new ArrayList<>();

  /** Holds the means, then the squares, then if wanted the products below the diagonal. */
  Moments(int dimension, int chains, boolean correlations) {
    this.dimension = dimension;
    dense = correlations && dimension <= LARGEST_DENSE;
    double[] zero = new double[2 * dimension + (dense ? dimension * (dimension - 1) / 2 : 0)];
    for (int b = 0; b < Math.min(chains, MOST_BATCHES); b++) {
      batches.add(new RobbinsMonro(zero, Gains.MEAN, Double.POSITIVE_INFINITY, 0));
    }
  }

  /** The geometric mean of a map's scales. */
  static double spread(Affine fit) {
    return StrictMath.exp(fit.logDeterminant() / fit.dimension());
  }

  void add(List<Path> paths) {
    for (int b = 0; b < batches.size(); b++) {
      double[] theta = batches.get(b).value();
      double[] field = new double[theta.length];
      int count = 0;
      for (int r = b; r < paths.size(); r += batches.size(), count++) {
        accumulate(paths.get(r).end(), field);
      }
      for (int i = 0; i < field.length; i++) {
        field[i] = field[i] / count - theta[i];
      }
      batches.get(b).update(field);
    }
  }

  /** The shrunken mean and covariance; the identity if the chains have not moved. */
  Affine fit() {
    double[] mean = array(dimension, j -> mean(column(j)));
    double[] sd = array(dimension, j -> Math.sqrt(mean(products(dimension + j, j, j, mean))));
    if (!Arrays.stream(sd).allMatch(s -> s > 0 && Double.isFinite(s))) {
      return Affine.diagonal(new double[dimension], array(dimension, j -> 1));
    }
    double[][] shifts = new double[dimension][];
    Arrays.setAll(shifts, j -> Arrays.stream(column(j)).map(m -> m / sd[j]).toArray());
    double[] shift = shrunk(shifts);
    double[] location = array(dimension, j -> shift[j] * sd[j]);
    double[] scale = scales(mean, sd);
    return dense ? correlated(location, scale, mean, sd) : Affine.diagonal(location, scale);
  }

  /** The overall scale and the ratios between scales are shrunk apart, as logarithms. */
  private double[] scales(double[] mean, double[] sd) {
    double[][] logs = new double[dimension][];
    for (int j = 0; j < dimension; j++) {
      double s = sd[j];
      double[] variances = products(dimension + j, j, j, mean);
      logs[j] = array(variances.length, b -> StrictMath.log(s) + (variances[b] / (s * s) - 1) / 2);
    }
    double[] overall = array(batches.size(), b -> mean(array(dimension, j -> logs[j][b])));
    for (double[] log : logs) {
      Arrays.setAll(log, b -> log[b] - overall[b]);
    }
    double common = shrunk(new double[][] {overall})[0];
    return Arrays.stream(shrunk(logs)).map(ratio -> StrictMath.exp(common + ratio)).toArray();
  }

  private Affine correlated(double[] location, double[] scale, double[] mean, double[] sd) {
    double[][] raw = new double[dimension * (dimension - 1) / 2][];
    for (int j = 0, i = 0; j < dimension; j++) {
      for (int k = 0; k < j; k++, i++) {
        double unit = sd[j] * sd[k];
        raw[i] =
            Arrays.stream(products(2 * dimension + i, j, k, mean)).map(c -> c / unit).toArray();
      }
    }
    double[] correlation = shrunk(raw);
    if (Arrays.stream(correlation).allMatch(c -> c == 0)) {
      return Affine.diagonal(location, scale);
    }
    double[][] covariance = new double[dimension][dimension];
    for (int j = 0, i = 0; j < dimension; j++) {
      covariance[j][j] = scale[j] * scale[j];
      for (int k = 0; k < j; k++, i++) {
        covariance[j][k] = correlation[i] * scale[j] * scale[k];
      }
    }
    return Affine.ofCovariance(location, covariance).orElse(Affine.diagonal(location, scale));
  }

  /** The rows' means over the batches, shrunk together towards 0 by twice their noise. */
  private static double[] shrunk(double[][] rows) {
    double[] means = array(rows.length, i -> mean(rows[i]));
    double signal = 0;
    double noise = 0;
    for (int i = 0; i < rows.length; i++) {
      signal += means[i] * means[i];
      for (double value : rows[i]) {
        noise += (value - means[i]) * (value - means[i]) / (rows[i].length * (rows[i].length - 1));
      }
    }
    double kept = signal > 2 * noise ? 1 - 2 * noise / signal : 0;
    return array(means.length, i -> kept * means[i]);
  }

  /** Each batch's covariance of coordinates j and k about the common mean. */
  private double[] products(int index, int j, int k, double[] mean) {
    return array(
        batches.size(),
        b -> {
          double[] theta = batches.get(b).value();
          return theta[index] - mean[j] * theta[k] - mean[k] * theta[j] + mean[j] * mean[k];
        });
  }

  private void accumulate(double[] x, double[] sums) {
    for (int j = 0, i = 2 * dimension; j < dimension; j++) {
      sums[j] += x[j];
      sums[dimension + j] += x[j] * x[j];
      for (int k = 0; dense && k < j; k++) {
        sums[i++] += x[j] * x[k];
      }
    }
  }

  private double[] column(int index) {
    return array(batches.size(), b -> batches.get(b).value()[index]);
  }

  private static double mean(double[] values) {
    return Arrays.stream(values).reduce(0, Double::sum) / values.length;
  }

  private static double[] array(int length, IntToDoubleFunction entry) {
    return IntStream.range(0, length).mapToDouble(entry).toArray();
  }
}
