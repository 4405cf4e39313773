package dev.lowvar.bench.papers;

import static dev.lowvar.sampler.metropolis.MetropolisMethods.MALA;
import static dev.lowvar.sampler.metropolis.MetropolisMethods.RWM;
import static java.util.Objects.requireNonNull;

import dev.lowvar.data.Json;
import dev.lowvar.sampler.Method;
import dev.lowvar.sampler.Summary;
import dev.lowvar.target.Target;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Andrieu and Robert, section 7; docs/papers/controlled-mcmc.md has the results. */
public final class Paper5 {
  private static final int REPEATS = 11;
  private static final List<String> GRADIENTS = List.of("multi-chain", "one-chain");
  private static final String SPREAD = "Median (least to greatest) of " + REPEATS + " runs.";
  private static final String NORMAL = "std_normal_lpdf(x)";
  private static final String BIMODAL =
      "log_mix(0.2, normal_lpdf(x | -5, 1), normal_lpdf(x | 5, sqrt(2)))";

  private Paper5() {}

  public static void main(String[] args) {
    new Experiments()
        .add("acceptance", Paper5::acceptance)
        .add("covariance", Paper5::covariance)
        .add("weights", Paper5::weights)
        .run(args);
  }

  private static void acceptance() {
    Table table =
        new Table(
            "Sections 7.1 and 7.2: coerced acceptance",
            "method",
            "target",
            "goal",
            "gradient",
            "step",
            "acceptance");
    acceptance(table, RWM, NORMAL, 0.4, 40_000);
    acceptance(table, RWM, BIMODAL, 0.4, 200_000);
    acceptance(table, MALA, NORMAL, 0.574, 50_000);
    acceptance(table, MALA, BIMODAL, 0.574, 50_000);
    table.end(SPREAD + " Two chains from step 1; the rate is that of 20,000 more steps.");
  }

  private static void acceptance(
      Table table, Method method, String density, double goal, int steps) {
    Target target =
        ChainRun.compile("{'target': {'logDensity': %s, 'parameters': {'x': {}}}}", density);
    for (String gradient : GRADIENTS) {
      String options = "'control': 'acceptance', 'stepSize': 1, 'targetAcceptance': " + goal;
      List<Summary> runs = repeat(method, target, options, gradient, 2, steps);
      table.row(
          method.name(),
          density.equals(NORMAL) ? "Gaussian" : "bimodal",
          goal,
          gradient,
          spread(runs, run -> ChainRun.diagnostic(run, "stepSize")),
          spread(runs, run -> ChainRun.diagnostic(run, "acceptanceRate")));
    }
  }

  private static void covariance() {
    Table table =
        new Table(
            "Section 7.3: the proposal's covariance",
            "gradient",
            "long sd",
            "short sd",
            "angle",
            "acceptance");
    for (String gradient : GRADIENTS) {
      List<Summary> runs = repeat(RWM, tilted(), "'control': 'efficiency'", gradient, 3, 200_000);
      table.row(
          gradient,
          spread(runs, run -> ellipse(run)[0]),
          spread(runs, run -> ellipse(run)[1]),
          spread(runs, run -> ellipse(run)[2]),
          spread(runs, run -> ChainRun.diagnostic(run, "acceptanceRate")));
    }
    table.end(SPREAD + " Three chains of 200,000 steps.");
  }

  private static void weights() {
    Table table =
        new Table(
            "Section 7.4: the weights of four kernels", "gradient", "0 degrees", "45", "90", "-45");
    String kernels =
        """
        'kernels': [{'covariance': [[36, 0], [0, 0.25]]}, {'covariance': [[18.125, 17.875], [17.875, 18.125]]},
                    {'covariance': [[0.25, 0], [0, 36]]}, {'covariance': [[18.125, -17.875], [-17.875, 18.125]]}]""";
    for (String gradient : GRADIENTS) {
      List<Summary> runs = repeat(RWM, tilted(), kernels, gradient, 3, 100_000);
      Object[] cells = new Object[5];
      cells[0] = gradient;
      IntStream.range(0, 4)
          .forEach(
              m -> cells[m + 1] = spread(runs, run -> read(run, "weights", double[].class)[m]));
      table.row(cells);
    }
    table.end(SPREAD + " Three chains of 100,000 steps; each kernel has sds 6 and 0.5.");
  }

  /** Axes of sd 3 and 1, at 45 degrees. */
  private static Target tilted() {
    return ChainRun.compile(
        "{'target': {'model': 'gaussian', 'options': {'mean': [0, 0], 'covariance': [[5, 4], [4, 5]]}}}");
  }

  private static List<Summary> repeat(
      Method method, Target target, String options, String gradient, int chains, int steps) {
    String all =
        "{%s, 'precondition': false, 'gradient': '%s', 'warmup': %d}"
            .formatted(options, gradient, steps);
    return IntStream.rangeClosed(1, REPEATS)
        .mapToObj(
            seed ->
                new ChainRun(
                        method, all, target, ChainRun.search(target, chains, seed), seed, List.of())
                    .after(20_000))
        .toList();
  }

  /** The proposal's sds along its own axes, and the longer one's angle in degrees. */
  private static double[] ellipse(Summary run) {
    double[][] c = read(run, "proposalCovariance", double[][].class);
    double mean = (c[0][0] + c[1][1]) / 2;
    double half = (c[0][0] - c[1][1]) / 2;
    double radius = StrictMath.hypot(half, c[0][1]);
    return new double[] {
      Math.sqrt(mean + radius),
      Math.sqrt(mean - radius),
      Math.toDegrees(StrictMath.atan2(c[0][1], half)) / 2
    };
  }

  private static <T> T read(Summary run, String diagnostic, Class<T> type) {
    return Json.MAPPER.convertValue(requireNonNull(run.diagnostics().get(diagnostic)), type);
  }

  private static String spread(List<Summary> runs, ToDoubleFunction<Summary> figure) {
    double[] sorted = runs.stream().mapToDouble(figure).sorted().toArray();
    return Table.number(sorted[REPEATS / 2]) + " (" + Table.range(sorted) + ")";
  }
}
