package dev.lowvar.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import dev.lowvar.testing.Api;
import dev.lowvar.testing.Jar;
import dev.lowvar.testing.Postgres;
import dev.lowvar.testing.Requests;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;

/**
 * The packaged service under load, on loopback: small jobs a second, CPU and memory as they pile
 * up, and then the time to poll with every worker busy and over ten times as many jobs stored.
 *
 * <p>Usage: {@code bench/run Load [jobs] [postgres]}; by default 10,000 jobs on SQLite.
 */
public final class Load {
  private static final int CLIENTS = 4;
  private static final int STAGES = 5;

  private final Jar jar;
  private final Api api;
  private final List<String> ids = Collections.synchronizedList(new ArrayList<>());

  private Load(Jar jar) {
    this.jar = jar;
    api = jar.api();
  }

  public static void main(String[] args) throws Exception {
    int jobs = args.length > 0 ? Integer.parseInt(args[0]) : 10_000;
    Path folder = Files.createTempDirectory("lowvar-load");
    List<String> options = Stream.concat(Jar.VECTOR.stream(), Stream.of("-Xmx512m")).toList();
    try (Postgres postgres = args.length > 1 ? Postgres.installed(folder, 0) : null) {
      long start = System.nanoTime();
      try (Jar jar =
              Jar.launch(folder, options, postgres == null ? new String[0] : postgres.settings());
          Connection database =
              postgres == null
                  ? DriverManager.getConnection("jdbc:sqlite:" + folder.resolve("lowvar.db"))
                  : postgres.connect()) {
        System.out.printf(
            "ready after %.1f s, and %.1f s of CPU%n",
            secondsSince(start), jar.cpu().toMillis() / 1e3);
        Load load = new Load(jar);
        load.runSmallJobs(jobs);
        load.storeCopies(database);
        load.poll(2 * jobs);
        load.idle();
      }
    } finally {
      FileSystemUtils.deleteRecursively(folder);
    }
  }

  private void runSmallJobs(int jobs) throws Exception {
    String dataset = api.upload(Path.of("examples", "oring.csv"));
    System.out.println("jobs  jobs/s  process ms/job  engine ms/job  live heap MB  resident MB");
    int each = jobs / STAGES;
    for (int stage = 0; stage < STAGES; stage++) {
      int first = stage * each;
      DoubleAdder engine = new DoubleAdder();
      Duration before = jar.cpu();
      long start = System.nanoTime();
      inParallel(
          each,
          i -> {
            JsonNode job =
                api.run(Requests.logistic(dataset, "damaged", "\"seed\": " + (first + i)));
            engine.add(job.at("/result/cost/cpuSeconds").asDouble());
            ids.add(job.get("id").asString());
          });
      System.out.printf(
          "%5d  %5.0f  %14.1f  %13.1f  %12.0f  %11.0f%n",
          ids.size(),
          each / secondsSince(start),
          jar.cpu().minus(before).toMillis() / (double) each,
          1e3 * engine.sum() / each,
          liveHeap(),
          resident());
    }
  }

  /** Ten copies of each job, with its request and result but not its draws. */
  private void storeCopies(Connection database) throws SQLException {
    try (Statement statement = database.createStatement()) {
      statement.execute(
          "create table copies as select id as original, substr(id, 1, 16) || column1 || substr(id, 19) as id from jobs, (values ('0f'), ('1f'), ('2f'), ('3f'), ('4f'), ('5f'), ('6f'), ('7f'), ('8f'), ('9f')) as digits");
      statement.execute(
          """
          insert into jobs (id, owner, status, model, seed, memory_bytes, stored_bytes, created_at, finished_at, verdict, progress)
          select c.id, owner, status, model, seed, memory_bytes, 0, created_at, finished_at, verdict, progress
          from copies c, jobs j where j.id = c.original on conflict do nothing""");
      statement.execute(
          """
          insert into chunks select c.id, kind, ordinal, format, content from copies c, chunks
          where holder = c.original and kind in ('request', 'result') on conflict do nothing""");
      try (ResultSet rows = statement.executeQuery("select id from copies where id <> original")) {
        while (rows.next()) {
          ids.add(rows.getString(1));
        }
      }
    }
  }

  private void poll(int polls) {
    int threads = api.get("/v1/info").json().get("threads").asInt();
    List<String> busy =
        Stream.generate(() -> api.submit(Requests.ENDLESS)).limit(2L * threads).toList();
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> api.get("/v1/jobs?status=running").json().get("jobs").size() == threads);
    double[] millis = new double[polls];
    inParallel(
        polls,
        i -> {
          String path =
              i % 20 == 0
                  ? "/v1/jobs?status=succeeded"
                  : "/v1/jobs/"
                      + (i % 2 == 0
                          ? busy.get(i / 2 % busy.size())
                          : ids.get(ThreadLocalRandom.current().nextInt(ids.size())));
          long start = System.nanoTime();
          api.get(path).expect(200);
          millis[i] = 1e3 * secondsSince(start);
        });
    Arrays.sort(millis);
    System.out.printf(
        "%d polls of %d stored jobs, every worker busy: median %.1f ms, p99 %.1f ms, worst %.0f ms%n",
        polls, ids.size(), millis[polls / 2], millis[polls * 99 / 100], millis[polls - 1]);
    busy.forEach(api::cancel);
  }

  private void idle() throws InterruptedException {
    Thread.sleep(10_000);
    Duration before = jar.cpu();
    Thread.sleep(10_000);
    System.out.printf("idle: %.1f%% of a core%n", jar.cpu().minus(before).toMillis() / 100.0);
  }

  private static void inParallel(int count, java.util.function.IntConsumer work) {
    AtomicInteger next = new AtomicInteger();
    Runnable client =
        () -> IntStream.generate(next::getAndIncrement).takeWhile(i -> i < count).forEach(work);
    Stream.generate(() -> CompletableFuture.runAsync(client, task -> new Thread(task).start()))
        .limit(CLIENTS)
        .toList()
        .forEach(CompletableFuture::join);
  }

  /** A class histogram collects garbage first. */
  private double liveHeap() throws IOException {
    String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
    return figure("Total +\\d+ +(\\d+)", jcmd, String.valueOf(jar.pid()), "GC.class_histogram")
        / (1 << 20);
  }

  private double resident() throws IOException {
    return figure("(\\d+)", "ps", "-o", "rss=", "-p", String.valueOf(jar.pid())) / 1024;
  }

  private static double figure(String pattern, String... command) throws IOException {
    Matcher found =
        Pattern.compile(pattern)
            .matcher(
                new String(
                    new ProcessBuilder(command).start().getInputStream().readAllBytes(), UTF_8));
    return found.find() ? Double.parseDouble(found.group(1)) : Double.NaN;
  }

  private static double secondsSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e9;
  }
}
