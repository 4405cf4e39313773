package dev.lowvar.bench.conformance;

import dev.lowvar.model.Datasets;
import dev.lowvar.run.Engine;
import dev.lowvar.run.Host;
import dev.lowvar.run.Outcome;
import dev.lowvar.run.Plan;
import dev.lowvar.run.Result;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;

/**
 * A default run against a reference posterior.
 *
 * @param worstZ the largest difference of means, in their combined Monte Carlo errors
 * @param worstName the quantity that has it
 */
public record ReferenceCheck(Result result, double worstZ, String worstName) {
  public static final double TOLERANCE = 4.5;

  /** The reference has lists {@code names}, {@code mean} and {@code mcse}. */
  public static ReferenceCheck run(Engine engine, JsonNode request, JsonNode reference) {
    Outcome outcome = engine.run(Plan.of(request, 1, Datasets.NONE, () -> {}), null, new Host() {});
    if (!(outcome instanceof Outcome.Finished finished)) {
      throw new IllegalStateException(outcome.toString());
    }
    ReferenceCheck worst = new ReferenceCheck(finished.result(), 0, "");
    for (int i = 0; i < reference.get("names").size(); i++) {
      String name = reference.get("names").get(i).asString();
      Result.Quantity found =
          finished.result().quantities().stream()
              .filter(q -> q.name().equals(name))
              .findFirst()
              .orElseThrow();
      double z =
          found.mean() == null || found.mcse() == null
              ? Double.POSITIVE_INFINITY
              : Math.abs(found.mean() - reference.get("mean").get(i).asDouble())
                  / Math.hypot(found.mcse(), reference.get("mcse").get(i).asDouble());
      worst = z > worst.worstZ ? new ReferenceCheck(finished.result(), z, name) : worst;
    }
    return worst;
  }

  public boolean matches() {
    return worstZ <= TOLERANCE;
  }

  @Override
  public String toString() {
    return "%-9s %-10s %11d %7.1f %7.2f %s%s %s"
        .formatted(
            result.method(),
            result.verdict(),
            result.cost().evaluations(),
            result.cost().cpuSeconds(),
            worstZ,
            worstName,
            matches() ? "" : " FAILED",
            result.warnings().stream().map(Result.Warning::code).collect(Collectors.joining(" ")));
  }
}
