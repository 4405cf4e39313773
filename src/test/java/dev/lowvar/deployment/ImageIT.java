package dev.lowvar.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.contentOf;
import static org.awaitility.Awaitility.await;

import dev.lowvar.data.Json;
import dev.lowvar.testing.Api;
import dev.lowvar.testing.Postgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Starts what the Dockerfile builds, with the settings that the chart and Compose give it. */
class ImageIT {
  private static final String KEY = "a-key-for-the-image-test";
  private static final String REQUEST =
      "{\"target\": {\"model\": \"gaussian\", \"options\": {\"mean\": [3]}}, \"seed\": 1}";
  private static final Pattern PORT = Pattern.compile("started on port (\\d+)");

  /** Stands in for the Secrets, by key, and for the shell that runs Compose. */
  private static final Map<String, String> SECRETS =
      Map.of("api-keys", "tester:" + KEY, "username", "postgres", "password", "postgres");

  @TempDir private static Path folder;
  private static Image image;
  private final List<Process> started = new ArrayList<>();

  private record Container(Process process, Path log) {
    /** The first port is the API's; the second, if there is one, is for management. */
    Api port(int index) {
      await()
          .atMost(Duration.ofMinutes(3))
          .until(() -> !process.isAlive() || ports().size() > index);
      assertThat(ports()).as(this::output).hasSizeGreaterThan(index);
      return new Api(ports().get(index));
    }

    private List<Integer> ports() {
      return PORT.matcher(output()).results().map(port -> Integer.valueOf(port.group(1))).toList();
    }

    String output() {
      return contentOf(log.toFile());
    }
  }

  @BeforeAll
  static void build() throws IOException {
    image = new Image(folder, Boolean.getBoolean("image.compile"));
  }

  @AfterEach
  void stop() {
    started.forEach(process -> process.destroyForcibly().onExit().join());
  }

  @Test
  void theStandalonePodPassesItsProbesAndRunsAJob() throws IOException {
    JsonNode container =
        Chart.container(Chart.render(Map.of()).get("Deployment/lowvar-standalone"));
    Container pod = pod(container);
    Api management = pod.port(1);
    for (JsonNode probe : container.findValues("httpGet")) {
      await()
          .atMost(Duration.ofMinutes(2))
          .until(() -> management.get(probe.get("path").asString()).status() == 200);
    }
    Api api = pod.port(0);
    api.get("/v1/jobs").expect(401);
    assertThat(api.withKey(KEY).get("/actuator/prometheus").status()).isEqualTo(404);
    assertThat(api.withKey(KEY).get("/v1/info").json().get("vectorLanes").asInt()).isGreaterThan(1);
    api.withKey(KEY).run(REQUEST);
    assertThat(image.path("/data/lowvar.db")).exists();
    assertThat(management.get("/actuator/prometheus").expect(200).text())
        .containsPattern("(?m)^lowvar_queue_depth\\b");
    assertThat(pod.output()).contains("\"ecs\"");
  }

  @Test
  void composesApiAndTheChartsWorkerShareAQueue() throws IOException {
    try (Postgres database = Postgres.installed(folder, 0)) {
      String url = database.settings()[0].split("=", 2)[1];
      Map<String, JsonNode> objects = Chart.render(Map.of("database.url", url));
      Container worker = pod(Chart.container(objects.get("Deployment/lowvar-worker")));
      Api api = composed("api", url).port(0).withKey(KEY);
      worker.port(1);
      assertThat(Api.quantity(api.run(REQUEST), "x[1]").get("mean").asDouble()).isBetween(2.9, 3.1);
      stop();
    }
  }

  private Container pod(JsonNode container) throws IOException {
    Map<String, String> environment = new HashMap<>();
    for (JsonNode variable : container.get("env")) {
      environment.put(
          variable.get("name").asString(),
          variable.has("value")
              ? variable.get("value").asString()
              : SECRETS.get(variable.at("/valueFrom/secretKeyRef/key").asString()));
    }
    List<String> arguments =
        container
            .get("args")
            .valueStream()
            .map(word -> word.asString().replace("=8081", "=0"))
            .toList();
    return start(environment, arguments);
  }

  private Container composed(String service, String url) throws IOException {
    Object file = Chart.yaml().load(Files.readString(Path.of("docker-compose.yml")));
    JsonNode compose = Json.MAPPER.valueToTree(file);
    Map<String, String> environment = new HashMap<>();
    for (var variable : compose.at("/services/" + service + "/environment").properties()) {
      environment.put(
          variable.getKey(),
          variable
              .getValue()
              .asString()
              .replace("jdbc:postgresql://database:5432/lowvar", url)
              .replaceFirst("^lowvar$", SECRETS.get("username"))
              .replaceFirst("\\$\\{POSTGRES_PASSWORD:.*}", SECRETS.get("password"))
              .replaceFirst("\\$\\{LOWVAR_API_KEYS:.*}", SECRETS.get("api-keys")));
    }
    return start(environment, List.of());
  }

  private Container start(Map<String, String> environment, List<String> arguments)
      throws IOException {
    Path log = Files.createTempFile(folder, "container", ".log");
    Map<String, String> all = new HashMap<>(environment);
    // The management port does not follow the server's address.
    if (!arguments.isEmpty()) {
      all.put("MANAGEMENT_SERVER_ADDRESS", "127.0.0.1");
    }
    Process process = image.start(all, arguments, log);
    started.add(process);
    return new Container(process, log);
  }
}
