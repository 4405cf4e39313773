package dev.lowvar.bench;

import dev.lowvar.bench.conformance.PosteriorDb;
import dev.lowvar.data.Data;
import dev.lowvar.data.Field;
import dev.lowvar.data.Json;
import dev.lowvar.lowering.Inputs;
import dev.lowvar.lowering.Models;
import dev.lowvar.model.Datasets;
import dev.lowvar.model.Targets;
import dev.lowvar.run.Engine;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Target;
import dev.lowvar.target.Want;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;

/**
 * Times a program from its request to its first gradient, and loops against their vectorised forms,
 * in CPU time after the service's own warm-up. Given a checkout of posteriordb, it also prepares
 * each of its programs once.
 */
public final class Preparation {
  private static final int ROWS = 100_000;
  private static final int GROUPS = 50;
  private static final String PROGRAM =
      """
      data { int N; vector[N] y; array[N] int z; array[N] int g; matrix[N, 3] X; }
      parameters { vector[3] b; vector[%d] a; real<lower=0> s; }
      model { %s }""";

  private record Pair(String name, String loop, String vectorised) {}

  private record Timing(String name, double milliseconds) {}

  private static final List<Pair> PAIRS =
      List.of(
          new Pair("linear", "for (n in 1:N) y[n] ~ normal(X[n] * b, s);", "y ~ normal(X * b, s);"),
          new Pair(
              "logistic",
              "for (n in 1:N) z[n] ~ bernoulli_logit(a[g[n]] + X[n] * b);",
              "z ~ bernoulli_logit(a[g] + X * b);"),
          new Pair(
              "filled vector",
              "vector[N] m; for (n in 1:N) { m[n] = a[g[n]]; for (k in 1:3) m[n] += X[n, k] * b[k]; }"
                  + " y ~ student_t(4, m, s);",
              "y ~ student_t(4, a[g] + X * b, s);"),
          new Pair(
              "mixture",
              "for (n in 1:N) target += log_sum_exp(normal_lpdf(y[n] | b[1], s), normal_lpdf(y[n] | b[2], s));",
              "target += log_sum_exp(-square((y - b[1]) / s) / 2, -square((y - b[2]) / s) / 2) - log(s);"));

  private Preparation() {}

  public static void main(String[] arguments) throws IOException {
    try (Engine engine = new Engine(1)) {
      engine.warmUp();
    }
    if (arguments.length > 0) {
      newPrograms(new PosteriorDb(Path.of(arguments[0])));
    }
    loops();
    recurrence();
  }

  private static void newPrograms(PosteriorDb database) throws IOException {
    List<Timing> timings = new ArrayList<>();
    for (Map.Entry<String, String> entry : database.dataByProgram().entrySet()) {
      String body = database.request(entry.getKey(), entry.getValue()).toString();
      double start = milliseconds();
      Target target = Targets.compile(Field.root(Json.parse(body)), Datasets.NONE, 1, () -> {});
      target.evaluator(() -> {}).evaluate(target.batch(1), Want.DENSITY_AND_GRADIENT);
      timings.add(new Timing(entry.getKey(), milliseconds() - start));
    }
    timings.sort(Comparator.comparingDouble(Timing::milliseconds));
    int count = timings.size();
    System.out.printf(
        "First gradient of %d new programs: median %.0f ms, 90th percentile %.0f ms. The slowest:%n",
        count, timings.get(count / 2).milliseconds, timings.get(count * 9 / 10).milliseconds);
    timings
        .subList(Math.max(0, count - 5), count)
        .forEach(t -> System.out.printf("  %s %.0f ms%n", t.name, t.milliseconds));
  }

  private static void loops() {
    Data data = data();
    System.out.printf(
        "%n%d rows: ms to the first gradient, and microseconds for each later one%n", ROWS);
    System.out.printf(
        "%-14s %9s %9s %9s %9s %6s%n",
        "model", "loop ms", "vector ms", "loop us", "vector us", "ratio");
    for (Pair pair : PAIRS) {
      double start = milliseconds();
      Runnable loop = prepare(pair.loop, data);
      double middle = milliseconds();
      Runnable vectorised = prepare(pair.vectorised, data);
      double end = milliseconds();
      double loopTime = Double.POSITIVE_INFINITY;
      double vectorTime = Double.POSITIVE_INFINITY;
      for (int round = 0; round < 5; round++) {
        loopTime = Math.min(loopTime, microsecondsPerPoint(loop));
        vectorTime = Math.min(vectorTime, microsecondsPerPoint(vectorised));
      }
      System.out.printf(
          "%-14s %9.0f %9.0f %9.2f %9.2f %6.2f%n",
          pair.name, middle - start, end - middle, loopTime, vectorTime, loopTime / vectorTime);
    }
  }

  private static void recurrence() {
    Data data = data();
    double start = milliseconds();
    prepare(
        "vector[N] v; v[1] = s;"
            + " for (n in 2:N) v[n] = sqrt(s + inv_logit(b[1]) * (square(y[n - 1] - b[2]) + square(v[n - 1])) / 2);"
            + " y ~ normal(b[2], v);",
        data);
    System.out.printf("%-14s %9.0f%n", "GARCH(1, 1)", milliseconds() - start);
  }

  /** Compiles and evaluates at one point; the result evaluates a whole batch. */
  private static Runnable prepare(String model, Data data) {
    Field program = Field.root(Json.MAPPER.valueToTree(PROGRAM.formatted(GROUPS, model)));
    Target target = Models.program(program, Inputs.of(data));
    Evaluator evaluator = target.evaluator(() -> {});
    evaluator.evaluate(target.batch(1), Want.DENSITY_AND_GRADIENT);
    Batch batch = target.batch(Batch.PREFERRED_SIZE);
    return () -> evaluator.evaluate(batch, Want.DENSITY_AND_GRADIENT);
  }

  private static double microsecondsPerPoint(Runnable batch) {
    double start = milliseconds();
    int batches = 0;
    for (; milliseconds() - start < 100; batches++) {
      batch.run();
    }
    return 1000 * (milliseconds() - start) / batches / Batch.PREFERRED_SIZE;
  }

  private static Data data() {
    Random random = new Random(1);
    return Data.EMPTY
        .with("N", ROWS)
        .with("y", random.doubles(ROWS).toArray())
        .with("z", random.ints(ROWS, 0, 2).asDoubleStream().toArray())
        .with("g", random.ints(ROWS, 1, GROUPS + 1).asDoubleStream().toArray())
        .with("X", new int[] {ROWS, 3}, random.doubles(3L * ROWS).toArray());
  }

  private static double milliseconds() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e6;
  }
}
