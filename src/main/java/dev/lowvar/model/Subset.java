package dev.lowvar.model;

import static org.apache.commons.math3.util.MathArrays.linearCombination;

import dev.lowvar.data.Field;
import dev.lowvar.data.Places;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/**
 * The least-squares fit of a response on some of a design's columns.
 *
 * @param explained the sum of squares that the columns explain
 * @param residual the sum of squares that they leave
 */
record Subset(List<Integer> columns, double explained, double residual) {
  /** A column with less than this share of its sum of squares left by others depends on them. */
  static final double DEPENDENT = 1e-20;

  /** Every subset, the empty one first. There must be more rows than columns. */
  static List<Subset> all(Design design, double[] response, Field blamed) {
    double[][] columns = compressed(design, response);
    double[] whole =
        Stream.of(columns).mapToDouble(column -> linearCombination(column, column)).toArray();
    List<Subset> all = new ArrayList<>();
    new Subset(List.of(), 0, whole[design.width]).extend(columns, all);
    for (int j = 0; j < design.width; j++) {
      if (!(columns[j][j] * columns[j][j] > DEPENDENT * whole[j])) {
        throw blamed.invalid(
            "%s is a linear combination of the predictors before it, so the g-prior does not exist. Leave it out of 'predictors'."
                .formatted(Places.quote(design.labels.get(j))));
      }
    }
    return all;
  }

  /** The columns of R in [X y] = QR: as good as the data for least squares, and far shorter. */
  private static double[][] compressed(Design design, double[] response) {
    int width = design.width + 1;
    DMatrixRMaj joined = new DMatrixRMaj(design.height, width);
    for (int i = 0; i < design.height; i++) {
      System.arraycopy(design.matrix, i * design.width, joined.data, i * width, design.width);
      joined.set(i, design.width, response[i]);
    }
    var qr = DecompositionFactory_DDRM.qr(design.height, width);
    qr.decompose(joined);
    DMatrixRMaj r = qr.getR(null, true);
    double[][] columns = new double[width][width];
    for (int j = 0; j < width; j++) {
      for (int i = 0; i <= j; i++) {
        columns[j][i] = r.get(i, j);
      }
    }
    return columns;
  }

  /**
   * Adds this subset and all that add later columns to it, by modified Gram-Schmidt.
   *
   * @param left what this subset leaves of each later column and, last, of the response
   */
  private void extend(double[][] left, List<Subset> all) {
    all.add(this);
    int last = left.length - 1;
    for (int j = columns.isEmpty() ? 0 : columns.get(columns.size() - 1) + 1; j < last; j++) {
      double squares = linearCombination(left[j], left[j]);
      double[][] next = new double[left.length][left.length];
      for (int k = j + 1; k <= last; k++) {
        double slope = linearCombination(left[j], left[k]) / squares;
        for (int i = 0; i <= last; i++) {
          next[k][i] = left[k][i] - slope * left[j][i];
        }
      }
      double product = linearCombination(left[j], left[last]);
      new Subset(
              Stream.concat(columns.stream(), Stream.of(j)).toList(),
              explained + product / squares * product,
              linearCombination(next[last], next[last]))
          .extend(next, all);
    }
  }
}
