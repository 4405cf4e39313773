package dev.lowvar.bench.papers;

import dev.lowvar.data.Field;
import dev.lowvar.data.Json;
import dev.lowvar.estimator.Estimates;
import dev.lowvar.proposal.Start;
import dev.lowvar.sampler.Method;
import dev.lowvar.sampler.Sampler;
import dev.lowvar.sampler.Setup;
import dev.lowvar.sampler.Summary;
import dev.lowvar.target.Target;
import dev.lowvar.testing.OneThread;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** An experiment's independent repeats, run as the replicates of one sampler. */
record Repeats(Target target, Summary summary) {
  /** {@code options} is the sampler's JSON. */
  static Repeats run(
      Method method,
      List<String> estimators,
      String options,
      Target target,
      Start start,
      int repeats,
      long iterations) {
    Setup setup = new Setup(1, repeats, 1, estimators, Long.MAX_VALUE);
    Sampler sampler = method.factory().create(Field.root(Json.parse(options)), target, setup);
    // A start has a point for each replicate.
    List<double[]> points =
        IntStream.range(0, repeats)
            .mapToObj(r -> start.points().get(r % start.points().size()))
            .toList();
    Start each = new Start(start.modes(), points);
    return new Repeats(target, new OneThread(target).run(sampler, each, iterations));
  }

  /** The quantities whose names match. */
  int[] quantities(String pattern) {
    return IntStream.range(0, target.quantities().size())
        .filter(k -> target.quantities().get(k).name().matches(pattern))
        .toArray();
  }

  /** The range over some quantities of the plain average's variance over an estimator's. */
  String reduction(String estimator, String pattern) {
    Estimates plain = summary.estimates().get("plain");
    Estimates other = summary.estimates().get(estimator);
    return Table.range(
        Arrays.stream(quantities(pattern))
            .mapToDouble(k -> Math.pow(plain.mcse(k) / other.mcse(k), 2))
            .toArray());
  }

  /** The mean squared error of one repeat, summed over the first quantities. */
  double squaredError(String estimator, double[] truth) {
    return Arrays.stream(summary.estimates().get(estimator).replicates())
        .mapToDouble(
            own ->
                IntStream.range(0, truth.length)
                    .mapToDouble(k -> Math.pow(own[k] - truth[k], 2))
                    .sum())
        .average()
        .orElseThrow();
  }

  /** The variance of one repeat, summed over the quantities. */
  double variance(String estimator) {
    Estimates estimates = summary.estimates().get(estimator);
    return Arrays.stream(quantities(".*")).mapToDouble(k -> Math.pow(estimates.mcse(k), 2)).sum()
        * estimates.replicates().length;
  }

  double diagnostic(String name) {
    return ((Number) summary.diagnostics().get(name)).doubleValue();
  }
}
