package dev.lowvar.service.worker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.lowvar.service.http.Problem;
import dev.lowvar.service.storage.Chunks;
import dev.lowvar.service.storage.Database;
import dev.lowvar.service.storage.Kind;
import dev.lowvar.testing.Api;
import dev.lowvar.testing.Requests;
import dev.lowvar.testing.Service;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestInstance.Lifecycle;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.http.HttpStatus;
import tools.jackson.databind.JsonNode;

/** Storage and the queue, on whichever database a subclass gives: one API replica, and workers. */
@TestInstance(Lifecycle.PER_CLASS)
abstract class StorageSuite {
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final Path ORING = Path.of("examples", "oring.csv");
  private static final int CAPACITY = 4;

  private Path folder;
  private String[] database;
  private Service front;
  private Api ann;
  private Api bob;

  abstract String[] openDatabase(Path folder) throws IOException;

  abstract void closeDatabase() throws IOException;

  abstract void refuseWrites(Service service, boolean refuse) throws SQLException;

  @BeforeAll
  void startApi(@TempDir Path temporary) throws IOException {
    folder = temporary;
    database = openDatabase(folder);
    front =
        start(
            "--lowvar.role=api",
            "--lowvar.api-keys=ann:a-key,bob:b-key",
            "--lowvar.queue-capacity=" + CAPACITY,
            "--lowvar.limits.storage=3MB");
    ann = front.api().withKey("a-key");
    bob = front.api().withKey("b-key");
  }

  @AfterAll
  void stopApi() throws IOException {
    if (front != null) { // Null when the database is absent and the tests are skipped.
      front.close();
      closeDatabase();
    }
  }

  /** Also shows, after every test, that deleting leaves nothing behind and refunds all. */
  @AfterEach
  void deleteEverything() {
    for (Api owner : List.of(ann, bob)) {
      for (String kind : List.of("jobs", "datasets")) {
        owner
            .get("/v1/" + kind)
            .expect(200)
            .json()
            .get(kind)
            .forEach(item -> owner.delete("/v1/" + kind + "/" + id(item)).expect(204));
      }
    }
    assertThat(number("select count(*) from chunks")).isZero();
    assertThat(number("select count(*) from scheduled_tasks")).isZero();
    assertThat(number("select sum(abs(stored_bytes)) from owners")).isZero();
  }

  private Service start(String... settings) {
    return Service.start(
        folder, Stream.concat(Stream.of(database), Stream.of(settings)).toArray(String[]::new));
  }

  private Service startWorker(String... settings) {
    return start(
        Stream.concat(
                Stream.of("--lowvar.role=worker", "--lowvar.threads=1", "--lowvar.heartbeat=500ms"),
                Stream.of(settings))
            .toArray(String[]::new));
  }

  private long number(String sql, Object... arguments) {
    return front.bean(Database.class).number(sql, arguments);
  }

  private static String id(JsonNode item) {
    return item.get("id").asString();
  }

  private static void awaitSampling(Api owner, String id) {
    await()
        .atMost(PATIENCE)
        .until(() -> owner.job(id).at("/progress/phase").asString().equals("sampling"));
  }

  /** Does as db-scheduler does for a worker, and gives the task's new version. */
  private long pick(String id) {
    return number(
        "update scheduled_tasks set picked = true, last_heartbeat = ?, version = version + 1 where task_instance = ? returning version",
        System.currentTimeMillis(),
        id);
  }

  @Nested
  class WithNoWorker {
    @Test
    void anotherOwnersJobAndDatasetAreUnknown() throws IOException {
      String dataset = ann.upload(ORING);
      String job = "/v1/jobs/" + ann.submit(Requests.quick(1));
      for (String route : List.of("", "/result", "/draws", "/events", "/request")) {
        bob.get(job + route).problem(404);
      }
      bob.post(job + "/cancel", "").problem(404);
      bob.post(job + "/extend", "{\"stop\": {}}").problem(404);
      bob.delete(job).problem(404);
      bob.get("/v1/datasets/" + dataset).problem(404);
      bob.delete("/v1/datasets/" + dataset).problem(404);
      bob.post("/v1/jobs", Requests.logistic(dataset, "damaged", "\"seed\": 1")).problem(422);
      assertThat(bob.get("/v1/jobs").json().get("jobs")).isEmpty();
      assertThat(bob.get("/v1/datasets").json().get("datasets")).isEmpty();
      assertThat(ann.get(job).json().get("status").asString()).isEqualTo("queued");
    }

    @Test
    void onlyTheApiNeedsAKey() {
      assertThat(front.api().get("/v1/jobs").expect(401).header("WWW-Authenticate"))
          .isEqualTo("Bearer");
      front.api().withKey("a-ke").get("/v1/jobs").problem(401);
      front.api().get("/%761/jobs").problem(401);
      front.api().get("/actuator/health/readiness").expect(200);
    }

    @Test
    void requestsWithOneKeyMakeOneJobEvenAtOnce() {
      String key = "it's; -- \"text\"";
      List<CompletableFuture<String>> ids =
          Stream.generate(
                  () ->
                      CompletableFuture.supplyAsync(
                          () -> ann.with("Idempotency-Key", key).submit(Requests.quick(1)),
                          task -> new Thread(task).start()))
              .limit(8)
              .toList();
      assertThat(ids.stream().map(CompletableFuture::join).distinct()).hasSize(1);
      assertThat(ann.with("Idempotency-Key", key).post("/v1/jobs", Requests.quick(2)).problem(422))
          .contains("different request");
      assertThat(bob.with("Idempotency-Key", key).submit(Requests.quick(2)))
          .isNotEqualTo(ids.get(0).join());
    }

    @Test
    void aFullQueueRefusesOnlyItsOwnerAndPagesList() {
      List<String> ids = new ArrayList<>();
      IntStream.range(0, CAPACITY).forEach(seed -> ids.add(0, ann.submit(Requests.quick(seed))));
      assertThat(ann.post("/v1/jobs", Requests.quick(9)).expect(429).header("Retry-After"))
          .isNotEmpty();
      bob.submit(Requests.quick(9));
      assertThat(front.api().get("/actuator/prometheus").text()).contains("lowvar_queue_depth 5.0");

      JsonNode first = ann.get("/v1/jobs?limit=3").json();
      JsonNode second = ann.get("/v1/jobs?limit=3&cursor=" + first.get("next").asString()).json();
      assertThat(first.findValuesAsString("id")).isEqualTo(ids.subList(0, 3));
      assertThat(second.findValuesAsString("id")).isEqualTo(ids.subList(3, 4));
      assertThat(second.get("next").isNull()).isTrue();

      ann.cancel(ids.get(1));
      assertThat(ann.get("/v1/jobs?status=cancelled").json().findValuesAsString("id"))
          .containsExactly(ids.get(1));
      ann.submit(Requests.quick(9));
    }

    @Test
    void theQuotaRefusesUntilSomethingIsDeleted() {
      byte[] twoMegabytes =
          new Random(1)
              .doubles(250_000)
              .mapToObj(Double::toString)
              .collect(Collectors.joining("\n", "x\n", ""))
              .getBytes(UTF_8);
      String first =
          ann.post("/v1/datasets", "text/csv", twoMegabytes).expect(201).header("Location");
      assertThat(ann.post("/v1/datasets", "text/csv", twoMegabytes).problem(429))
          .contains("quota of 3 MB");
      ann.delete(first).expect(204);
      ann.post("/v1/datasets", "text/csv", twoMegabytes).expect(201);
    }

    @Test
    void aDatasetIsKeptWhileAJobNeedsIt() throws IOException {
      String dataset = ann.upload(ORING);
      String job = ann.submit(Requests.logistic(dataset, "damaged", "\"seed\": 1"));
      assertThat(ann.delete("/v1/datasets/" + dataset).problem(409)).contains(job);
      ann.cancel(job);
      ann.delete("/v1/datasets/" + dataset).expect(204);
    }

    @Test
    void valuesOfAnyLengthComeBackAndALaterFormatIsNotMisread() throws IOException {
      Chunks chunks = front.bean(Chunks.class);
      for (int length : new int[] {1, (1 << 18) - 1, 1 << 18, (1 << 19) + 1}) {
        byte[] value = new byte[length];
        new Random(length).nextBytes(value);
        chunks.add("value", Kind.DRAWS, out -> out.write(value));
        chunks.add("value", Kind.RESULT, value);
        assertThat(chunks.get("value", Kind.DRAWS).orElseThrow()).isEqualTo(value);
        assertThat(chunks.open("value", Kind.RESULT).orElseThrow().readAllBytes()).isEqualTo(value);
        chunks.removeAll("value");
      }
      String job = ann.submit(Requests.quick(1));
      front.bean(Database.class).update("update chunks set format = format + 1");
      assertThat(ann.get("/v1/jobs/" + job + "/request").problem(503)).contains("later release");
    }

    @Test
    void aWorkerGivenUpForDeadCannotWrite() {
      Claims claims = front.bean(Claims.class);
      String id = ann.submit(Requests.quick(1));
      Claim zombie = claims.claim(id, pick(id)).orElseThrow();
      assertThat(claims.recover(id, zombie.fence())).isTrue();
      assertThat(claims.claim(id, zombie.fence())).isEmpty();
      Claim heir = claims.claim(id, pick(id)).orElseThrow();

      assertThat(claims.recover(id, zombie.fence())).isFalse();
      assertThat(claims.standing(zombie)).isEqualTo(Claims.Standing.LOST);
      assertThat(claims.checkpoint(zombie, new byte[] {1})).isFalse();
      assertThat(claims.handBack(zombie, false)).isFalse();
      assertThat(claims.fail(zombie, Problem.of(HttpStatus.GONE, "From the zombie."))).isFalse();
      assertThat(ann.status(id)).isEqualTo("running");
      assertThat(claims.cancel(heir)).isTrue();
      assertThat(claims.fail(heir, Problem.of(HttpStatus.GONE, "A second ending."))).isFalse();
      assertThat(ann.status(id)).isEqualTo("cancelled");
    }

    @Test
    void aJobThatKeepsKillingItsWorkerFailsUnlessItMakesProgress() {
      Claims claims = front.bean(Claims.class);
      String id = ann.submit(Requests.quick(1));
      for (int crash = 1; crash <= Claims.MOST_CRASHES + 2; crash++) {
        assertThat(ann.status(id)).isEqualTo("queued");
        Claim claim = claims.claim(id, pick(id)).orElseThrow();
        if (crash == 3) {
          claims.checkpoint(claim, new byte[] {1});
        }
        claims.recover(id, claim.fence());
      }
      assertThat(ann.status(id)).isEqualTo("failed");
      assertThat(ann.job(id).at("/error/detail").asString()).contains("died 5 times");
    }

    @Test
    void aDatabaseThatRefusesGives503AndThenRecovers() throws SQLException {
      String large = Requests.quick(1) + " ".repeat(100_000);
      refuseWrites(front, true);
      try {
        for (int i = 0; i < 3; i++) {
          assertThat(ann.post("/v1/jobs", large).expect(503).header("Retry-After")).isNotEmpty();
        }
      } finally {
        refuseWrites(front, false);
      }
      await().atMost(PATIENCE).until(() -> ann.post("/v1/jobs", large).status() == 202);
      await()
          .atMost(PATIENCE)
          .untilAsserted(
              () -> assertThat(ann.get("/v1/jobs").expect(200).json().get("jobs")).hasSize(1));
    }
  }

  @Nested
  @TestInstance(Lifecycle.PER_CLASS)
  class WithOneWorker {
    private Service worker;

    @BeforeAll
    void start() {
      worker = startWorker();
    }

    @AfterAll
    void stop() {
      worker.close();
    }

    @Test
    void theApiReplicaAnswersForWhatTheWorkerRan() throws IOException {
      JsonNode job = ann.run(Requests.logistic(ann.upload(ORING), "damaged", "\"seed\": 1"));
      Api alone = Service.shared().api();
      JsonNode expected =
          alone.run(Requests.logistic(alone.upload(ORING), "damaged", "\"seed\": 1"));
      assertThat(Api.fixedBySeed(job)).isEqualTo(Api.fixedBySeed(expected));
      assertThat(ann.get("/v1/jobs/" + id(job) + "/draws").expect(200).text())
          .isEqualTo(alone.get("/v1/jobs/" + id(expected) + "/draws").text());
      worker.api().withKey("a-key").get("/v1/jobs").problem(404);
    }

    @Test
    void cancelAndDeleteReachTheWorkerAndAQueuedJobNeverStarts() {
      String running = ann.submit(Requests.ENDLESS);
      awaitSampling(ann, running);
      String queued = ann.submit(Requests.quick(1));
      assertThat(ann.cancel(queued).get("status").asString()).isEqualTo("cancelled");
      ann.cancel(running);
      assertThat(ann.end(running).at("/result/stoppedBy").asString()).isEqualTo("cancel");

      String deleted = ann.submit(Requests.ENDLESS);
      awaitSampling(ann, deleted);
      ann.delete("/v1/jobs/" + deleted).expect(204);
      ann.run(Requests.quick(2));
      assertThat(ann.job(queued).get("startedAt").isNull()).isTrue();
    }

    @Test
    void aShortJobPassesAnotherOwnersLongOnes() {
      List<String> longOnes =
          Stream.generate(() -> ann.submit(Requests.ENDLESS)).limit(CAPACITY).toList();
      awaitSampling(ann, longOnes.get(0));
      JsonNode passed = bob.run(Requests.quick(1));
      assertThat(ann.job(longOnes.get(CAPACITY - 1)).get("startedAt").isNull())
          .as("The last long job when %s ended", passed.get("id"))
          .isTrue();
      assertThat(longOnes).allMatch(id -> ann.job(id).get("finishedAt").isNull());
    }

    @Test
    void aSilentWorkersJobIsResumedEvenFromAnUnreadableCheckpoint() {
      String blocker = ann.submit(Requests.ENDLESS);
      awaitSampling(ann, blocker);
      String id = ann.submit(Requests.quick(1));
      Claims claims = front.bean(Claims.class);
      claims.checkpoint(claims.claim(id, pick(id)).orElseThrow(), new byte[] {1, 2, 3});
      ann.cancel(blocker);
      assertThat(Api.fixedBySeed(ann.end(id)))
          .isEqualTo(Api.fixedBySeed(ann.run(Requests.quick(1))));
    }
  }

  @Test
  void aStoppedWorkerHandsBackAndRetentionLaterRemovesAll() throws IOException {
    ann.upload(ORING);
    String id = ann.submit(Requests.ENDLESS);
    try (Service worker = startWorker()) {
      await()
          .atMost(PATIENCE)
          .until(() -> front.bean(Chunks.class).get(id, Kind.CHECKPOINT).isPresent());
      worker.api().get("/actuator/health/liveness").expect(200);
    }
    assertThat(ann.status(id)).isEqualTo("queued");
    assertThat(number("select count(*) from scheduled_tasks where not picked")).isOne();
    assertThat(front.bean(Chunks.class).get(id, Kind.CHECKPOINT)).isPresent();

    try (Service worker = startWorker("--lowvar.retention=1s")) {
      await()
          .atMost(PATIENCE)
          .until(
              () ->
                  ann.get("/v1/datasets").json().get("datasets").isEmpty()
                      && ann.status(id).equals("running"));
      assertThat(worker.api().get("/actuator/prometheus").text())
          .contains("lowvar_jobs_recovered_total 0.0");
      ann.post("/v1/jobs/" + id + "/cancel", "");
      await().atMost(PATIENCE).until(() -> ann.get("/v1/jobs/" + id).status() == 404);
    }
  }
}
