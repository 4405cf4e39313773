package dev.lowvar.proposal;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.numeric.Kernels;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.math3.special.Gamma;

/**
 * One term of a {@link Proposal}.
 *
 * @param freedom a Student-t's degrees of freedom, or {@link #GAUSSIAN}
 */
public record Component(double weight, Affine shape, int freedom) implements Serializable {
  public static final int GAUSSIAN = 0;

  public Component weighted(double newWeight) {
    return new Component(newWeight, shape, freedom);
  }

  /**
   * Makes n points from standard normals: a row for each coordinate, then each degree of freedom.
   */
  void draw(double[][] normals, double[][] position, int n) {
    int d = shape.dimension();
    if (freedom == GAUSSIAN) {
      shape.forward(normals, position, n);
      return;
    }
    double[] stretch = Rows.squaredLengths(Arrays.copyOfRange(normals, d, d + freedom), n);
    for (int p = 0; p < n; p++) {
      stretch[p] = Math.sqrt(freedom / stretch[p]);
    }
    double[][] z = new double[d][n];
    for (int j = 0; j < d; j++) {
      double[] from = normals[j];
      double[] to = z[j];
      for (int p = 0; p < n; p++) {
        to[p] = from[p] * stretch[p];
      }
    }
    shape.forward(z, position, n);
  }

  /** The log of weight times density, at points with these squared whitened lengths. */
  double[] logTerm(double[] squaredLengths) {
    int n = squaredLengths.length;
    double constant = Elementary.log(weight) - shape.logDeterminant() + logNormaliser();
    double[] terms = squaredLengths.clone();
    double slope = -0.5;
    if (freedom != GAUSSIAN) {
      for (int p = 0; p < n; p++) {
        terms[p] = 1 + terms[p] / freedom;
      }
      Kernels.best().log(terms, terms, n);
      slope *= freedom + shape.dimension();
    }
    for (int p = 0; p < n; p++) {
      terms[p] = constant + slope * terms[p];
    }
    return terms;
  }

  private double logNormaliser() {
    int d = shape.dimension();
    if (freedom == GAUSSIAN) {
      return -0.5 * d * Elementary.log(2 * Math.PI);
    }
    return Gamma.logGamma((freedom + d) / 2.0)
        - Gamma.logGamma(freedom / 2.0)
        - 0.5 * d * Elementary.log(freedom * Math.PI);
  }
}
