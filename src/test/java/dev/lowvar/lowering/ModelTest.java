package dev.lowvar.lowering;

import static dev.lowvar.lowering.Programs.assertGradient;
import static dev.lowvar.lowering.Programs.density;
import static dev.lowvar.lowering.Programs.fault;
import static dev.lowvar.lowering.Programs.json;
import static dev.lowvar.lowering.Programs.quantities;
import static dev.lowvar.lowering.Programs.stan;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.data.Fault;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelTest {
  private static final String BERNOULLI =
      """
      data { int<lower=0> N; array[N] int<lower=0, upper=1> y; }
      parameters { real<lower=0, upper=1> p; }
      model { %s }""";
  private static final String TWO_IN_TEN = "{'N': 10.0, 'y': [1, 0, 0, 0, 0, 1, 0, 0, 0, 0]}";

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      value = {
        "y ~ bernoulli(p);",
        "target += bernoulli_lupmf(y | p);",
        "for (n in 1:N) y[n] ~ bernoulli(p);"
      })
  void constantsAndJacobiansGiveTheEvidence(String statement) {
    Model model = stan(BERNOULLI.formatted(statement), TWO_IN_TEN);
    double integral = 0;
    for (int i = -40; i <= 40; i++) {
      integral += 0.25 * Math.exp(density(model, 0.25 * i));
    }
    assertThat(integral).isCloseTo(1.0 / 495, within(1e-12));
    assertThat(model.evidenceObstacle()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '"',
      textBlock =
          """
          {'N': 1, 'y': []} ¦ /data/y ¦ declared with size 1, but the data has it with size 0
          {'N': 10.7, 'y': []} ¦ /data/N ¦ N is 10.7, but must be an integer
          {'N': 3000000000, 'y': []} ¦ /data/N ¦ out of range
          {'N': -1, 'y': []} ¦ /data/N ¦ N is -1, but is declared to be at least 0
          {'N': 2, 'y': [0, 2]} ¦ /data/y/1 ¦ y[2] is 2, but is declared to be at most 1
          {'N': 4, 'y': [0, 1, 0, null]} ¦ /data/y/3 ¦ y[4]
          {'N': 1, 'Y': [0], 'ys': [0]} ¦ /target/data/y ¦ no such variable
          """)
  void dataAreCheckedAgainstDeclarations(String data, String pointer, String message) {
    Fault fault = fault(() -> stan(BERNOULLI.formatted("y ~ bernoulli(p);"), data));
    assertThat(fault.pointer()).isEqualTo(pointer);
    assertThat(fault.message()).contains(message);
  }

  @Test
  void emptyDataLeaveThePrior() {
    String program =
        BERNOULLI.formatted("y ~ bernoulli(p);").replace("y; }", "y; matrix[N, 3] X; }");
    assertThat(density(stan(program, "{'N': 0, 'y': [], 'X': []}"), 0))
        .isCloseTo(Math.log(0.25), within(1e-15));
    assertThat(density(stan(program, "{'N': 0}"), 0)).isCloseTo(Math.log(0.25), within(1e-15));
  }

  @Test
  void structuredDataAreChecked() {
    Fault fault =
        fault(() -> stan("data { simplex[2] w; } parameters { real x; }", "{'w': [0.5, 0.6]}"));
    assertThat(fault.pointer()).isEqualTo("/data/w");
  }

  @Test
  void initRoundTripsThroughEveryKindOfConstraint() {
    Model model =
        stan(
            """
            parameters {
              real<lower=0> a; real<lower=-a, upper=a> b; vector<offset=b, multiplier=a>[2] c;
              array[2] vector<lower=[1, 2]'>[2] d; simplex[3] s; ordered[2] o; cov_matrix[2] S;
            }
            model { s ~ dirichlet([1, 2, 3]'); c ~ multi_normal(d[1] + o, S); }
            generated quantities { real twice = 2 * a; }""");
    double[] point =
        model.unconstrain(
            json(
                """
                {'a': 2, 'b': -1, 'c': [3, 4], 'd': [[2, 3], [4, 5]], 's': [0.333333, 0.333333, 0.333333],
                 'o': [-1, 1], 'S': [[2, 1], [1, 3]], 'twice': 4}"""));
    double[] found = quantities(model, point).values().stream().mapToDouble(x -> x).toArray();
    double third = 1.0 / 3;
    assertThat(found)
        .containsExactly(
            new double[] {2, -1, 3, 4, 2, 3, 4, 5, third, third, third, -1, 1, 2, 1, 1, 3, 4},
            within(1e-5));
    assertGradient(model, point);
    assertThat(model.describe(point)).startsWith("a = 2, b = -1, c[1] = 3").endsWith("...");
    assertThat(model.unconstrain(json("{'a': 1}"))).startsWith(0.0, Double.NaN);
    assertThat(fault(() -> model.unconstrain(json("{'b': 0}"))).message())
        .contains("other parameters");
    assertThat(fault(() -> model.unconstrain(json("{'a': 0}"))).message())
        .contains("strictly inside");
    assertThat(fault(() -> model.unconstrain(json("{'a': -1}"))).pointer()).isEqualTo("/a");
    assertThat(fault(() -> model.unconstrain(json("{'aa': 1}"))).pointer()).isEqualTo("/aa");
  }

  @Test
  void evaluatesOnTheConstrainedScale() {
    Model model = stan(BERNOULLI.formatted("y ~ bernoulli(p);"), TWO_IN_TEN);
    List<Model.Evaluation> values =
        model.evaluate(List.of(json("{'p': 0.5}"), json("{'p': 2}")), () -> {});
    assertThat(values.get(0).logDensity()).isCloseTo(10 * Math.log(0.5), within(1e-12));
    assertThat(values.get(0).gradient().get("p"))
        .containsExactly(new double[] {-12}, within(1e-12));
    assertThat(values.get(1).logDensity()).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(values.get(1).rejection()).contains("p is 2");
    assertThat(model.parameters())
        .containsExactly(new Model.Parameter("p", "real", List.of(), 0.0, 1.0));
    assertThat(fault(() -> model.evaluate(List.of(json("{}")), () -> {})).pointer())
        .isEqualTo("/p");
  }

  @Test
  void aRowOfDrawsServesAsInit() {
    Model model = stan("parameters { simplex[3] s; } generated quantities { real g = s[1]; }");
    String row = "{'chain': 1, 'draw': 7, 's[1]': 0.2, 's[2]': 0.3, 's[3]': 0.5, 'g': null}";
    assertThat(model.unconstrain(json(row)))
        .isEqualTo(model.unconstrain(json("{'s': [0.2, 0.3, 0.5]}")));
    assertThat(fault(() -> model.unconstrain(json("{'s[1]': 1}"))).pointer()).isEqualTo("/s[2]");
  }

  @Test
  void everyElementNeedsAPrior() {
    String program = "parameters { vector[9] b; } model { for (k in %d:9) b[k] ~ normal(0, 1); }";
    assertThat(stan(program.formatted(1)).evidenceObstacle()).isEmpty();
    assertThat(stan(program.formatted(2)).evidenceObstacle()).isPresent();
  }

  @Test
  void aPriorCutByBoundsIsNoted() {
    String program =
        "parameters { real<lower=0> s; real<lower=0, upper=%d> p; } model { s ~ normal(0, 1) %s; }";
    assertThat(stan(program.formatted(1, "T[0,]")).notes()).isEmpty();
    assertThat(stan(program.formatted(2, "")).notes())
        .singleElement()
        .asString()
        .contains("'s', 'p'");
  }

  @Test
  void aMissingBoundIsSuggested() {
    Model model = stan("parameters { vector[2] u; }\nmodel { u ~ gamma(1, 1); }");
    assertThat(model.explainRejection(new double[] {1, -1}))
        .contains("element 2", "Declare 'u' with <lower=0>", "line 2", "u ~ gamma(1, 1);");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      textBlock =
          """
          y ~ normal(m, s); s ~ exponential(1); ¦ m
          y ~ normal(m, s); m ~ normal(0, s); ¦ s
          m ~ normal(0, 1); target += -sum(square(y - m)) / s; ¦ s
          m ~ normal(0, 1); y ~ normal(m, s); target += -log(s); ¦ s
          if (y[1] > 5) m ~ normal(0, 1); s ~ exponential(1); ¦ m
          y - m ~ normal(0, s); s ~ exponential(1); ¦ m
          y ~ normal(m, s); m ~ normal(0, 1); s ~ exponential(1); ¦
          y ~ normal(m, s); target += -m^2 / 2 - s; ¦
          real lp = normal_lpdf(m | 0, 1); lp += exponential_lpdf(s | 1); target += lp; ¦
          target += log_mix(0.5, normal_lpdf(m | -1, 1), normal_lpdf(m | 1, 1)) - s; ¦
          prior_lp(m); log(s) ~ normal(0, 1); target += -log(s); ¦
          """)
  void aFlatPriorWithholdsTheEvidence(String body, String flat) {
    Model model =
        stan(
            """
            functions { void prior_lp(real z) { z ~ std_normal(); } }
            data { vector[2] y; } parameters { real m; real<lower=0> s; } model { %s }"""
                .formatted(body),
            "{'y': [1, 2]}");
    if (flat == null) {
      assertThat(model.evidenceObstacle()).isEmpty();
    } else {
      assertThat(model.evidenceObstacle().orElseThrow()).contains("of '" + flat + "'.");
    }
  }
}
