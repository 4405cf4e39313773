package dev.lowvar.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Quantity;
import dev.lowvar.target.Target;
import dev.lowvar.target.Want;
import java.util.Arrays;
import org.apache.commons.math3.distribution.MultivariateNormalDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;

class GpRegressionTest {
  private static final double[] A = {0, 1, 2.5, 3, 4.5};
  private static final double[] B = {1, -1, 0.5, 2, 0};
  private static final double[] Y = {10.3, 11.1, 9.8, 8.9, 9.5};

  @Test
  void hasTheDensityOfASharedLengthOnStandardisedData() {
    double[] point = {-1, 0.4, 0.7};
    double[][] covariance =
        covariance(StatUtils.normalize(A), StatUtils.normalize(B), -1, 0.4, 0.7, 0.7);
    double expected =
        logNormal(StatUtils.normalize(Y), covariance) - 2.5 * Math.log(StatUtils.variance(Y));
    for (double value : point) {
      expected += new NormalDistribution(0, Math.sqrt(10)).logDensity(value);
    }
    assertDensity(compile("{}"), point, expected);
  }

  @Test
  void hasTheDensityOfALengthForEachInputUnderTheSoftplusPrior() {
    Target target =
        compile(
            "{'lengthScales': 'per-input', 'prior': 'softplus-normal', 'priorScale': 1, 'signalVariance': 50, 'standardize': false}");
    double[] point = {-1, 0.7, -0.3};
    NormalDistribution standard = new NormalDistribution();
    double expected =
        logNormal(Y, covariance(A, B, -1, Math.log(50), 0.7, -0.3)) + standard.logDensity(-1);
    for (int j = 1; j < 3; j++) {
      double v = Math.exp(point[j]);
      expected +=
          standard.logDensity(Math.log(Math.expm1(v))) + Math.log(v * Math.exp(v) / Math.expm1(v));
    }
    assertDensity(target, point, expected);
    assertThat(target.quantities()).contains(new Quantity("squared_length[2]", "b", false));
    assertThat(Requests.quantities(target, point).get("signal_variance"))
        .isCloseTo(50, within(1e-9));
  }

  /** Within 4 errors on 4,000 draws: a false alarm has probability 1e-4. */
  @Test
  void predictsFromTheConditionalNormal() {
    Target target = compile("{'standardize': false, 'predict': [{'a': 2, 'b': 0}]}");
    Batch batch = target.batch(4000);
    for (int p = 0; p < batch.size; p++) {
      batch.setPoint(p, new double[] {-1, 3, 1.5});
      batch.seed[p] = p;
    }
    target.evaluator(() -> {}).evaluate(batch, Want.QUANTITIES);
    double[] draws = batch.quantities[batch.quantities.length - 1];
    var joint = MatrixUtils.createRealMatrix(covariance(with(A, 2), with(B, 0), -1, 3, 1.5, 1.5));
    var cross = joint.getColumnVector(5).getSubVector(0, 5);
    var weights = MatrixUtils.inverse(joint.getSubMatrix(0, 4, 0, 4)).operate(cross);
    double variance = Math.exp(3) - weights.dotProduct(cross);
    assertThat(StatUtils.mean(draws))
        .isCloseTo(
            weights.dotProduct(MatrixUtils.createRealVector(Y)),
            within(4 * Math.sqrt(variance / 4000)));
    assertThat(StatUtils.variance(draws) / variance)
        .isCloseTo(1, within(4 * Math.sqrt(2.0 / 4000)));
  }

  @Test
  void needsAPredictor() {
    assertThatThrownBy(() -> compile("{'predictors': []}"))
        .isInstanceOf(InvalidInput.class)
        .hasMessageContaining("needs a predictor");
  }

  private static void assertDensity(Target target, double[] point, double expected) {
    Batch batch = target.batch(1 + 2 * point.length);
    for (int p = 0; p < batch.size; p++) {
      batch.setPoint(p, point);
      batch.position[Math.max(0, p - 1) / 2][p] += p == 0 ? 0 : p % 2 == 1 ? 1e-5 : -1e-5;
    }
    target.evaluator(() -> {}).evaluate(batch, Want.DENSITY_AND_GRADIENT);
    assertThat(batch.logDensity[0]).isCloseTo(expected, within(1e-9));
    for (int j = 0; j < point.length; j++) {
      double slope = (batch.logDensity[2 * j + 1] - batch.logDensity[2 * j + 2]) / 2e-5;
      assertThat(batch.gradient[j][0]).isCloseTo(slope, within(1e-6));
    }
  }

  private static double[][] covariance(
      double[] a, double[] b, double noise, double signal, double first, double second) {
    double[][] covariance = new double[a.length][a.length];
    for (int i = 0; i < a.length; i++) {
      for (int j = 0; j < a.length; j++) {
        double distance =
            Math.pow(a[i] - a[j], 2) / Math.exp(first)
                + Math.pow(b[i] - b[j], 2) / Math.exp(second);
        covariance[i][j] = Math.exp(signal - distance / 2) + (i == j ? Math.exp(noise) : 0);
      }
    }
    return covariance;
  }

  private static double logNormal(double[] y, double[][] covariance) {
    return Math.log(
        new MultivariateNormalDistribution(new double[y.length], covariance).density(y));
  }

  private static double[] with(double[] values, double last) {
    double[] longer = Arrays.copyOf(values, values.length + 1);
    longer[values.length] = last;
    return longer;
  }

  private static Target compile(String options) {
    return Requests.compile(
        "{'target': {'model': 'gp-regression', 'data': {'a': %s, 'b': %s, 'y': %s}, 'options': %s}}"
            .formatted(Arrays.toString(A), Arrays.toString(B), Arrays.toString(Y), options));
  }
}
