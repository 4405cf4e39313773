package dev.lowvar.bench.evaluator;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lowvar.bench.speed.Peers;
import dev.lowvar.bench.speed.Posterior;
import dev.lowvar.data.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** An R process that holds a compiled Stan model, and times its gradient when asked. */
final class StanGradient implements AutoCloseable {
  private static final String ANSWER = "answer ";

  /** At the point that it was given. */
  final double[] gradient;

  private final PrintStream requests;
  private final BufferedReader answers;

  StanGradient(Posterior posterior, double[] point) throws IOException {
    Path task = Files.createTempFile("task", ".json");
    try {
      Json.MAPPER.writeValue(
          task,
          Map.of(
              "program", posterior.program(),
              "data", posterior.data(),
              "point", point,
              "cache", Peers.CACHE.toString()));
      Process process =
          new ProcessBuilder("Rscript", "gradient.R", task.toString())
              .directory(Peers.FOLDER.toFile())
              .redirectError(ProcessBuilder.Redirect.INHERIT)
              .start();
      requests = new PrintStream(process.getOutputStream(), true, UTF_8);
      answers = process.inputReader(UTF_8);
      gradient = Json.MAPPER.treeToValue(answer(), double[].class);
    } finally {
      Files.delete(task);
    }
  }

  double microseconds() {
    requests.println();
    return answer().asDouble();
  }

  private JsonNode answer() {
    return answers
        .lines()
        .filter(line -> line.startsWith(ANSWER))
        .findFirst()
        .map(line -> Json.parse(line.substring(ANSWER.length())))
        .orElseThrow(() -> new IllegalStateException("gradient.R ended without an answer."));
  }

  /** R ends with its input. */
  @Override
  public void close() {
    requests.close();
  }
}
