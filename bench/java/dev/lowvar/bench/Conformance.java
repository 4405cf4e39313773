package dev.lowvar.bench;

import dev.lowvar.bench.conformance.GradientCheck;
import dev.lowvar.bench.conformance.PosteriorDb;
import dev.lowvar.bench.conformance.ReferenceCheck;
import dev.lowvar.data.Field;
import dev.lowvar.data.Json;
import dev.lowvar.model.Datasets;
import dev.lowvar.model.Targets;
import dev.lowvar.run.Engine;
import dev.lowvar.target.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/**
 * Runs the programs of posteriordb as they are. Arguments: its checkout; optionally {@code
 * gradients}, {@code references} or {@code all}; optionally a pattern for the names to run. It
 * exits with 1 if any that it could run fails.
 */
public final class Conformance {
  private static final Path REFERENCES = Path.of("../shared/reference/posteriordb/posteriors.json");

  private Conformance() {}

  public static void main(String[] arguments) throws IOException {
    if (arguments.length == 0) {
      System.err.println(
          "usage: bench/run Conformance CHECKOUT [all|gradients|references] [PATTERN]");
      System.exit(2);
    }
    PosteriorDb database = new PosteriorDb(Path.of(arguments[0]));
    String part = arguments.length > 1 ? arguments[1] : "all";
    String only = arguments.length > 2 ? arguments[2] : ".*";
    boolean passed = part.equals("references") || gradients(database, only);
    passed &= part.equals("gradients") || references(database, only);
    System.exit(passed ? 0 : 1);
  }

  private static boolean gradients(PosteriorDb database, String only) throws IOException {
    Map<String, String> data = database.dataByProgram();
    List<String> programs =
        database.programs().stream().filter(name -> name.matches(only)).toList();
    System.out.printf("%-50s %9s %10s %9s%n", "program", "dimension", "operations", "error");
    int passed = 0;
    int skipped = 0;
    for (String program : programs) {
      System.out.printf("%-50s ", program);
      if (!data.containsKey(program)) {
        System.out.println("skipped: the checkout has no data for it");
        skipped++;
        continue;
      }
      try {
        Field request = Field.root(database.request(program, data.get(program)));
        Target target = Targets.compile(request, Datasets.NONE, 1, () -> {});
        double error = new GradientCheck(target).worstError();
        boolean matches = error <= GradientCheck.TOLERANCE;
        passed += matches ? 1 : 0;
        System.out.printf(
            "%9d %10.2g %9.1e%s%n",
            target.dimension(), target.work(), error, matches ? "" : " FAILED");
      } catch (RuntimeException e) {
        System.out.println("FAILED " + e);
      }
    }
    System.out.printf(
        "%d of %d programs load and match finite differences.%n%n", passed, programs.size());
    return passed + skipped == programs.size();
  }

  private static boolean references(PosteriorDb database, String only) throws IOException {
    JsonNode references = Json.parse(Files.readString(REFERENCES));
    List<String> names =
        references.propertyNames().stream().filter(name -> name.matches(only)).toList();
    System.out.printf(
        "%-50s %-9s %-10s %11s %7s %7s%n",
        "posterior", "method", "verdict", "evaluations", "CPU s", "worst z");
    int passed = 0;
    try (Engine engine = new Engine(Runtime.getRuntime().availableProcessors())) {
      engine.warmUp();
      for (String name : names) {
        System.out.printf("%-50s ", name);
        JsonNode reference = references.get(name);
        JsonNode request =
            database.request(reference.get("model").asString(), reference.get("data").asString());
        try {
          ReferenceCheck check = ReferenceCheck.run(engine, request, reference);
          passed += check.matches() ? 1 : 0;
          System.out.println(check);
        } catch (RuntimeException e) {
          System.out.println("FAILED " + e);
        }
      }
    }
    System.out.printf("%d of %d posteriors match their references.%n", passed, names.size());
    return passed == names.size();
  }
}
