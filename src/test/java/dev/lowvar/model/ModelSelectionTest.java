package dev.lowvar.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.proposal.Rows;
import dev.lowvar.run.Result;
import dev.lowvar.testing.Runs;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.analysis.integration.IterativeLegendreGaussIntegrator;
import org.apache.commons.math3.distribution.MultivariateNormalDistribution;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelSelectionTest {
  private static final Map<String, double[]> COLUMNS =
      Map.of(
          "a", new double[] {1, 2, 3, 4, 5, 6, 7, 8},
          "b", new double[] {0.5, -1, 2, 0.3, -0.7, 1.1, 0, -2},
          "c", new double[] {3, 1, 4, 1, 5, 9, 2, 6});
  private static final double[] Y = {1.9, 0.2, 3.9, 2.4, 1.5, 4.6, 3.1, 2.5};
  private static final List<String> SUBSETS =
      List.of("a", "b", "c", "a + b", "a + c", "b + c", "a + b + c");

  /** Given g the response is normal with covariance sigma^2 I + g X (X'X)^-1 X'. */
  @Test
  void withKnownNoiseMatchesTheResponsesOwnDensity() {
    Result result = run("{'noiseScale': 0.8, 'intercept': false}");
    double total = Math.exp(figure(result, "log_marginal", "(none)"));
    for (String subset : SUBSETS) {
      RealMatrix x = MatrixUtils.createRealMatrix(design(subset));
      RealMatrix hat =
          x.multiply(MatrixUtils.inverse(x.transpose().multiply(x))).multiply(x.transpose());
      RealMatrix noise = MatrixUtils.createRealIdentityMatrix(8).scalarMultiply(0.64);
      // g = e^t has the logistic density in t.
      double marginal =
          new IterativeLegendreGaussIntegrator(32, 1e-7, 0)
              .integrate(
                  10_000,
                  t -> {
                    RealMatrix half =
                        noise.add(hat.scalarMultiply(Math.exp(t))).scalarMultiply(0.5);
                    var law =
                        new MultivariateNormalDistribution(
                            null, new double[8], half.add(half.transpose()).getData());
                    return law.density(Y) / (2 + 2 * Math.cosh(t));
                  },
                  -15,
                  17);
      assertThat(figure(result, "log_marginal", subset))
          .isCloseTo(Math.log(marginal), within(1e-6));
      total += marginal;
    }
    assertThat(figure(result, "probability", "a + b"))
        .isCloseTo(Math.exp(figure(result, "log_marginal", "a + b")) / total, within(1e-6));
    assertThat(result.logEvidence().value())
        .isCloseTo(Math.log(total / 8), within(6 * result.logEvidence().mcse()));
  }

  /** Liang, Paulo, Molina, Clyde and Berger (2008): the hyper-g Bayes factor with a = 4. */
  @Test
  void withUnknownNoiseMatchesTheHypergeometricBayesFactor() {
    Result result = run("{}");
    double withA = 0;
    double shrinkage = 0;
    for (String subset : SUBSETS) {
      OLSMultipleLinearRegression fit = new OLSMultipleLinearRegression();
      fit.newSampleData(Y, design(subset));
      int size = design(subset)[0].length;
      double series = hypergeometric(1, (size + 4) / 2.0, fit.calculateRSquared());
      assertThat(figure(result, "log_marginal", subset) - figure(result, "log_marginal", "(none)"))
          .isCloseTo(Math.log(2.0 / (size + 2) * series), within(1e-9));
      double probability = figure(result, "probability", subset);
      withA += subset.contains("a") ? probability : 0;
      shrinkage +=
          probability
              * 2
              / (size + 4)
              * hypergeometric(2, (size + 6) / 2.0, fit.calculateRSquared())
              / series;
    }
    assertThat(figure(result, "inclusion", "a")).isCloseTo(withA, within(1e-12));
    Result.Quantity sampled = Runs.quantity(result, "shrinkage");
    assertThat(sampled.mean())
        .isCloseTo(
            shrinkage + figure(result, "probability", "(none)") / 2, within(6 * sampled.mcse()));
    assertThat(result.logEvidence()).isNull();
    assertThat(result.verdict()).isEqualTo("reliable");
  }

  @Test
  void reportsTheMostProbableSubsetsFirst() {
    Result result = run("{'subsets': 2}");
    assertThat(
            result.quantities().stream()
                .filter(q -> q.name().startsWith("probability"))
                .map(Result.Quantity::label))
        .containsExactly("a + b", "a + b + c");
    assertThat(result.notes()).anyMatch(note -> note.contains("2 most probable of the 8"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{'a': [1, 2, 3, 5, 4], 'b': [2, 4, 6, 10, 8], 'y': [1, 3, 2, 5, 7]} | 'b' is a linear combination",
        "{'a': [1, 2, 3, 5], 'y': [3, 5, 7, 11]} | fit the response exactly",
        "{'a': [1, 2, 3, 5], 'y': [1, 1, 1, 1]} | fit the response exactly",
        "{'a': [1, 2, 3, 5], 'y': [1e200, 5, 7, 11]} | Rescale",
        "{'a': [1, 2], 'y': [3, 5]} | more rows",
        "{'y': [3, 5]} | 1 to 14 predictors"
      })
  void refusesDataThatHaveNoAnswer(String data, String complaint) {
    String request = "{'target': {'model': 'model-selection', 'data': %s}}".formatted(data);
    assertThatThrownBy(() -> Runs.plan(request.replace('\'', '"')))
        .isInstanceOf(InvalidInput.class)
        .hasMessageContaining(complaint);
  }

  /** 2F1((n - 1) / 2, b; c; x). */
  private static double hypergeometric(double b, double c, double x) {
    double sum = 0;
    double term = 1;
    for (int i = 0; term > 1e-16 * sum; i++) {
      sum += term;
      term *= (3.5 + i) * (b + i) / (c + i) / (i + 1) * x;
    }
    return sum;
  }

  private static double[][] design(String subset) {
    return Rows.transpose(
        Arrays.stream(subset.split(" \\+ ")).map(COLUMNS::get).toArray(double[][]::new), 8);
  }

  private static double figure(Result result, String name, String label) {
    return result.quantities().stream()
        .filter(q -> q.name().startsWith(name) && label.equals(q.label()))
        .findFirst()
        .orElseThrow()
        .mean();
  }

  private static Result run(String options) {
    Object[] parts = {
      Arrays.toString(COLUMNS.get("a")),
      Arrays.toString(COLUMNS.get("b")),
      Arrays.toString(COLUMNS.get("c")),
      Arrays.toString(Y),
      options
    };
    return Runs.result(
        "{'target': {'model': 'model-selection', 'data': {'a': %s, 'b': %s, 'c': %s, 'y': %s}, 'options': %s}}"
            .formatted(parts)
            .replace('\'', '"'));
  }
}
