package dev.lowvar.sampler.independent;

import dev.lowvar.proposal.Rows;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A constant plus a weighted sum of some coordinates. */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
record Form(double constant, int[] coordinates, double[] slopes) implements Serializable {
  static final Form ONE = of(1, new double[0]);

  /** Keeps the slopes that are not 0, so that a function of few coordinates costs little. */
  static Form of(double constant, double[] slopes) {
    int[] used = IntStream.range(0, slopes.length).filter(j -> slopes[j] != 0).toArray();
    return new Form(constant, used, Arrays.stream(used).mapToDouble(j -> slopes[j]).toArray());
  }

  static Form coordinate(int j) {
    return new Form(0, new int[] {j}, new double[] {1});
  }

  /** shift + factor * this. */
  Form mapped(double shift, double factor) {
    return new Form(
        shift + factor * constant,
        coordinates,
        Arrays.stream(slopes).map(s -> factor * s).toArray());
  }

  double[] values(double[][] points, int n) {
    double[] values = new double[n];
    Arrays.fill(values, constant);
    for (int i = 0; i < slopes.length; i++) {
      Rows.addScaled(values, slopes[i], points[coordinates[i]], n);
    }
    return values;
  }

  double mean(Law law) {
    double mean = constant;
    for (int i = 0; i < slopes.length; i++) {
      mean += slopes[i] * law.mean()[coordinates[i]];
    }
    return mean;
  }

  double covariance(Form other, Law law) {
    if (slopes.length == 0 || other.slopes.length == 0) {
      return 0;
    }
    return Rows.dot(loadings(law), other.loadings(law), law.mean().length);
  }

  /** Its slopes in uncorrelated coordinates of unit variance. */
  private double[] loadings(Law law) {
    double[] loadings = new double[law.mean().length];
    for (int i = 0; i < slopes.length; i++) {
      int j = coordinates[i];
      Rows.addScaled(loadings, slopes[i], law.root()[j], j + 1);
    }
    return loadings;
  }

  /**
   * A distribution of the coordinates, known by its first two moments.
   *
   * @param root the lower Cholesky factor of its covariance
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
  record Law(double[] mean, double[][] root) {}
}
