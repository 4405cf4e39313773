package dev.lowvar.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.data.Column;
import dev.lowvar.data.file.Uploads;
import dev.lowvar.run.Result;
import dev.lowvar.testing.Needs;
import dev.lowvar.testing.Runs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.MultivariateNormalDistribution;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.junit.jupiter.api.Test;

/**
 * Whole runs against closed forms. From 16 replicates, an estimate is 6 errors out 1 time in
 * 40,000; 1e-9 allows for rounding where the estimator is exact.
 */
class LinearPosteriorTest {
  @Test
  void aFlatPriorGivesLeastSquaresInTheDatasOwnUnits() throws IOException {
    String csv = Files.readString(Needs.shared("data/airfoil.csv"));
    List<Column> columns = Uploads.read(csv).columns();
    double[] y = columns.get(5).values();
    double[][] x =
        IntStream.range(0, y.length)
            .mapToObj(i -> columns.stream().limit(5).mapToDouble(c -> c.values()[i]).toArray())
            .toArray(double[][]::new);
    OLSMultipleLinearRegression leastSquares = new OLSMultipleLinearRegression();
    leastSquares.newSampleData(y, x);
    double[] expected = leastSquares.estimateRegressionParameters();
    Result result =
        Runs.result(
            Requests.regression(
                "linear", csv, "'response': 'sound_pressure', 'priorScale': 'flat'"),
            "{}");
    for (int j = 0; j < expected.length; j++) {
      Result.Quantity found =
          Runs.quantity(result, j == 0 ? "raw_intercept" : "raw_beta[" + j + "]");
      assertThat(found.mean()).isCloseTo(expected[j], within(6 * found.mcse() + 1e-9));
    }
    assertThat(result.logEvidence()).isNull();
  }

  @Test
  void zellnersEvidenceIsTheMarginalNormalDensity() {
    double[] x = {-2, -1, 0, 3};
    double[] y = {0.5, 1, 2.5, 3};
    // With sigma = 1 and x centred, y has covariance I + 2^2 11' + xx' / (g x'x).
    double[][] covariance = new double[4][4];
    for (int i = 0; i < 4; i++) {
      for (int j = 0; j < 4; j++) {
        covariance[i][j] = (i == j ? 1 : 0) + 4 + 5 * x[i] * x[j] / 14;
      }
    }
    Result result =
        Runs.result(
            Requests.regression(
                "linear",
                "x,y\n8,0.5\n9,1\n10,2.5\n13,3\n",
                "'g': 0.2, 'noiseScale': 1, 'priorScale': 2"),
            "{}");
    assertThat(result.logEvidence().value())
        .isCloseTo(
            Math.log(new MultivariateNormalDistribution(new double[4], covariance).density(y)),
            within(6 * result.logEvidence().mcse() + 1e-9));
    Result.Quantity slope = Runs.quantity(result, "raw_beta[1]");
    assertThat(slope.mean()).isCloseTo(5.0 / 6 * 7 / 14, within(6 * slope.mcse() + 1e-9));
  }
}
