package dev.lowvar.bench.speed;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * Lowvar's results for one row, a job a seed.
 *
 * @param seconds CPU time of the whole service process over all of them
 * @param firstSeconds wall time of the row's very first job, to the default precision or the limit
 */
record Jobs(Posterior row, List<JsonNode> results, double seconds, double firstSeconds) {
  private static final int FEWEST = 10;
  private static final int MOST = 40;

  /** Keeps a slow row to seconds a job. A job cut short spends more of its time in warm-up. */
  private static final int MOST_EVALUATIONS = 500_000;

  private static final int LONGEST_FIRST = 3;

  /** Between those counts, a row takes seeds until it has run this long. */
  private static final double WALL_SECONDS = 6;

  /** Unmeasured jobs go on this long, so that a row is not charged for the JIT's first pass. */
  private static final double SETTLING_SECONDS = 1.5;

  /** With {@code seeds} 0, as many as fit the time. */
  static Jobs run(Service service, Posterior row, int seeds)
      throws IOException, InterruptedException {
    Map<String, Object> target = service.target(row);
    Map<String, Object> stop =
        Map.of("precision", row.group().precision, "evaluations", MOST_EVALUATIONS);
    long start = System.nanoTime();
    service.result(
        Map.of("target", target, "seed", 1000, "stop", Map.of("seconds", LONGEST_FIRST)));
    double firstSeconds = Service.secondsSince(start);
    for (int seed = 1001; Service.secondsSince(start) < SETTLING_SECONDS; seed++) {
      service.result(Map.of("target", target, "stop", stop, "seed", seed));
    }
    List<JsonNode> results = new ArrayList<>();
    double before = service.cpuSeconds();
    start = System.nanoTime();
    while (results.size()
        < (seeds > 0 ? seeds : Service.secondsSince(start) < WALL_SECONDS ? MOST : FEWEST)) {
      results.add(
          service.result(Map.of("target", target, "stop", stop, "seed", results.size() + 1)));
    }
    return new Jobs(row, results, service.cpuSeconds() - before, firstSeconds);
  }

  Runs means() {
    return runs(result -> values(result, "/mean"));
  }

  /** Each job's 2.5% quantiles, then its 97.5% quantiles. */
  Runs tails() {
    return runs(
        result ->
            DoubleStream.concat(
                values(result, "/quantiles/0.025"), values(result, "/quantiles/0.975")));
  }

  /** The sum over jobs of a field of {@code cost}. */
  double cost(String field) {
    return results.stream().mapToDouble(result -> result.get("cost").get(field).asDouble()).sum();
  }

  String methods() {
    return texts("method").distinct().sorted().collect(Collectors.joining(", "));
  }

  long reliable() {
    return texts("verdict").filter("reliable"::equals).count();
  }

  long precise() {
    return texts("stoppedBy").filter("precision"::equals).count();
  }

  private Stream<String> texts(String field) {
    return results.stream().map(result -> result.get(field).asString());
  }

  private Runs runs(Function<JsonNode, DoubleStream> estimates) {
    return new Runs(
        results.stream().map(estimates).map(DoubleStream::toArray).toArray(double[][]::new),
        seconds);
  }

  private DoubleStream values(JsonNode result, String pointer) {
    Map<String, JsonNode> byName =
        result
            .get("quantities")
            .valueStream()
            .collect(Collectors.toMap(q -> q.get("name").asString(), q -> q));
    return row.names().stream()
        .mapToDouble(name -> byName.get(name).at(pointer).asDouble(Double.NaN));
  }
}
