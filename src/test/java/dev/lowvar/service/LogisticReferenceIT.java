package dev.lowvar.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.testing.Api;
import dev.lowvar.testing.Jar;
import dev.lowvar.testing.Needs;
import dev.lowvar.testing.Requests;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Five logistic posteriors, uploaded as CSV to the packaged jar, against reference values. */
class LogisticReferenceIT {
  /** Errors have 15 degrees of freedom, so all 130 means stay within 6 but for 1 time in 300. */
  private static final double ERRORS = 6;

  private static JsonNode references;
  private static Jar jar;

  @BeforeAll
  static void launch(@TempDir Path folder) throws IOException {
    references = JsonMapper.shared().readTree(Needs.shared("reference/logistic.json"));
    jar = Jar.launch(folder, Jar.VECTOR);
    assertThat(jar.api().get("/v1/info").json().get("vectorLanes").asInt()).isGreaterThan(1);
  }

  @AfterAll
  static void stop() {
    if (jar != null) {
      jar.close();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"ripley", "pima", "heart", "australian", "german"})
  void bothSamplersAgreeWithTheReference(String name) throws IOException {
    JsonNode reference = references.get(name);
    String dataset = jar.api().upload(Needs.shared("data/" + name + ".csv"));

    JsonNode quasi = run(dataset, "mp-qmcmc", 0.001, reference);
    assertThat(quasi.at("/result/logEvidence/value").asDouble())
        .isCloseTo(reference.get("logEvidence").asDouble(), within(0.01));
    run(dataset, "adaptive-im", 0.01, reference);
  }

  private static JsonNode run(String dataset, String method, double precision, JsonNode reference) {
    JsonNode job =
        jar.api()
            .run(
                Requests.logistic(
                    dataset,
                    "y",
                    "\"sampler\": {\"method\": \"%s\"}, \"stop\": {\"precision\": %s}, \"seed\": 1"
                        .formatted(method, precision)));
    assertThat(job.at("/result/stoppedBy").asString()).isEqualTo("precision");
    for (int j = 0; j < reference.get("mean").size(); j++) {
      JsonNode quantity = Api.quantity(job, j == 0 ? "intercept" : "beta[" + j + "]");
      double mcse = quantity.get("mcse").asDouble();
      assertThat(mcse).isLessThanOrEqualTo(precision * quantity.get("sd").asDouble());
      assertThat(quantity.get("mean").asDouble())
          .as("%s by %s", quantity.get("name"), method)
          .isCloseTo(
              reference.get("mean").get(j).asDouble(),
              within(ERRORS * Math.hypot(mcse, reference.get("mcse").get(j).asDouble())));
    }
    return job;
  }
}
