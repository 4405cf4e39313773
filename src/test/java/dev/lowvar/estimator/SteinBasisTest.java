package dev.lowvar.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.proposal.Rows;
import dev.lowvar.testing.Known;
import org.junit.jupiter.api.Test;

class SteinBasisTest {
  /** By the trapezium rule, which converges geometrically on a smooth density that fades out. */
  @Test
  void everyFunctionHasMeanZeroUnderASkewedDensity() {
    Known target = Known.skewed(2, 4);
    int side = 200;
    int n = side * side;
    double step = 0.125;
    double[][] x = new double[2][n];
    double[][] score = new double[2][n];
    double[] weights = new double[n];
    for (int p = 0; p < n; p++) {
      int column = p / side;
      double[] point = {-16 + step * column, -16 + step * (p % side)};
      double[] gradient = new double[2];
      weights[p] = step * step * Math.exp(target.density().at(point, gradient));
      for (int j = 0; j < 2; j++) {
        x[j][p] = point[j];
        score[j][p] = gradient[j];
      }
    }
    SteinBasis basis = new SteinBasis(2, 4);
    double[][] table = basis.productTable();
    basis.addProducts(x, score, weights, n, table);
    double[][] values = new double[basis.size()][n];
    basis.evaluate(x, score, n, values);
    assertThat(basis.size()).isEqualTo(14);
    double[][] squares = Rows.products(values, values, weights, n);
    for (int i = 0; i < basis.size(); i++) {
      assertThat(basis.sums(table)[i]).isCloseTo(0, within(1e-9));
      assertThat(Rows.dot(values[i], weights, n)).isCloseTo(0, within(1e-9));
      assertThat(squares[i][i]).isGreaterThan(1);
    }
  }
}
