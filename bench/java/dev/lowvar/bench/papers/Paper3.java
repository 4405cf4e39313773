package dev.lowvar.bench.papers;

import static dev.lowvar.sampler.metropolis.MetropolisMethods.RWM;
import static dev.lowvar.sampler.metropolis.MetropolisMethods.ULA;

import dev.lowvar.data.Column;
import dev.lowvar.estimator.Estimates;
import dev.lowvar.estimator.Evidence;
import dev.lowvar.proposal.Start;
import dev.lowvar.sampler.Method;
import dev.lowvar.sampler.Summary;
import dev.lowvar.target.Target;
import dev.lowvar.testing.SharedData;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Schuster and Klebanov; docs/papers/chain-importance-sampling.md has the results. */
public final class Paper3 {
  private static final double GAUSSIAN_TRUTH = cube(5, 0.7);
  private static final double MIXTURE_TRUTH = (cube(3, 0.7) + cube(7, 1.5)) / 2;
  private static final String RANDOM_WALK = "'precondition': false, 'targetAcceptance': 0.234";

  /** The paper's time step of 0.1 is half the proposal's variance. */
  private static final String LANGEVIN = "'precondition': false, 'stepSize': " + Math.sqrt(0.2);

  /** An estimator with the options that select its form. */
  private record Form(String label, String estimator, String options) {}

  private static final Form PLAIN = new Form("plain", "plain", "");
  private static final Form FULL = new Form("mcis, full", "mcis", ", 'mixture': 'full'");
  private static final Form CONTROLLED =
      new Form("mcis, full, control variate", "mcis", ", 'controlVariate': true");
  private static final Form SUBSET = new Form("mcis, subset", "mcis", "");
  private static final Form SINGLE = new Form("s-mcis", "s-mcis", "");
  private static final Form LAIS = new Form("lais, full", "lais", ", 'mixture': 'full'");

  /** The truth is NaN where it is not known. */
  private record Case(String title, Target target, double truth, int chains, int steps) {}

  private Paper3() {}

  public static void main(String[] args) {
    new Experiments()
        .add(
            "gaussian",
            () ->
                compare(
                    gaussian(3, 20, 10_000),
                    RWM,
                    RANDOM_WALK,
                    FULL,
                    CONTROLLED,
                    SUBSET,
                    SINGLE,
                    LAIS))
        .add(
            "mixture",
            () ->
                compare(
                    mixture(),
                    RWM,
                    "'precondition': false, 'control': 'none', 'stepSize': 1.8",
                    FULL,
                    SUBSET,
                    SINGLE,
                    LAIS))
        .add("ula", Paper3::unadjusted)
        .add("dimension", Paper3::dimension)
        .add(
            "airfoil",
            () ->
                compare(
                    airfoil(),
                    RWM,
                    "'control': 'acceptance', 'targetAcceptance': 0.234, 'warmup': 400",
                    FULL,
                    SUBSET,
                    LAIS))
        .run(args);
  }

  private static void unadjusted() {
    compare(gaussian(3, 20, 10_000), ULA, LANGEVIN, FULL, SUBSET);
    compare(mixture(), ULA, LANGEVIN, FULL, SUBSET);
  }

  private static void dimension() {
    compare(gaussian(10, 20, 5000), RWM, RANDOM_WALK, FULL, SUBSET);
    compare(gaussian(30, 20, 5000), RWM, RANDOM_WALK, FULL, SUBSET);
  }

  /** Each form is run apart, on the same chains, so that its time is its own. */
  private static void compare(Case given, Method method, String options, Form... forms) {
    Table table =
        new Table(
            given.title + ", " + method.name(),
            "estimator",
            "mean",
            "error of a chain",
            "gain a step",
            "gain a CPU second",
            "log evidence",
            "warnings");
    Start start = ChainRun.search(given.target, given.chains, 1);
    double plainError = Double.NaN;
    double plainSeconds = Double.NaN;
    double acceptance = Double.NaN;
    for (int i = -1; i < forms.length; i++) {
      Form form = i < 0 ? PLAIN : forms[i];
      ChainRun run =
          new ChainRun(
              method,
              "{" + options + form.options + "}",
              given.target,
              start,
              1,
              List.of(form.estimator));
      Summary summary = run.after(given.steps);
      Estimates estimates = summary.estimates().get(form.estimator);
      if (estimates == null) {
        table.row(form.label, "withheld", "", "", "", "", "");
        continue;
      }
      double error = error(estimates, given.truth);
      if (i < 0) {
        plainError = error;
        plainSeconds = run.cpuSeconds();
        acceptance = ChainRun.diagnostic(summary, "acceptanceRate");
      }
      double gain = plainError * plainError / (error * error);
      Evidence evidence = summary.evidence();
      table.row(
          form.label,
          "%.3f +- %.3f".formatted(estimates.mean()[0], estimates.mcse(0)),
          error,
          gain,
          gain * plainSeconds / run.cpuSeconds(),
          evidence == null ? "" : "%.4f +- %.4f".formatted(evidence.value(), evidence.mcse()),
          summary.warnings().stream().anyMatch(w -> w.code().equals("uncertain-weights"))
              ? "yes"
              : "");
    }
    table.end(
        "%d chains of %d steps; acceptance %.2f; true mean %s."
            .formatted(
                given.chains,
                given.steps,
                acceptance,
                Double.isNaN(given.truth) ? "unknown" : "%.2f".formatted(given.truth)));
  }

  /** The replicates' root mean square error; without a truth, their standard deviation. */
  private static double error(Estimates estimates, double truth) {
    double[][] replicates = estimates.replicates();
    return Double.isNaN(truth)
        ? estimates.mcse(0) * Math.sqrt(replicates.length)
        : Math.sqrt(
            Arrays.stream(replicates)
                .mapToDouble(r -> (r[0] - truth) * (r[0] - truth))
                .average()
                .orElseThrow());
  }

  private static Case gaussian(int d, int chains, int steps) {
    return new Case(
        "Gaussian, d = " + d,
        withCubes("normal_lpdf(x | 5, 0.7)", d),
        GAUSSIAN_TRUTH,
        chains,
        steps);
  }

  private static Case mixture() {
    Target target = withCubes("log_mix(0.5, normal_lpdf(x | 3, 0.7), normal_lpdf(x | 7, 1.5))", 3);
    return new Case("Mixture, d = 3", target, MIXTURE_TRUTH, 20, 10_000);
  }

  private static Target withCubes(String logDensity, int d) {
    return ChainRun.compile(
        """
        {'target': {'logDensity': %s, 'parameters': {'x': {'size': %s}}},
         'quantities': {'f': 'mean(x .* x .* x)'}, 'keep': ['f']}""",
        logDensity, d);
  }

  /** Every fifteenth row: an evaluation on all 1,503 costs three thousand times as much. */
  private static Case airfoil() {
    Map<String, double[]> data = new LinkedHashMap<>();
    for (Column column : SharedData.read("airfoil").columns()) {
      data.put(
          column.name(),
          IntStream.range(0, 100).mapToDouble(i -> column.values()[15 * i]).toArray());
    }
    Target target =
        ChainRun.compile(
            """
            {'target': {'model': 'gp-regression', 'data': %s, 'options':
               {'response': 'sound_pressure', 'lengthScales': 'per-input', 'prior': 'softplus-normal', 'priorScale': 1}},
             'quantities': {'f': '(log_noise_variance^3 + log_signal_variance^3 + sum(log_squared_length .* square(log_squared_length))) / 7'},
             'keep': ['f']}""",
            data);
    return new Case("Airfoil Gaussian process, d = 7", target, Double.NaN, 16, 2000);
  }

  /** A normal's third moment. */
  private static double cube(double mean, double sd) {
    return mean * (mean * mean + 3 * sd * sd);
  }
}
