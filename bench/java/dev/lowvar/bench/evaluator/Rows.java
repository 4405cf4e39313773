package dev.lowvar.bench.evaluator;

import dev.lowvar.bench.evaluator.Rounds.Series;
import dev.lowvar.data.Column;
import dev.lowvar.data.Dataset;
import dev.lowvar.data.Field;
import dev.lowvar.data.Json;
import dev.lowvar.model.Targets;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;

/** The time of value and gradient as simulated rows grow by factors of ten. */
public final class Rows {
  private static final List<Integer> ROWS = List.of(1_000, 10_000, 100_000, 1_000_000);
  private static final String LINE = "%-10s %-6s %-14s %-22s %-22s %s%n";

  private static final String GROUPED =
      """
      data { int N; vector[N] x1; vector[N] x2; array[N] int g; array[N] int y; }
      parameters { vector[20] a; vector[2] b; }
      model { for (n in 1:N) y[n] ~ poisson_log(a[g[n]] + b[1] * x1[n] + b[2] * x2[n]); }""";

  private static final String CATEGORICAL =
      """
      data { int N; vector[N] x1; vector[N] x2; array[N] int g; }
      parameters { vector[3] a; vector[3] b; vector[3] c; }
      model { for (n in 1:N) 1 + g[n] % 3 ~ categorical_logit(a + b * x1[n] + c * x2[n]); }""";

  private static final String GARCH =
      """
      data { int N; vector[N] x1; }
      parameters { real mu; real<lower=0> w; real<lower=0, upper=1> a; real<lower=0, upper=1 - a> b; }
      model {
        vector[N] s = rep_vector(0.5, N);
        for (t in 2:N) s[t] = sqrt(w + a * square(x1[t - 1] - mu) + b * square(s[t - 1]));
        x1 ~ normal(mu, s);
      }""";

  private static final String SERIES =
      """
      data { int N; vector[N] x1; }
      parameters { real mu; real<lower=-1, upper=1> theta; real<lower=0> sigma; }
      model {
        vector[N] e = x1 - mu;
        for (t in 2:N) e[t] -= theta * e[t - 1];
        e ~ normal(0, sigma);
      }""";

  private static final String TWO_LAGS =
      """
      data { int N; vector[N] x1; }
      parameters { real mu; vector<lower=-0.5, upper=0.5>[2] theta; real<lower=0> sigma; }
      model {
        vector[N] e = x1 - mu;
        for (t in 3:N) e[t] -= theta[1] * e[t - 1] + theta[2] * e[t - 2];
        e ~ normal(0, sigma);
      }""";

  private static final String HIDDEN =
      """
      data { int N; vector[N] x1; }
      parameters { real<lower=0, upper=1> stay; ordered[2] mu; }
      model {
        real a = 0;
        real b = 0;
        for (t in 1:N) {
          real first = log_mix(stay, a, b) + normal_lpdf(x1[t] | mu[1], 1);
          b = log_mix(stay, b, a) + normal_lpdf(x1[t] | mu[2], 1);
          a = first;
        }
        target += log_sum_exp(a, b);
      }""";

  private Rows() {}

  public static void run() {
    System.out.printf(
        "%n" + LINE, "model", "batch", "us, 1e3 rows", "1e4 / 1e3", "1e5 / 1e4", "1e6 / 1e5");
    scale(
        "built-in",
        Map.of("model", "logistic-regression", "options", Map.of("response", "y"), "dataset", "d"));
    scale("grouped", Map.of("stan", GROUPED, "dataset", "d"));
    scale("categories", Map.of("stan", CATEGORICAL, "dataset", "d"));
    scale("series", Map.of("stan", SERIES, "dataset", "d"));
    scale("garch", Map.of("stan", GARCH, "dataset", "d"));
    scale("two lags", Map.of("stan", TWO_LAGS, "dataset", "d"));
    scale("hidden", Map.of("stan", HIDDEN, "dataset", "d"));
  }

  private static void scale(String name, Map<String, Object> target) {
    List<Target> targets = ROWS.stream().map(rows -> compile(target, rows)).toList();
    for (int points : List.of(Batch.PREFERRED_SIZE, 16, 8)) {
      Rounds rounds = new Rounds();
      List<Series> times = targets.stream().map(t -> rounds.add(Points.of(t, points))).toList();
      rounds.run();
      System.out.printf(
          LINE,
          name,
          points,
          "%.3g".formatted(times.get(0).median()),
          times.get(1).over(times.get(0)),
          times.get(2).over(times.get(1)),
          times.get(3).over(times.get(2)));
    }
  }

  private static Target compile(Map<String, Object> target, int rows) {
    SplittableRandom random = new SplittableRandom(1);
    List<Column> columns = new ArrayList<>();
    for (int k = 1; k <= 7; k++) {
      columns.add(column("x" + k, random.doubles(rows, -2, 2)));
    }
    columns.add(column("g", random.ints(rows, 1, 21).asDoubleStream()));
    columns.add(column("y", random.ints(rows, 0, 2).asDoubleStream()));
    return Targets.compile(
        Field.root(Json.MAPPER.valueToTree(Map.of("target", target))),
        id -> Optional.of(new Dataset(columns, List.of())),
        1,
        () -> {});
  }

  private static Column column(String name, DoubleStream numbers) {
    double[] values = numbers.toArray();
    return Column.of(name, new int[] {values.length}, values);
  }
}
