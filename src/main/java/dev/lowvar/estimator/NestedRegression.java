package dev.lowvar.estimator;

import dev.lowvar.proposal.Rows;
import java.util.Arrays;

/**
 * Least squares on every leading part of a list of regressors, from one Cholesky factor. A
 * regressor that the earlier ones all but span is left out, which a library's factorisation would
 * not do.
 */
public final class NestedRegression {
  private static final double COLLINEAR = 1e-11;

  private final double[][] factor;
  private final int size;

  /** Overwrites the lower triangle of the first {@code size} rows of cross products. */
  public NestedRegression(double[][] products, int size) {
    factor = products;
    this.size = size;
    for (int i = 0; i < size; i++) {
      double[] row = factor[i];
      solveForward(row, i);
      double rest = row[i] - Rows.dot(row, row, i);
      if (rest > COLLINEAR * row[i] && Double.isFinite(rest)) {
        row[i] = Math.sqrt(rest);
      } else {
        Arrays.fill(row, 0, i + 1, 0);
      }
    }
  }

  /** Turns a response's cross products into its effects: their squares are what each explains. */
  public void toEffects(double[] products) {
    solveForward(products, size);
  }

  /** The coefficients of the fit on the first {@code count} regressors. */
  public double[] coefficients(double[] effects, int count) {
    double[] coefficients = Arrays.copyOf(effects, count);
    for (int i = count - 1; i >= 0; i--) {
      coefficients[i] = factor[i][i] == 0 ? 0 : coefficients[i] / factor[i][i];
      Rows.addScaled(coefficients, -coefficients[i], factor[i], i);
    }
    return coefficients;
  }

  private void solveForward(double[] row, int count) {
    for (int j = 0; j < count; j++) {
      row[j] = factor[j][j] == 0 ? 0 : (row[j] - Rows.dot(row, factor[j], j)) / factor[j][j];
    }
  }
}
