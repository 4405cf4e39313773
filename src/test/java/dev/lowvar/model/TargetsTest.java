package dev.lowvar.model;

import static dev.lowvar.model.Requests.compile;
import static dev.lowvar.model.Requests.logDensity;
import static dev.lowvar.model.Requests.request;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.data.Field;
import dev.lowvar.data.InvalidInput;
import dev.lowvar.target.Target;
import java.util.List;
import org.apache.commons.math3.distribution.MultivariateNormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TargetsTest {
  private static Evaluation evaluate(String json) {
    return Evaluation.of(request(json), Datasets.NONE, () -> {});
  }

  @Test
  void everyExampleCompilesToAFiniteDensity() {
    for (BuiltIn model : BuiltIns.all()) {
      Target target = Targets.compile(Field.root(model.example()), Datasets.NONE, 1, () -> {});
      assertThat(logDensity(target, new double[target.dimension()])).as(model.name()).isFinite();
    }
  }

  @Test
  void theThreeFormsAgree() {
    double expected = -Math.log(2 * Math.sqrt(2 * Math.PI)) - 0.5;
    for (String target :
        List.of(
            "'model': 'gaussian', 'options': {'mean': [1], 'covariance': [[4]]}",
            "'logDensity': 'normal_lpdf(x | m, 2)', 'parameters': {'x': {'size': 1}}, 'data': {'m': 1}",
            "'stan': 'parameters { vector[1] x; } model { x ~ normal(1, 2); }'")) {
      Evaluation found = evaluate("{'target': {" + target + "}, 'points': [{'x': [3]}]}");
      assertThat(found.parameters()).containsExactly("x[1]");
      assertThat(found.values().get(0).logDensity()).isCloseTo(expected, within(1e-12));
      assertThat(found.values().get(0).gradient().get(0)).isCloseTo(-0.5, within(1e-12));
    }
  }

  @Test
  void gradientsFollowTheNamesAndLeaveOutTheJacobian() {
    String target =
        "'target': {'stan': 'parameters { real<lower=0> s; matrix[2, 2] m; } model { target += log(s - 1) + 3 * m[1, 2]; }'}";
    Evaluation found =
        evaluate(
            "{%s, 'points': [{'s': 3, 'm': [[0, 1], [0, 0]]}, {'s': 1, 'm': [[0, 0], [0, 0]]}]}"
                .formatted(target));
    assertThat(found.parameters()).containsExactly("s", "m[1,1]", "m[1,2]", "m[2,1]", "m[2,2]");
    assertThat(found.values().get(0).gradient()).containsExactly(0.5, 0.0, 3.0, 0.0, 0.0);
    assertThat(found.values().get(1).logDensity()).isNull();
    assertThat(evaluate("{" + target + "}").values()).isEmpty();
  }

  @Test
  void aMixtureIsTheWeightedSumOfItsNormals() {
    Target mixture =
        compile(
            "{'target': {'model': 'gaussian-mixture', 'options': {'weights': [3, 7], 'means': [[-2, 0], [2, 1]], 'covariances': [[[1, 0.5], [0.5, 1]], [[0.5, -0.2], [-0.2, 2]]]}}}");
    double[] x = {0.3, 1.4};
    double first = density(x, new double[] {-2, 0}, new double[][] {{1, 0.5}, {0.5, 1}});
    double second = density(x, new double[] {2, 1}, new double[][] {{0.5, -0.2}, {-0.2, 2}});
    assertThat(logDensity(mixture, x))
        .isCloseTo(Math.log(0.3 * first + 0.7 * second), within(1e-12));
    assertThat(mixture.evidenceObstacle()).isEmpty();
    Target bare =
        compile("{'target': {'model': 'gaussian-mixture', 'options': {'means': [-1, 1]}}}");
    assertThat(logDensity(bare, 0)).isCloseTo(-0.5 * Math.log(2 * Math.PI * Math.E), within(1e-12));
  }

  private static double density(double[] x, double[] mean, double[][] covariance) {
    return new MultivariateNormalDistribution(mean, covariance).density(x);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          null | /target | is missing
          {} | /target | has none
          {'stan': '', 'model': 'gaussian'} | /target | 'model' and 'stan'
          {'stan': '', 'options': {'g': 1}} | /target/options | only with 'model'
          {'modle': 'gaussian'} | /target/modle | Did you mean 'model'
          {'model': 'gausian'} | /target/model | Did you mean 'gaussian'
          {'model': 'gaussian', 'dataset': 'x'} | /target/dataset | no dataset 'x'
          {'model': 'logistic-regression'} | /target/options/response | needs columns
          {'model': 'gaussian'} | /target/options/mean | is missing
          {'model': 'gaussian', 'options': {'mean': [0, 0], 'covariance': [[1]]}} | /target/options/covariance | 2 rows
          {'model': 'gaussian', 'options': {'mean': [0, 0], 'covariance': [[1, 1], [0, 1]]}} | /target/options/covariance | symmetric
          {'model': 'gaussian', 'options': {'mean': [0, 0], 'covariance': [[1, 1], [1, 1]]}} | /target/options/covariance | positive definite
          {'model': 'gaussian-mixture', 'options': {'means': [[0], [0, 1]]}} | /target/options/means/1 | first has 1
          {'model': 'gaussian-mixture', 'options': {'means': [0, 1], 'weights': [1]}} | /target/options/weights | 1 weights for 2
          """)
  void pointsAtWhatIsWrong(String target, String pointer, String message) {
    assertThatThrownBy(() -> compile("{'target': " + target + "}"))
        .hasMessageContaining(message)
        .isInstanceOfSatisfying(
            InvalidInput.class, e -> assertThat(e.faults().get(0).pointer()).isEqualTo(pointer));
  }
}
