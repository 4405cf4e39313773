package dev.lowvar.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.lowvar.testing.Api;
import dev.lowvar.testing.Jar;
import dev.lowvar.testing.Reply;
import dev.lowvar.testing.Requests;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Each limit, tried on a small heap. After every test the service must still run a job. */
class LimitsIT {
  private static final String KEY = "key-of-the-limits-test";

  private static Jar jar;
  private static Api api;
  private static JsonNode limits;

  @BeforeAll
  static void launch(@TempDir Path folder) throws IOException {
    jar =
        Jar.launch(
            folder,
            heap("512m"),
            "--lowvar.api-keys=ann:" + KEY + ",hasty:hasty-key",
            "--lowvar.limits.compile-time=3s",
            "--lowvar.limits.upload=40MB",
            "--lowvar.limits.requests-per-second=50",
            "--logging.structured.format.console=ecs");
    api = jar.api().withKey(KEY);
    limits = api.get("/v1/info").json().get("limits");
  }

  private static List<String> heap(String size) {
    return Stream.concat(
            Jar.VECTOR.stream(), Stream.of("-Xmx" + size, "-XX:+ExitOnOutOfMemoryError"))
        .toList();
  }

  @AfterAll
  static void stop() {
    jar.close();
  }

  @AfterEach
  void isUnharmed() {
    api.run(Requests.quick(1));
    assertThat(jar.log()).doesNotContain("OutOfMemory", "\"ERROR\"", KEY);
  }

  private static String wide(int parameters, String members) {
    return "{\"target\": {\"logDensity\": \"normal_lpdf(x | 0, 1)\", \"parameters\": {\"x\": {\"size\": %s}}}, %s}"
        .formatted(parameters, members);
  }

  @Test
  void aBodyOverTheLimitIsRefusedWithOrWithoutItsLength() {
    byte[] body = (Requests.quick(1) + " ".repeat(limits.get("bodyBytes").asInt())).getBytes(UTF_8);
    api.send("POST", "/v1/jobs", BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body)))
        .problem(413);
    assertThat(api.post("/v1/jobs", "application/json", body).problem(413))
        .contains("/v1/datasets");
  }

  @Test
  void manyBodiesAtTheLimitTakeTurns() {
    String body =
        "{\"target\": [" + "{},".repeat(limits.get("bodyBytes").asInt() / 3 - 10) + "{}]}";
    List<CompletableFuture<Integer>> replies =
        Stream.generate(
                () ->
                    CompletableFuture.supplyAsync(
                        () -> api.post("/v1/jobs", body).status(),
                        task -> new Thread(task).start()))
            .limit(4)
            .toList();
    assertThat(replies.stream().map(CompletableFuture::join)).isSubsetOf(413, 422, 429);
  }

  @Test
  void aSlowLargeUploadKeepsNoSmallRequestWaiting() throws IOException {
    try (Socket upload = new Socket(InetAddress.getLoopbackAddress(), api.base().getPort())) {
      String head =
          "POST /v1/datasets HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer %s\r\nContent-Length: %s\r\n\r\na,b\n";
      upload
          .getOutputStream()
          .write(head.formatted(KEY, limits.get("uploadBytes")).getBytes(UTF_8));
      for (int seed = 0; seed < 3; seed++) {
        api.run(Requests.quick(seed));
      }
    }
  }

  @Test
  void deepNestingIsRefused() {
    assertThat(api.post("/v1/jobs", "[".repeat(100_000)).problem(400))
        .contains(limits.get("nesting").toString());
    api.post(
            "/v1/jobs",
            Requests.stan(
                "parameters { real x; } model { target += "
                    + "(".repeat(50_000)
                    + "x"
                    + ")".repeat(50_000)
                    + "; }"))
        .problem(422);
  }

  @Test
  void anUploadIsBoundedInBytesAndInCells() {
    api.post("/v1/datasets", "text/csv", new byte[limits.get("uploadBytes").asInt() + 1])
        .problem(413);
    String row = "1,2,3,4,5,6,7,8\n";
    int rows = limits.get("datasetCells").asInt() / 8;
    api.post(
            "/v1/datasets",
            "text/csv",
            ("a,b,c,d,e,f,g,h\n" + row.repeat(rows + 1)).getBytes(UTF_8))
        .problem(413);
    api.post(
            "/v1/datasets",
            "text/csv",
            ("a,b,c,d,e,f,g,h\n" + row.repeat(rows - 1)).getBytes(UTF_8))
        .expect(201);
  }

  @Test
  void dimensionDrawsMemoryAndRunTimeAreRefusedUpFront() {
    api.post("/v1/jobs", wide(5_000_000, "\"seed\": 1")).problem(422);
    assertThat(api.post("/v1/jobs", Requests.normal("\"draws\": 2000000000")).expect(422).text())
        .contains("/draws");
    assertThat(api.post("/v1/jobs", wide(1000, "\"draws\": 100000")).problem(422))
        .contains("memory");
    assertThat(
            api.post(
                    "/v1/jobs",
                    Requests.normal(
                        "\"stop\": {\"seconds\": " + (limits.get("seconds").asLong() + 1) + "}"))
                .expect(422)
                .text())
        .contains("/stop/seconds");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "transformed data { real z = 0; while (z < 1) z = z * 2; } parameters { real x; } model { x ~ normal(0, 1); }",
        "functions { real f(real x) { return f(x + 1); } } parameters { real x; } model { target += f(x); }",
        "parameters { vector[2000000000] x; } model { x ~ normal(0, 1); }",
        "transformed data { vector[2000000000] z; } parameters { real x; } model { x ~ normal(0, 1); }"
      })
  void aRunawayProgramIsRefusedOrStopped(String program) {
    Reply reply = api.with("Prefer", "wait=60").post("/v1/jobs", Requests.stan(program));
    if (reply.status() != 422) {
      assertThat(reply.expect(201).json().at("/error/status").asInt()).isEqualTo(422);
    }
  }

  @Test
  void aCancelledJobLeavesTheEngineIdle() throws InterruptedException {
    String id = api.submit(Requests.ENDLESS);
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> api.job(id).at("/progress/phase").asString().equals("sampling"));
    assertThat(api.cancel(id).get("status").asString()).isEqualTo("cancelled");
    // The compiler may still be busy for a while; a running job would use a whole core.
    await()
        .atMost(Duration.ofSeconds(30))
        .until(
            () -> {
              Duration before = jar.cpu();
              Thread.sleep(500);
              return jar.cpu().minus(before).toMillis() <= 30;
            });
    assertThat(
            jar.log().lines().filter(line -> line.contains(id)).map(JsonMapper.shared()::readTree))
        .isNotEmpty()
        .allMatch(entry -> entry.get("job").asString().equals(id));
  }

  @Test
  void aHastyOwnerAloneIsSlowed() {
    Api hasty = jar.api().withKey("hasty-key");
    Reply refused =
        Stream.generate(() -> hasty.get("/v1/info"))
            .parallel()
            .limit(5000)
            .filter(reply -> reply.status() != 200)
            .findAny()
            .orElseThrow();
    assertThat(refused.problem(429)).contains("50 requests a second");
    assertThat(refused.header("Retry-After")).isNotEmpty();
  }

  @Test
  void theLargestJobThatIsAcceptedRunsAndStreamsOnHalfTheHeap(@TempDir Path folder)
      throws IOException {
    try (Jar small = Jar.launch(folder, heap("256m"))) {
      Api client = small.api();
      int parameters = 1000;
      IntFunction<Reply> submit =
          count -> client.post("/v1/jobs", wide(count, "\"seed\": 1, \"draws\": 40000"));
      Reply reply = submit.apply(parameters);
      while (reply.status() == 422) {
        assertThat(reply.problem(422)).contains("memory");
        parameters = parameters * 9 / 10;
        reply = submit.apply(parameters);
      }
      String id = reply.expect(202).json().get("id").asString();
      assertThat(client.end(id).get("status").asString()).isEqualTo("succeeded");
      try (Stream<String> lines =
          client
              .send(
                  "GET",
                  "/v1/jobs/" + id + "/draws",
                  BodyPublishers.noBody(),
                  HttpResponse.BodyHandlers.ofLines())
              .body()) {
        assertThat(lines.count()).isEqualTo(40_001);
      }
    }
  }
}
