package dev.lowvar.bench;

import dev.lowvar.bench.evaluator.AgainstStan;
import dev.lowvar.bench.evaluator.Batches;
import dev.lowvar.bench.evaluator.German;
import dev.lowvar.bench.evaluator.Rows;
import java.io.IOException;
import java.nio.file.Path;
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

/** Times the batch evaluator: {@code bench/run Evaluator [java | stan | rows | batches PDB]}. */
public final class Evaluator {
  private Evaluator() {}

  public static void main(String[] args) throws IOException, RunnerException {
    for (String part : args.length == 0 ? List.of("java", "stan", "rows") : List.of(args[0])) {
      switch (args.length == 2 ? part + " PDB" : part) {
        case "java" -> againstPlainJava();
        case "stan" -> AgainstStan.run();
        case "rows" -> Rows.run();
        case "batches PDB" -> Batches.run(Path.of(args[1]));
        default -> throw new IllegalArgumentException("Give java, stan, rows or batches PDB.");
      }
    }
  }

  private static void againstPlainJava() throws RunnerException {
    Options options =
        new OptionsBuilder()
            .include(German.class.getName())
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
      Result<?> result = run.getPrimaryResult();
      String name = result.getLabel();
      medians.put(name, result.getStatistics().getPercentile(50));
      System.out.printf(
          "%-24s %12.4g %12.4g %12.4g%n",
          name,
          medians.get(name),
          result.getStatistics().getPercentile(10),
          result.getStatistics().getPercentile(90));
    }
    double builtIn = medians.get("builtIn");
    System.out.printf("%nplain Java / built-in: %.1f%n", medians.get("plainJava") / builtIn);
    System.out.printf("expression / built-in: %.2f%n", medians.get("expression") / builtIn);
  }
}
