package dev.lowvar.model;

import dev.lowvar.data.Field;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;

/** Reads the means and covariances of normal distributions. In one dimension each may be bare. */
final class Normals {
  static final Map<String, Object> VECTOR = listOf(Map.of("type", "number"));
  static final Map<String, Object> MATRIX = listOf(VECTOR);

  private static final int MOST_DIMENSIONS = 2000;
  private static final double ASYMMETRY = 1e-8;

  private Normals() {}

  static Map<String, Object> listOf(Map<String, Object> items) {
    return Map.of("type", "array", "items", items);
  }

  static double[] mean(Field field) {
    double[] mean = numbers(field);
    if (mean.length < 1 || mean.length > MOST_DIMENSIONS) {
      throw field.invalid("A mean must have from 1 to " + MOST_DIMENSIONS + " elements.");
    }
    return mean;
  }

  /** The lower Cholesky factor of a covariance, row-major; of the identity if it is absent. */
  static double[] factor(Field field, int size) {
    if (!field.isPresent()) {
      return CommonOps_DDRM.identity(size).data;
    }
    List<Field> rows = field.json().isNumber() ? List.of(field) : field.elements();
    double[][] entries = rows.stream().map(Normals::numbers).toArray(double[][]::new);
    if (rows.size() != size || !List.of(entries).stream().allMatch(row -> row.length == size)) {
      throw field.invalid(
          "The covariance must be %s rows of %s numbers, to match the mean.".formatted(size, size));
    }
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        double scale = Math.sqrt(Math.abs(entries[i][i])) * Math.sqrt(Math.abs(entries[j][j]));
        if (Math.abs(entries[i][j] - entries[j][i]) > ASYMMETRY * scale) {
          throw field.invalid(
              "The covariance must be symmetric, but [%s,%s] differs from [%s,%s]."
                  .formatted(i + 1, j + 1, j + 1, i + 1));
        }
      }
    }
    var cholesky = DecompositionFactory_DDRM.chol(size, true);
    if (!cholesky.decompose(new DMatrixRMaj(entries))) {
      throw field.invalid(
          "The covariance must be positive definite: variances above 0, and no combination of the"
              + " coordinates with a variance of 0 or less.");
    }
    return cholesky.getT(new DMatrixRMaj(size, size)).data;
  }

  private static double[] numbers(Field field) {
    return field.json().isNumber() ? new double[] {field.number()} : field.numbers();
  }
}
