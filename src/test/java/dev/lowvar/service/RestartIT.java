package dev.lowvar.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.lowvar.testing.Api;
import dev.lowvar.testing.Jar;
import dev.lowvar.testing.Requests;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** One data folder under three processes in turn, which differ in threads and vector width. */
class RestartIT {
  private static final String LONG = Requests.counted(1, 200_000, 100_000);
  private static final String QUICK_TO_NOTICE = "--lowvar.heartbeat=500ms";

  @Test
  void killsThreadsLanesAndWarmthChangeNoResult(@TempDir Path folder) throws IOException {
    String dataset;
    String finished;
    String finishedText;
    String interrupted;
    List<Object> expected;
    try (Jar jar = Jar.launch(folder, List.of(), "--lowvar.threads=1")) {
      Api api = jar.api();
      assertThat(api.get("/v1/info").json().get("vectorLanes").asInt()).isOne();
      assertThat(jar.log()).containsOnlyOnce("--add-modules jdk.incubator.vector");
      dataset = api.upload(Path.of("examples", "oring.csv"));
      expected = everyMethod(api, dataset);
      finished = "/v1/jobs/" + api.run(Requests.quick(1)).get("id").asString();
      finishedText = api.get(finished).text() + api.get(finished + "/draws").text();
      interrupted = api.submit(LONG);
      killIn("warmup", interrupted, jar);
    }
    try (Jar jar = Jar.launch(folder, Jar.VECTOR, "--lowvar.threads=2", QUICK_TO_NOTICE)) {
      killIn("sampling", interrupted, jar);
    }
    try (Jar jar = Jar.launch(folder, Jar.VECTOR, "--lowvar.threads=4", QUICK_TO_NOTICE)) {
      Api api = jar.api();
      assertThat(api.get(finished).text() + api.get(finished + "/draws").text())
          .isEqualTo(finishedText);
      assertThat(everyMethod(api, dataset)).as("cold").isEqualTo(expected);
      assertThat(outcome(api, api.end(interrupted))).isEqualTo(outcome(api, api.run(LONG)));
      assertThat(everyMethod(api, dataset)).as("warm").isEqualTo(expected);
    }
  }

  private static void killIn(String phase, String id, Jar jar) {
    await()
        .atMost(Duration.ofMinutes(5))
        .pollInterval(Duration.ofMillis(50))
        .until(
            () -> {
              JsonNode job = jar.api().job(id);
              assertThat(job.hasNonNull("finishedAt"))
                  .as("The job ended before the kill in %s", phase)
                  .isFalse();
              return job.get("status").asString().equals("running")
                  && job.at("/progress/phase").asString().equals(phase);
            });
    jar.kill();
  }

  private static List<Object> everyMethod(Api api, String dataset) {
    return api.get("/v1/samplers")
        .json()
        .get("samplers")
        .valueStream()
        .map(
            sampler ->
                "\"sampler\": {\"method\": %s}, \"stop\": {\"iterations\": 500}, \"seed\": 7"
                    .formatted(sampler.get("name")))
        .<Object>map(
            members -> outcome(api, api.run(Requests.logistic(dataset, "damaged", members))))
        .toList();
  }

  private static List<Object> outcome(Api api, JsonNode job) {
    return List.of(
        Api.fixedBySeed(job),
        Arrays.hashCode(
            api.get("/v1/jobs/" + job.get("id").asString() + "/draws").expect(200).bytes()));
  }
}
