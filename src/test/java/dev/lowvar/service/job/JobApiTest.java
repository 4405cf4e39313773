package dev.lowvar.service.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.lowvar.data.Json;
import dev.lowvar.model.Datasets;
import dev.lowvar.run.Engine;
import dev.lowvar.run.Host;
import dev.lowvar.run.Outcome;
import dev.lowvar.run.Plan;
import dev.lowvar.service.http.Replies;
import dev.lowvar.testing.Api;
import dev.lowvar.testing.Reply;
import dev.lowvar.testing.Requests;
import dev.lowvar.testing.Service;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class JobApiTest {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final Api api = Service.shared().api();

  private static String path(JsonNode job) {
    return "/v1/jobs/" + job.get("id").asString();
  }

  @Test
  void submitPollResultDelete() {
    Reply accepted = api.post("/v1/jobs", Requests.quick(1)).expect(202);
    String path = accepted.header("Location");
    assertThat(path).isEqualTo(path(accepted.json()));
    JsonNode job = api.end(accepted.json().get("id").asString());
    assertThat(job.get("status").asString()).isEqualTo("succeeded");
    assertThat(job.at("/progress/fraction").asDouble()).isEqualTo(1);
    assertThat(Api.quantity(job, "x").get("mean").asDouble()).isCloseTo(0, within(0.06));
    assertThat(api.get(path + "/result").json()).isEqualTo(job.get("result"));
    assertThat(api.cancel(job.get("id").asString())).isEqualTo(job);
    api.delete(path).expect(204);
    api.get(path).problem(404);
    api.get(path + "/draws").problem(404);
  }

  @Test
  void anUnseededJobReportsTheSeedThatRepeatsIt() {
    JsonNode job = api.run(Requests.normal("\"draws\": 160"));
    JsonNode request = api.get(path(job) + "/request").json();
    assertThat(request.get("seed")).isEqualTo(job.get("seed"));
    assertThat(Api.fixedBySeed(api.run(request))).isEqualTo(Api.fixedBySeed(job));
  }

  @Test
  void theTimeLimitKeepsTheEstimatesAndSaysThePrecisionWasMissed() {
    JsonNode job =
        api.run(
            Requests.normal(
                "\"sampler\": {\"method\": \"rwm\"}, \"stop\": {\"precision\": 1e-15, \"seconds\": 1}, \"seed\": 1"));
    assertThat(job.at("/result/stoppedBy").asString()).isEqualTo("seconds");
    assertThat(job.at("/result/cost/wallSeconds").asDouble()).isBetween(0.5, 5.0);
    assertThat(Api.quantity(job, "x").get("mean").asDouble()).isCloseTo(0, within(0.1));
    assertThat(job.at("/result/warnings").toString()).contains("precision");
  }

  @Test
  void aRunningJobShowsPartialResultsAndCancellingTwiceKeepsThem() {
    Reply accepted =
        api.with("Prefer", "respond-async, wait=1").post("/v1/jobs", Requests.ENDLESS).expect(202);
    String path = accepted.header("Location");
    String id = accepted.json().get("id").asString();
    await().atMost(PATIENCE).until(() -> api.get(path + "/result").status() == 200);
    assertThat(api.get(path + "/result").json().get("partial").asBoolean()).isTrue();
    api.get(path + "/draws").problem(409);
    api.post(path + "/extend", "{\"stop\": {\"iterations\": 10}}").problem(409);

    api.cancel(id);
    JsonNode job = api.end(id);
    assertThat(job.get("status").asString()).isEqualTo("cancelled");
    assertThat(job.at("/result/stoppedBy").asString()).isEqualTo("cancel");
    assertThat(api.cancel(id)).isEqualTo(job);
    api.get(path + "/draws").expect(200);
  }

  @Test
  void eventsShowProgressAndEndWithTheJob() {
    String id =
        api.submit(
            Requests.normal(
                "\"sampler\": {\"method\": \"rwm\"}, \"stop\": {\"precision\": 1e-15, \"seconds\": 1}"));
    Reply reply =
        api.with("Accept", "text/event-stream").get("/v1/jobs/" + id + "/events").expect(200);
    assertThat(reply.header("Content-Type")).startsWith("text/event-stream");
    assertThat(reply.text())
        .startsWith("event: progress\n")
        .contains("\"status\":\"running\"")
        .endsWith("event: done\ndata: " + api.get("/v1/jobs/" + id).text() + "\n\n");
  }

  @Test
  void anExtensionSkipsWarmUpAndOutlivesItsParent() {
    JsonNode parent = api.run(Requests.counted(1, 1000, 1000));
    String id =
        api.post(path(parent) + "/extend", "{\"stop\": {\"iterations\": 20000}}")
            .expect(202)
            .json()
            .get("id")
            .asString();
    api.post(path(parent) + "/extend", "{}").problem(422);
    assertThat(api.post(path(parent) + "/extend", "{\"stop\": {\"precison\": 1}}").problem(422))
        .contains("'precision'");
    api.delete(path(parent)).expect(204);
    JsonNode child = api.end(id);
    assertThat(child.get("parent")).isEqualTo(parent.get("id"));
    assertThat(child.at("/result/cost/warmupEvaluations").asLong(-1)).isZero();
    assertThat(Api.quantity(child, "x").at("/estimates/plain/mcse").asDouble())
        .isLessThan(Api.quantity(parent, "x").at("/estimates/plain/mcse").asDouble());
  }

  @Test
  void extendingABriefJobEqualsGoingOnFromItsLastCheckpoint() {
    String stop = "{\"stop\": {\"precision\": 0.0005}}";
    Reply child =
        api.with("Prefer", "wait=60")
            .post(path(api.run(Requests.quick(3))) + "/extend", stop)
            .expect(201);
    try (Engine engine = new Engine(1)) {
      Function<JsonNode, Plan> plan = request -> Plan.of(request, 0, Datasets.NONE, () -> {});
      Outcome.Finished first =
          (Outcome.Finished)
              engine.run(plan.apply(Json.parse(Requests.quick(3))), null, new Host() {});
      Outcome.Finished second =
          (Outcome.Finished)
              engine.extend(
                  plan.apply(api.get(path(child.json()) + "/request").json()),
                  first.checkpoint(),
                  new Host() {});
      JsonNode expected =
          Json.parse(Replies.JSON.writeValueAsString(Map.of("result", second.result())));
      assertThat(Api.fixedBySeed(child.json())).isEqualTo(Api.fixedBySeed(expected));
    }
  }

  @Test
  void twentyJobsAtOnceEqualTheirSoloRunsAndTheBrokenOneFailsAlone() {
    String broken =
        "{\"target\": {\"logDensity\": \"log(-1 - x^2)\", \"parameters\": {\"x\": {}}}, \"seed\": 1}";
    List<String> requests =
        IntStream.range(0, 20).mapToObj(i -> i == 7 ? broken : Requests.quick(i)).toList();
    List<JsonNode> together =
        requests.parallelStream().map(api::submit).toList().stream().map(api::end).toList();
    for (int i = 0; i < requests.size(); i++) {
      if (i != 7) {
        assertThat(Api.fixedBySeed(together.get(i)))
            .isEqualTo(Api.fixedBySeed(api.run(requests.get(i))));
      }
    }
    assertThat(together.get(7).get("status").asString()).isEqualTo("failed");
    assertThat(together.get(7).at("/error/errors/0/message").asString()).isNotEmpty();
    assertThat(api.get(path(together.get(7)) + "/result").problem(409)).contains("failed");
  }

  @Test
  void metricsCountWhatRan() {
    api.run(Requests.quick(1));
    assertThat(api.get("/actuator/prometheus").text())
        .containsPattern(
            "lowvar_jobs_ended_total\\{status=\"succeeded\",verdict=\"reliable\"} [1-9]")
        .containsPattern("lowvar_evaluations_total [1-9]")
        .containsPattern("lowvar_job_wait_seconds_count [1-9]")
        .contains("lowvar_job_run_seconds_bucket");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "wait=5|5",
        "respond-async, WAIT = \"7\"|7",
        "wait=99999999999999999999999|60",
        "wait=soon|0",
        "await=3|0",
        "wait=-1|0"
      })
  void preferIsReadAsTheRfcHasIt(String header, int seconds) {
    assertThat(Waiting.preferred(header)).hasSeconds(seconds);
  }
}
