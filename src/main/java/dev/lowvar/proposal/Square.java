package dev.lowvar.proposal;

import dev.lowvar.numeric.Kernels;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/** Square matrices held as rows, which is how the kernels take them. */
public final class Square {
  private Square() {}

  /** The lower Cholesky factor of the lower triangle; empty unless finite and positive definite. */
  public static Optional<double[][]> cholesky(double[][] matrix) {
    DMatrixRMaj factor = new DMatrixRMaj(transpose(matrix));
    boolean valid =
        new CholeskyDecompositionInner_DDRM(true).decompose(factor)
            && Arrays.stream(factor.data).allMatch(Double::isFinite);
    return valid ? Optional.of(factor.get2DData()) : Optional.empty();
  }

  public static double[][] invertLower(double[][] lower) {
    DMatrixRMaj inverse = new DMatrixRMaj(lower);
    TriangularSolver_DDRM.invertLower(inverse.data, lower.length);
    return inverse.get2DData();
  }

  /** Empty unless the matrix is positive definite. */
  public static Optional<double[][]> invertSymmetric(double[][] matrix) {
    return cholesky(matrix).map(Square::invertLower).map(root -> times(transpose(root), root));
  }

  public static double[][] times(double[][] a, double[][] b) {
    double[][] product = new double[a.length][a.length];
    Kernels.best().multiplyAdd(a, b, product, a.length, a.length, a.length);
    return product;
  }

  public static double[] times(double[][] matrix, double[] vector) {
    double[] product = new double[matrix.length];
    Arrays.setAll(product, i -> Rows.dot(matrix[i], vector, vector.length));
    return product;
  }

  public static double[][] transpose(double[][] matrix) {
    return Rows.transpose(matrix, matrix.length);
  }

  /** factor * (matrix + its transpose) / 2 + ridge * I. */
  public static double[][] symmetric(double[][] matrix, double factor, double ridge) {
    double[][] result = new double[matrix.length][matrix.length];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < matrix.length; j++) {
        result[i][j] = factor * (matrix[i][j] + matrix[j][i]) / 2;
      }
      result[i][i] += ridge;
    }
    return result;
  }
}
