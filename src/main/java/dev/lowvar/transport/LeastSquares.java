package dev.lowvar.transport;

import dev.lowvar.estimator.NestedRegression;
import dev.lowvar.proposal.Rows;
import java.util.Arrays;

/** A weighted regression on every leading part of a list of features. */
final class LeastSquares {
  /** Points are correlated and their errors long-tailed, so a coefficient is charged this many. */
  static final double POINTS_PER_COEFFICIENT = 4;

  private final NestedRegression regression;
  private final double[] effects;
  private final double total;
  private final int size;
  private final int points;

  LeastSquares(double[][] features, double[] response, double[] weights) {
    size = features.length;
    points = response.length;
    double[][] rows = Arrays.copyOf(features, size + 1);
    rows[size] = response;
    double[][] products = new double[size + 1][size + 1];
    Rows.addProducts(rows, rows, weights, points, products, true);
    effects = products[size];
    total = effects[size];
    regression = new NestedRegression(products, size);
    regression.toEffects(effects);
  }

  /** What a feature explains beyond those before it, over what chance would. */
  double evidence(int feature) {
    return effects[feature] * effects[feature] / (left(size) / points);
  }

  /** Of the first so many groups of features, chosen by generalised cross-validation. */
  double[] coefficients(int group) {
    int count = group;
    double least = Double.POSITIVE_INFINITY;
    for (int tried = group; tried <= size; tried += group) {
      double share = 1 - POINTS_PER_COEFFICIENT * tried / points;
      if (share > 0 && left(tried) / (share * share) < least) {
        least = left(tried) / (share * share);
        count = tried;
      }
    }
    return regression.coefficients(effects, count);
  }

  private double left(int count) {
    return Math.max(1e-14 * total, total - Rows.dot(effects, effects, count));
  }

  /** The fitted values. */
  static double[] combine(double[][] features, double[] coefficients) {
    double[] sum = new double[features[0].length];
    for (int f = 0; f < coefficients.length; f++) {
      Rows.addScaled(sum, coefficients[f], features[f], sum.length);
    }
    return sum;
  }
}
