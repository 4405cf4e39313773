package dev.lowvar.bench.speed;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.JsonNode;

/**
 * A row of the benchmark.
 *
 * @param target Lowvar's {@code target}, but for its dataset
 * @param upload that dataset, as CSV or as JSON
 * @param program what Stan runs, on {@code data}
 * @param names the quantities that are compared
 * @param reference their {@code mean}, its {@code mcse} and their {@code sd}, where known
 */
public record Posterior(
    Group group,
    String name,
    Map<String, Object> target,
    String upload,
    String program,
    Object data,
    List<String> names,
    Optional<JsonNode> reference) {

  /** Rows that are run to the same precision. */
  public enum Group {
    LOGISTIC("logistic", 0.001),
    POSTERIORDB("posteriordb", 0.003),
    LARGE("large", 0.01);

    private final String word;
    final double precision;

    Group(String word, double precision) {
      this.word = word;
      this.precision = precision;
    }

    public String word() {
      return word;
    }
  }
}
