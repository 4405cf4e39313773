package dev.lowvar.bench.speed;

import dev.lowvar.data.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/** Runs the R scripts under bench/peers. */
public final class Peers {
  public static final Path FOLDER = Path.of("bench", "peers");

  public static final Path CACHE =
      Path.of(
          Objects.requireNonNullElse(
              System.getenv("XDG_CACHE_HOME"), System.getProperty("user.home") + "/.cache"),
          "lowvar",
          "stan");

  /** What a peer wrote. */
  record Answer(JsonNode json) {
    Runs runs(String estimator) {
      return new Runs(table(estimator), json.get("seconds").asDouble());
    }

    /** Each run's 2.5% quantiles, then its 97.5% quantiles. */
    Runs tails() {
      return runs("tails");
    }

    double[] sd() {
      return numbers(json.get("sd"));
    }

    private double[][] table(String name) {
      return json.get(name).valueStream().map(Peers::numbers).toArray(double[][]::new);
    }
  }

  private Peers() {}

  /**
   * With AVX, Eigen allocates otherwise than in rstan's precompiled sampler, and some models crash
   * at their first gradient. Those are compiled again without it.
   *
   * @param seconds the sampling time to aim at, for all runs together
   */
  static Answer run(String script, Posterior row, int runs, double seconds)
      throws IOException, InterruptedException {
    Optional<Answer> answer = attempt(script, row, runs, seconds, true);
    return (answer.isPresent() ? answer : attempt(script, row, runs, seconds, false))
        .orElseThrow(() -> new IOException(script + " crashed on " + row.name()));
  }

  /** Empty if a signal ended R. */
  private static Optional<Answer> attempt(
      String script, Posterior row, int runs, double seconds, boolean avx)
      throws IOException, InterruptedException {
    Path task = Files.createTempFile("task", ".json");
    Path answer = Files.createTempFile("answer", ".json");
    try {
      Json.MAPPER.writeValue(
          task,
          Map.of(
              "name",
              row.name(),
              "program",
              row.program(),
              "data",
              row.data(),
              "names",
              row.names(),
              "runs",
              runs,
              "avx",
              avx,
              "seconds",
              seconds,
              "cache",
              CACHE.toString()));
      Process process =
          new ProcessBuilder("Rscript", script, task.toString(), answer.toString())
              .directory(FOLDER.toFile())
              .redirectErrorStream(true)
              .start();
      byte[] output = process.getInputStream().readAllBytes();
      if (process.waitFor() > 128) {
        return Optional.empty();
      }
      if (process.exitValue() != 0) {
        System.err.writeBytes(output);
        throw new IOException(script + " failed on " + row.name());
      }
      return Optional.of(new Answer(Json.parse(Files.readString(answer))));
    } finally {
      Files.delete(task);
      Files.delete(answer);
    }
  }

  static double[] numbers(JsonNode array) {
    return array.valueStream().mapToDouble(JsonNode::asDouble).toArray();
  }
}
