package dev.lowvar.bench.papers;

import dev.lowvar.sampler.Summary;
import dev.lowvar.sampler.metropolis.MetropolisMethods;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Quantity;
import dev.lowvar.target.Target;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Table 7 of Alexopoulos, Dellaportas and Titsias, under each reading of its priors. */
final class Volatility {
  private static final int DAYS = 50;

  /** Eq 24 in h itself, with normal priors on the logit of (phi + 1) / 2 and the log of s2. */
  private static final String CENTRED =
      """
      data { int N; vector[N] y; vector[2] centre; vector[2] spread; }
      parameters { real m; vector[2] u; vector[N + 1] h; }
      transformed parameters { real phi = tanh(u[1] / 2); real s2 = exp(u[2]); }
      model {
        m ~ normal(0, sqrt(10));
        u ~ normal(centre, spread);
        h[1] ~ normal(m, sqrt(s2) * cosh(u[1] / 2));
        h[2:] ~ normal(m + phi * (h[:N] - m), sqrt(s2));
        y ~ normal(0, exp(h[2:] / 2));
      }""";

  private Volatility() {}

  static void table() {
    Table table =
        new Table("Table 7: stochastic volatility", "set-up", "step", "h", "m", "phi", "s2");
    table.row("the paper", "", "7.18-15.24", "14.07", "17.44", "4.36");
    row(
        table,
        "moments of the logit and log",
        ChainRun.compile(
            """
            {'target': {'model': 'stochastic-volatility', 'data': {'y': %s}, 'options': {'prior': 'gaussian'}},
             'keep': ['m', 'phi', 's2', 'h']}""",
            (Object) returns()));
    double betaMean = 20 / 20.2;
    row(
        table,
        "moments of the beta and gamma",
        centred(
            List.of(betaMean, 1.0),
            List.of(Math.sqrt(betaMean * (1 - betaMean) / 21.2), Math.sqrt(2))));
    row(
        table,
        "phi and s2 nearly known",
        centred(List.of(StrictMath.log(99), StrictMath.log(0.15 * 0.15)), List.of(0.1, 0.1)));
    table.end(
        "48 chains of 10,000 steps; 50 returns simulated with m = -0.85, phi = 0.98 and s = 0.15.");
  }

  private static Target centred(List<Double> centre, List<Double> spread) {
    Map<String, Object> data =
        Map.of("N", DAYS, "y", returns(), "centre", centre, "spread", spread);
    return ChainRun.compile(
        "{'target': {'stan': %s, 'data': %s}, 'keep': ['m', 'phi', 's2', 'h']}", CENTRED, data);
  }

  private static void row(Table table, String label, Target target) {
    String options = "{'control': 'acceptance', 'warmup': 10000}";
    Summary summary =
        new ChainRun(
                MetropolisMethods.MALA,
                options,
                target,
                ChainRun.search(target, 48, 1),
                1,
                List.of("poisson-cv"))
            .after(10_000);
    List<String> names = target.quantities().stream().map(Quantity::name).toList();
    int h = names.indexOf("h[1]");
    Function<String, String> factor =
        name -> Paper2.factors(summary, names.indexOf(name), names.indexOf(name) + 1);
    table.row(
        label,
        ChainRun.diagnostic(summary, "stepSize"),
        Paper2.factors(summary, h, h + DAYS),
        factor.apply("m"),
        factor.apply("phi"),
        factor.apply("s2"));
  }

  private static double[] returns() {
    Rng rng = new Rng(1);
    double[] returns = new double[DAYS];
    double gap = 0.15 / Math.sqrt(1 - 0.98 * 0.98) * rng.normal();
    for (int t = 0; t < DAYS; t++) {
      gap = 0.98 * gap + 0.15 * rng.normal();
      returns[t] = StrictMath.exp((gap - 0.85) / 2) * rng.normal();
    }
    return returns;
  }
}
