package dev.lowvar.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.lowvar.testing.Api;
import dev.lowvar.testing.Jar;
import dev.lowvar.testing.Postgres;
import dev.lowvar.testing.Reply;
import dev.lowvar.testing.Requests;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;

/**
 * Two replicas on PostgreSQL, on loopback, taken through kills, a pause and a database restart.
 * Fails if any job is lost, is doubled, or differs from an undisturbed run.
 *
 * <p>Usage: {@code bench/run Faults [kills]}, with ten jobs for each kill; by default 20.
 */
public final class Faults {
  private static final int JOBS_PER_KILL = 10;
  private static final Duration PATIENCE = Duration.ofMinutes(10);

  /** A replica lives for seconds here, so the optimising compiler would only slow its start. */
  private static final List<String> BRIEF_LIFE =
      List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

  private final Path folder;
  private final List<Jar> replicas = new CopyOnWriteArrayList<>();
  private final List<Jar> everStarted = new ArrayList<>();
  private final List<String> ids = new ArrayList<>();
  private Postgres postgres;

  private Faults(Path folder) throws IOException {
    this.folder = folder;
    postgres = Postgres.installed(folder, 0);
  }

  public static void main(String[] args) throws Exception {
    Path folder = Files.createTempDirectory("lowvar-faults");
    Faults faults = new Faults(folder);
    try {
      faults.disturb(args.length > 0 ? Integer.parseInt(args[0]) : 20);
      faults.check();
    } finally {
      faults.replicas.forEach(Jar::kill);
      faults.postgres.close();
    }
    FileSystemUtils.deleteRecursively(folder);
  }

  /** Mostly short jobs, and one in ten long enough to be killed in the middle. */
  private static String request(int number) {
    return number % JOBS_PER_KILL == 0
        ? Requests.counted(number, 5000, 30_000)
        : number % 2 == 0 ? Requests.counted(number, 1000, 3000) : Requests.quick(number);
  }

  private Jar launch() throws IOException {
    Jar jar =
        Jar.launch(
            folder.resolve("replica-" + everStarted.size()),
            BRIEF_LIFE,
            postgres.settings("--lowvar.threads=1", "--lowvar.concurrent-jobs=2"));
    everStarted.add(jar);
    return jar;
  }

  private void disturb(int kills) throws Exception {
    replicas.add(launch());
    replicas.add(launch());
    Random random = new Random(1);
    for (int round = 0; round < kills; round++) {
      int victim = round % 2;
      if (round == kills / 3) {
        pause(replicas.get(victim));
      }
      // The kill may land in a submission, a run or the storing of a result.
      CompletableFuture<Void> submitted = CompletableFuture.runAsync(() -> submitTen(victim));
      Thread.sleep(300 + random.nextInt(1200));
      if (round == 2 * kills / 3) {
        restartDatabase();
      }
      replicas.get(victim).kill();
      submitted.join();
      replicas.set(victim, launch());
      System.out.printf(
          "kill %d: %d of %d jobs ended%n",
          round + 1, count("finished_at is not null"), ids.size());
    }
  }

  /** As a client should: with a key, and again at the other replica when there is no answer. */
  private void submitTen(int first) {
    for (int i = 0; i < JOBS_PER_KILL; i++) {
      int number = ids.size();
      for (int attempt = 0; ids.size() == number; attempt++) {
        assertThat(attempt).as("attempts to submit").isLessThan(500);
        try {
          Reply reply =
              replicas
                  .get((first + attempt) % 2)
                  .api()
                  .with("Idempotency-Key", "job-" + number)
                  .post("/v1/jobs", request(number));
          if (reply.status() != 503) {
            ids.add(reply.expect(202).json().get("id").asString());
          }
        } catch (UncheckedIOException killed) {
          LockSupport.parkNanos(100_000_000);
        }
      }
    }
  }

  /** Freezes a replica with a job in hand until the other has taken that job over. */
  private void pause(Jar replica) throws Exception {
    List<String> endless =
        Stream.generate(() -> replica.api().submit(Requests.ENDLESS)).limit(3).toList();
    String these = " and id in ('" + String.join("', '", endless) + "')";
    await().atMost(PATIENCE).until(() -> count("status = 'running'" + these) == 3);
    signal("STOP", replica);
    long start = System.nanoTime();
    await().atMost(PATIENCE).until(() -> count("(fence > 2 or crashes > 0)" + these) > 0);
    System.out.printf(
        "paused worker: its job was taken over after %.0f s%n", (System.nanoTime() - start) / 1e9);
    signal("CONT", replica);
    await().atMost(PATIENCE).until(() -> replica.log().contains("given to another worker"));
    endless.forEach(id -> replica.api().delete("/v1/jobs/" + id).expect(204));
  }

  private static void signal(String name, Jar replica) throws Exception {
    assertThat(
            new ProcessBuilder("sh", "-c", "kill -" + name + " " + replica.pid()).start().waitFor())
        .isZero();
  }

  private void restartDatabase() throws IOException {
    postgres.close();
    for (Jar replica : replicas) {
      replica.api().get("/v1/jobs").problem(503);
      replica.api().get("/actuator/health/readiness").expect(503);
      replica.api().get("/actuator/health/liveness").expect(200);
    }
    postgres = Postgres.installed(folder, postgres.port());
    System.out.println("database restarted: both replicas gave 503 meanwhile");
  }

  private void check() throws Exception {
    await().atMost(PATIENCE).until(() -> count("finished_at is null") == 0);
    assertThat(count("true")).as("jobs stored").isEqualTo(ids.size());
    assertThat(count("status = 'succeeded'")).as("jobs succeeded").isEqualTo(ids.size());
    List<String> log = everStarted.stream().flatMap(jar -> jar.log().lines()).toList();
    try (Jar calm = Jar.launch(folder.resolve("undisturbed"), Jar.VECTOR)) {
      for (int number = 0; number < ids.size(); number++) {
        String id = ids.get(number);
        Api api = replicas.get(number % 2).api();
        JsonNode expected = calm.api().run(request(number));
        assertThat(log.stream().filter(line -> line.contains(id) && line.contains("Ended as")))
            .hasSizeLessThan(2);
        assertThat(Api.fixedBySeed(api.job(id))).isEqualTo(Api.fixedBySeed(expected));
        assertThat(api.get("/v1/jobs/" + id + "/draws").bytes())
            .isEqualTo(
                calm.api().get("/v1/jobs/" + expected.get("id").asString() + "/draws").bytes());
      }
    }
    System.out.printf(
        "%d jobs, %d of them interrupted: none lost, none doubled, every result and draw as undisturbed%n",
        ids.size(), count("fence > 2"));
  }

  private long count(String condition) throws SQLException {
    try (Connection connection = postgres.connect();
        Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery("select count(*) from jobs where " + condition)) {
      row.next();
      return row.getLong(1);
    }
  }
}
