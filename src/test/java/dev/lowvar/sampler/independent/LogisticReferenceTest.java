package dev.lowvar.sampler.independent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.data.Field;
import dev.lowvar.data.Json;
import dev.lowvar.run.Result;
import dev.lowvar.target.Target;
import dev.lowvar.testing.Needs;
import dev.lowvar.testing.Runs;
import dev.lowvar.testing.SharedData;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LogisticReferenceTest {
  /** 330 comparisons within 6 errors, of 15 degrees of freedom: a false alarm is below 1%. */
  @ParameterizedTest
  @ValueSource(strings = {"ripley", "pima", "heart", "australian", "german"})
  void agreesWithTheReference(String name) throws IOException {
    Field reference =
        Field.root(Json.parse(Files.readString(Needs.shared("reference/logistic.json")))).get(name);
    Result result =
        Runs.result(logistic(name, true), "{\"sampler\": {\"method\": \"adaptive-im\"}}");
    double[] means = reference.get("mean").numbers();
    for (int k = 0; k < means.length; k++) {
      double mean = means[k];
      Result.Quantity quantity = result.quantities().get(k);
      assertThat(quantity.estimator()).isEqualTo("imcv-fitted");
      assertThat(quantity.estimates().values())
          .hasSize(5)
          .allSatisfy(e -> assertThat(e.mean()).isCloseTo(mean, within(6 * e.mcse())));
    }
    assertThat(result.logEvidence().value())
        .isCloseTo(reference.get("logEvidence").number(), within(6 * result.logEvidence().mcse()));
    assertThat(result.warnings()).isEmpty();
  }

  /** The ratios are near 55, and 1,024 replicates know each to 7%: a false alarm is below 1%. */
  @Test
  void cutsTheVarianceFortyFoldOnRawRipley() {
    Result result =
        Runs.result(
            logistic("ripley", false),
            "{\"sampler\": {\"method\": \"adaptive-im\"}, \"replicates\": 1024, \"stop\": {\"iterations\": 512}}");
    assertThat(result.quantities())
        .allSatisfy(
            q -> assertThat(q.estimates().get("imcv").varianceReduction()).isGreaterThan(40));
  }

  private static Target logistic(String name, boolean standardize) {
    return SharedData.compile(
        """
        {"target": {"model": "logistic-regression", "dataset": "%s", "options": {"priorScale": 1, "standardize": %s}}, "keep": ["intercept", "beta"]}"""
            .formatted(name, standardize));
  }
}
