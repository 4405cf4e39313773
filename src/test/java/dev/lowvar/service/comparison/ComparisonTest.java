package dev.lowvar.service.comparison;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.run.Result;
import dev.lowvar.testing.Api;
import dev.lowvar.testing.Requests;
import dev.lowvar.testing.Service;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class ComparisonTest {
  private final Api api = Service.shared().api();

  private String run(String logDensity, String data) {
    return api.run(
            """
        {"target": {"logDensity": "%s", "parameters": {"p": {"lower": 0, "upper": 1}}, "data": {"y": %s}},
         "stop": {"precision": 0.003}, "seed": %s}"""
                .formatted(logDensity, data, logDensity.length()))
        .get("id")
        .asString();
  }

  /**
   * The evidences are B(3, 9) = 1/495 and B(4, 10) / B(2, 2) = 3/1430; 5 errors fail 1 in 6,000.
   */
  @Test
  void twoPriorsForOneCoinMatchTheClosedForm() {
    String tosses = "[0, 1, 0, 0, 0, 0, 0, 0, 0, 1]";
    String flat = run("bernoulli_lpmf(y | p)", tosses);
    String peaked = run("bernoulli_lpmf(y | p) + beta_lpdf(p | 2, 2)", tosses);
    JsonNode comparison = api.get("/v1/comparisons?jobs=" + flat + "," + peaked).expect(200).json();
    double exact = 1430.0 / (3 * 495);
    JsonNode factor = comparison.at("/bayesFactors/0");
    JsonNode model = comparison.at("/models/0");
    assertThat(factor.get("mcse").asDouble()).isLessThan(0.01);
    assertThat(factor.get("value").asDouble())
        .isCloseTo(exact, within(5 * factor.get("mcse").asDouble()));
    assertThat(model.get("probability").asDouble())
        .isCloseTo(exact / (1 + exact), within(5 * model.get("probabilityMcse").asDouble()));
    assertThat(comparison.get("warnings")).isEmpty();

    String other = run("bernoulli_lpmf(y | p)", "[1, 1, 0]");
    assertThat(
            api.get("/v1/comparisons?jobs=" + flat + "," + other)
                .json()
                .at("/warnings/0/code")
                .asString())
        .isEqualTo("different-data");
  }

  @Test
  void errorsMatchTheSpreadOfSimulatedEvidences() {
    double[] logs = {-1000, -1000.5, -1002};
    double[] errors = {0.01, 0.03, 0.02};
    Random random = new Random(1);
    Function<Double, Comparison> noisy =
        scale ->
            Comparison.of(
                IntStream.range(0, 3)
                    .mapToObj(
                        i ->
                            new Comparison.Entry(
                                "",
                                "",
                                new Result.LogEvidence(
                                    logs[i] + scale * errors[i] * random.nextGaussian(),
                                    errors[i])))
                    .toList(),
                List.of());
    Comparison.ComparedModel stated = noisy.apply(0.0).models().get(0);
    double square =
        Stream.generate(() -> noisy.apply(1.0).models().get(0).probability() - stated.probability())
            .limit(10_000)
            .mapToDouble(error -> error * error)
            .average()
            .orElseThrow();
    // An sd from 10,000 draws is good to 0.7%; 3% is passed by chance 1 time in 40,000.
    assertThat(Math.sqrt(square) / stated.probabilityMcse()).isCloseTo(1, within(0.03));
  }

  @Test
  void aJobWithoutEvidenceIsNamedWithTheReason() {
    String proper = api.run(Requests.quick(1)).get("id").asString();
    String improper =
        api.run(
                """
        {"target": {"model": "logistic-regression", "data": {"x": [1, 2, 3, 4, 5, 6, 7, 8], "y": [0, 1, 0, 0, 1, 0, 1, 1]},
          "options": {"response": "y", "priorScale": "flat"}}, "seed": 1}""")
            .get("id")
            .asString();
    assertThat(api.get("/v1/comparisons?jobs=" + proper + "," + improper).problem(422))
        .contains(improper, "prior");
  }
}
