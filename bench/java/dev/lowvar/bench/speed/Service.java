package dev.lowvar.bench.speed;

import dev.lowvar.data.Json;
import dev.lowvar.testing.Ports;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;

/** The packaged jar in a process of its own, on loopback, with an empty data directory. */
public final class Service implements AutoCloseable {
  private static final Path TOOLS = Path.of(System.getProperty("java.home"), "bin");
  private static final double LONGEST_START = 300;

  private final HttpClient client =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Path directory = Files.createTempDirectory("lowvar");
  private final Process process;
  private final String address;

  /** From launch until it reported itself ready. */
  final double readySeconds;

  public Service(String... settings) throws IOException, InterruptedException {
    int port = Ports.free();
    address = "http://127.0.0.1:" + port;
    List<String> command = new ArrayList<>();
    command.addAll(
        List.of(TOOLS.resolve("java").toString(), "--add-modules", "jdk.incubator.vector"));
    command.addAll(
        List.of("-jar", "target/lowvar.jar", "--lowvar.data-dir=" + directory.resolve("data")));
    command.addAll(List.of("--server.address=127.0.0.1", "--server.port=" + port));
    command.addAll(List.of(settings));
    Path log = directory.resolve("log");
    long launch = System.nanoTime();
    process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    while (!ready()) {
      if (!process.isAlive() || secondsSince(launch) > LONGEST_START) {
        throw new IOException("The service did not become ready: see " + log);
      }
      Thread.sleep(50);
    }
    readySeconds = secondsSince(launch);
  }

  static double secondsSince(long nanoTime) {
    return (System.nanoTime() - nanoTime) / 1e9;
  }

  /** Of the whole process so far: sampling, HTTP, storage, the collector and the JIT. */
  double cpuSeconds() {
    return process.info().totalCpuDuration().orElseThrow().toNanos() / 1e9;
  }

  /** The heap that survives a full collection. */
  long liveBytes() throws IOException {
    Process jcmd =
        new ProcessBuilder(
                TOOLS.resolve("jcmd").toString(), "" + process.pid(), "GC.class_histogram")
            .start();
    String histogram =
        new String(jcmd.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
    return Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1));
  }

  /** Uploads the row's data and returns the target that uses it. */
  Map<String, Object> target(Posterior row) throws IOException, InterruptedException {
    String type = row.upload().startsWith("{") ? "application/json" : "text/csv";
    JsonNode dataset = send(post("/v1/datasets", type, row.upload()));
    Map<String, Object> target = new HashMap<>(row.target());
    target.put("dataset", dataset.get("id").asString());
    return target;
  }

  /** The job as it is once it has ended, or after {@code wait} seconds. */
  JsonNode submit(Map<String, Object> request, int wait) throws IOException, InterruptedException {
    String body = Json.MAPPER.writeValueAsString(request);
    return send(post("/v1/jobs", "application/json", body).header("Prefer", "wait=" + wait));
  }

  JsonNode poll(JsonNode job, int wait) throws IOException, InterruptedException {
    return send(to("/v1/jobs/" + job.get("id").asString()).header("Prefer", "wait=" + wait));
  }

  static boolean ended(JsonNode job) {
    return !List.of("queued", "running").contains(job.get("status").asString());
  }

  JsonNode result(Map<String, Object> request) throws IOException, InterruptedException {
    return resultOf(submit(request, 60));
  }

  JsonNode resultOf(JsonNode submitted) throws IOException, InterruptedException {
    JsonNode job = submitted;
    while (!ended(job)) {
      job = poll(job, 60);
    }
    if (!job.get("status").asString().equals("succeeded")) {
      throw new IOException("The job failed: " + job.get("error"));
    }
    return job.get("result");
  }

  JsonNode info() throws IOException, InterruptedException {
    return send(to("/v1/info"));
  }

  @Override
  public void close() throws IOException {
    process.destroy();
    process.onExit().join();
    FileSystemUtils.deleteRecursively(directory);
  }

  private boolean ready() throws InterruptedException {
    try {
      send(to("/actuator/health/readiness"));
      return true;
    } catch (IOException notYet) {
      return false;
    }
  }

  private HttpRequest.Builder to(String path) {
    return HttpRequest.newBuilder(URI.create(address + path));
  }

  private HttpRequest.Builder post(String path, String type, String body) {
    return to(path).header("Content-Type", type).POST(BodyPublishers.ofString(body));
  }

  private JsonNode send(HttpRequest.Builder request) throws IOException, InterruptedException {
    HttpResponse<String> reply = client.send(request.build(), BodyHandlers.ofString());
    if (reply.statusCode() >= 300) {
      throw new IOException(reply.statusCode() + " " + reply.body());
    }
    return Json.parse(reply.body());
  }
}
