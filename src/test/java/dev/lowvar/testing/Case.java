package dev.lowvar.testing;

import dev.lowvar.data.Json;
import dev.lowvar.run.Result;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.node.ObjectNode;

/**
 * A target whose means are known without sampling.
 *
 * @param request a request's JSON, without sampler or seed
 * @param truth by quantity
 * @param logEvidence NaN where it is not known
 */
public record Case(
    String name, Kind kind, String request, Map<String, Double> truth, double logEvidence) {
  /** What may be expected of a sampler. */
  public enum Kind {
    /** Every method should be calibrated. */
    EASY,
    /** The default should be calibrated, and call it reliable. */
    WELL_BEHAVED,
    /** The default should be right or say that it is not. */
    HARD
  }

  static Case stan(
      String name,
      Kind kind,
      String program,
      Map<String, ?> data,
      Map<String, Double> truth,
      double logEvidence) {
    String request =
        Json.MAPPER.writeValueAsString(Map.of("target", Map.of("stan", program, "data", data)));
    return new Case(name, kind, request, new LinkedHashMap<>(truth), logEvidence);
  }

  /** The default, but for targets on which that takes seconds a run. */
  public double precision() {
    return kind == Kind.HARD || truth.size() > 200 ? 0.03 : 0.01;
  }

  /** The request with more members, such as {@code "stop": {...}}. */
  public String request(long seed, String more) {
    ObjectNode json = (ObjectNode) Json.parse(request);
    json.setAll((ObjectNode) Json.parse("{" + more + "}"));
    return json.put("seed", seed).toString();
  }

  /** Each known quantity's error, in its stated errors. */
  public List<Double> errors(Result result) {
    return result.quantities().stream()
        .filter(q -> truth.containsKey(q.name()))
        .map(q -> (q.mean() - truth.get(q.name())) / q.mcse())
        .toList();
  }

  @Override
  public String toString() {
    return name;
  }
}
