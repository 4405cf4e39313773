package dev.lowvar.model;

import dev.lowvar.data.Field;
import dev.lowvar.data.Places;

/** The centred cross-products X'X of a design, for the priors that need it to have full rank. */
final class Gram {
  /** A column with less than this share of its variance left by earlier ones depends on them. */
  private static final double DEPENDENT = 1e-11;

  /** Multiply-adds: a few seconds' worth. */
  private static final double MOST_WORK = 4e9;

  private Gram() {}

  /**
   * The lower Cholesky factor. It is computed here because a library's does not say which column
   * failed.
   *
   * @param prior the option that needs it, to be blamed
   */
  static double[][] factor(Design design, Field prior) {
    int width = design.width;
    if (design.height <= width) {
      throw prior.invalid(
          "This prior needs at least as many rows as coefficients, but there are %s for %s. Use a numeric 'priorScale' alone."
              .formatted(design.height, width + 1));
    }
    if (0.5 * design.height * width * width > MOST_WORK) {
      throw prior.invalid(
          "There are too many predictors for this prior. Use a numeric 'priorScale' alone.");
    }
    double[][] factor = crossProducts(design);
    for (int j = 0; j < width; j++) {
      double whole = factor[j][j];
      for (int k = 0; k <= j; k++) {
        double rest = factor[j][k];
        for (int m = 0; m < k; m++) {
          rest -= factor[j][m] * factor[k][m];
        }
        if (k == j && !(rest > DEPENDENT * whole)) {
          throw prior.invalid(
              "%s is a linear combination of the predictors before it, so under this prior the posterior is improper. Leave it out of 'predictors'."
                  .formatted(Places.quote(design.labels.get(j))));
        }
        factor[j][k] = k == j ? Math.sqrt(rest) : rest / factor[k][k];
      }
    }
    return factor;
  }

  private static double[][] crossProducts(Design design) {
    int width = design.width;
    double[] mean = new double[width];
    for (int i = 0; i < design.matrix.length; i++) {
      mean[i % width] += design.matrix[i] / design.height;
    }
    double[][] lower = new double[width][width];
    double[] row = new double[width];
    for (int i = 0; i < design.height; i++) {
      for (int j = 0; j < width; j++) {
        row[j] = design.matrix[i * width + j] - mean[j];
        for (int k = 0; k <= j; k++) {
          lower[j][k] += row[j] * row[k];
        }
      }
    }
    return lower;
  }
}
