package dev.lowvar.bench;

import dev.lowvar.bench.evaluator.German;
import dev.lowvar.bench.evaluator.Peak;
import dev.lowvar.numeric.vector.PeakLoop;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.results.Result;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Times the batch evaluator under JMH, in about two minutes: {@code bench/run Evaluator}. */
public final class Evaluator {
  private Evaluator() {}

  public static void main(String[] args) throws RunnerException {
    Options options =
        new OptionsBuilder()
            .include(German.class.getPackageName())
            .mode(Mode.SampleTime)
            .timeUnit(TimeUnit.MICROSECONDS)
            .forks(1)
            .warmupIterations(3)
            .warmupTime(TimeValue.seconds(1))
            .measurementIterations(4)
            .measurementTime(TimeValue.milliseconds(750))
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT)
            .build();
    Map<String, Double> medians = new HashMap<>();
    System.out.printf("%-24s %12s %12s %12s%n", "microseconds", "median", "10%", "90%");
    for (RunResult run : new Runner(options).run()) {
      String rows = run.getParams().getParam("rows");
      Result<?> result = run.getPrimaryResult();
      String name = rows == null ? result.getLabel() : rows + " rows";
      medians.put(name, result.getStatistics().getPercentile(50));
      System.out.printf(
          "%-24s %12.4g %12.4g %12.4g%n",
          name,
          medians.get(name),
          result.getStatistics().getPercentile(10),
          result.getStatistics().getPercentile(90));
    }
    report(medians);
  }

  private static void report(Map<String, Double> time) {
    int lanes = PeakLoop.LANES;
    double builtIn = time.get("builtIn");
    double multiplyAdd = time.get("peakLoop") / Peak.MULTIPLY_ADDS;
    System.out.printf("%nplain Java / built-in: %.1f%n", time.get("plainJava") / builtIn);
    System.out.printf("expression / built-in: %.2f%n", time.get("expression") / builtIn);
    System.out.printf(
        "peak with %d lanes: %.0f GFLOPS; the built-in's two products alone, over its whole time: %.0f%% of it%n",
        lanes, 2e-3 / multiplyAdd, 100 * German.MULTIPLY_ADDS * multiplyAdd / builtIn);
    for (int rows : List.of(1_000, 10_000, 100_000)) {
      System.out.printf(
          "%,d rows / %,d rows: %.1f%n",
          10 * rows, rows, time.get(10 * rows + " rows") / time.get(rows + " rows"));
    }
  }
}
