package dev.lowvar.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A client of one service. A request is JSON text, or anything that prints as such. */
public record Api(URI base, Map<String, String> headers) {
  private static final HttpClient HTTP =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();
  private static final Duration PATIENCE = Duration.ofMinutes(15);

  public Api(int port) {
    this(URI.create("http://127.0.0.1:" + port), Map.of());
  }

  /** A client that also sends this header. */
  public Api with(String header, String value) {
    Map<String, String> more = new LinkedHashMap<>(headers);
    more.put(header, value);
    return new Api(base, more);
  }

  public Api withKey(String key) {
    return with("Authorization", "Bearer " + key);
  }

  public Reply get(String path) {
    return send("GET", path, BodyPublishers.noBody());
  }

  public Reply delete(String path) {
    return send("DELETE", path, BodyPublishers.noBody());
  }

  public Reply post(String path, Object json) {
    return post(path, "application/json", json.toString().getBytes(UTF_8));
  }

  public Reply post(String path, String contentType, byte[] body) {
    return with("Content-Type", contentType).send("POST", path, BodyPublishers.ofByteArray(body));
  }

  public Reply send(String method, String path, BodyPublisher body) {
    return new Reply(send(method, path, body, HttpResponse.BodyHandlers.ofByteArray()));
  }

  public <T> HttpResponse<T> send(
      String method, String path, BodyPublisher body, HttpResponse.BodyHandler<T> handler) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(base.resolve(path))
            .timeout(Duration.ofSeconds(90))
            .method(method, body);
    headers.forEach(request::header);
    try {
      return HTTP.send(request.build(), handler);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  /** Uploads a CSV file and gives the dataset's id. */
  public String upload(Path file) throws IOException {
    return post("/v1/datasets", "text/csv", Files.readAllBytes(file))
        .expect(201)
        .json()
        .get("id")
        .asString();
  }

  /** Submits a job and gives its id. */
  public String submit(Object request) {
    return post("/v1/jobs", request).expect(202).json().get("id").asString();
  }

  public JsonNode job(String id) {
    return get("/v1/jobs/" + id).expect(200).json();
  }

  public String status(String id) {
    return job(id).get("status").asString();
  }

  public JsonNode cancel(String id) {
    return post("/v1/jobs/" + id + "/cancel", "").expect(200).json();
  }

  /** The job once it has ended, in whatever way. */
  public JsonNode end(String id) {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (Instant.now().isBefore(deadline)) {
      JsonNode job = with("Prefer", "wait=60").job(id);
      if (job.hasNonNull("finishedAt")) {
        return job;
      }
    }
    throw new AssertionError("Job " + id + " has not ended.");
  }

  /** Runs a job, which must succeed, and gives it with its result. */
  public JsonNode run(Object request) {
    Reply reply = with("Prefer", "wait=60").post("/v1/jobs", request);
    JsonNode job =
        reply.status() == 202 ? end(reply.json().get("id").asString()) : reply.expect(201).json();
    if (!job.get("status").asString().equals("succeeded")) {
      throw new AssertionError("The job did not succeed: " + job);
    }
    return job;
  }

  /** What a seed fixes of a job: its result, less the cost. */
  public static JsonNode fixedBySeed(JsonNode job) {
    return ((ObjectNode) job.get("result").deepCopy()).without("cost");
  }

  /** The named quantity of a job's result. */
  public static JsonNode quantity(JsonNode job, String name) {
    return job.at("/result/quantities")
        .valueStream()
        .filter(quantity -> quantity.get("name").asString().equals(name))
        .findFirst()
        .orElseThrow(() -> new AssertionError("No " + name + " in " + job));
  }
}
