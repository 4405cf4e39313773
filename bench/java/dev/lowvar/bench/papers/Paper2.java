package dev.lowvar.bench.papers;

import static dev.lowvar.sampler.metropolis.MetropolisMethods.MALA;
import static dev.lowvar.sampler.metropolis.MetropolisMethods.RWM;

import dev.lowvar.proposal.Affine;
import dev.lowvar.proposal.Component;
import dev.lowvar.proposal.Proposal;
import dev.lowvar.proposal.Rows;
import dev.lowvar.proposal.Square;
import dev.lowvar.proposal.Start;
import dev.lowvar.sampler.Method;
import dev.lowvar.sampler.Summary;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.NormOps_DDRM;

/**
 * Alexopoulos, Dellaportas and Titsias; docs/papers/poisson-control-variates.md has the results.
 */
public final class Paper2 {
  private static final String FIXED = "{'control': 'none', 'warmup': 10000}";
  private static final String TUNED = "{'control': 'acceptance', 'warmup': 10000}";

  private Paper2() {}

  public static void main(String[] args) {
    new Experiments()
        .add("gaussian", Paper2::gaussian)
        .add("mixture", Paper2::mixture)
        .add("logistic", Paper2::logistic)
        .add("volatility", Volatility::table)
        .run(args);
  }

  private static void gaussian() {
    Table table =
        new Table(
            "Table 2: standard Gaussians",
            "method",
            "d",
            "acceptance",
            "n = 1,000",
            "10,000",
            "50,000");
    gaussian(table, RWM, 2, "93", "278", "541");
    gaussian(table, RWM, 10, "26", "173", "445");
    gaussian(table, RWM, 30, "10", "112", "177");
    gaussian(table, RWM, 100, "5", "27", "94");
    gaussian(table, MALA, 2, "1,345", "3,572", "4,628");
    gaussian(table, MALA, 10, "64", "81", "92");
    gaussian(table, MALA, 30, "57", "88", "103");
    gaussian(table, MALA, 100, "97", "316", "274");
    table.end(
        "The paper's in brackets. Variances are pooled over the coordinates of 48, 16, 8 and 8 chains.");
  }

  private static void gaussian(Table table, Method method, int d, String... paper) {
    Target target =
        ChainRun.compile(
            "{'target': {'logDensity': 'std_normal_lpdf(x)', 'parameters': {'x': {'size': %s}}}}",
            d);
    ChainRun run =
        start(method, target, ChainRun.search(target, d == 2 ? 48 : d == 10 ? 16 : 8, 1));
    List<Object> cells = new ArrayList<>(List.of(method.name(), d));
    long[] lengths = {1000, 10_000, 50_000};
    for (int i = 0; i < lengths.length; i++) {
      Summary summary = run.after(lengths[i]);
      double factor = variance(summary, "plain", 0, d) / variance(summary, "poisson-cv", 0, d);
      cells.add(Table.number(factor) + " (" + paper[i] + ")");
    }
    cells.add(2, ChainRun.diagnostic(run.after(50_000), "acceptanceRate"));
    table.row(cells.toArray());
  }

  private static void mixture() {
    Table table =
        new Table(
            "Table 3: mixtures of two Gaussians",
            "d",
            "h",
            "gap in sds",
            "acceptance",
            "ours",
            "paper");
    String[][] paper = {{"20.73", "2.39", "1.26"}, {"7.88", "1.35", "1.01"}};
    for (int d : new int[] {10, 50}) {
      double[][] covariance = inverseWishart(d);
      Affine fit = Affine.ofCovariance(new double[d], covariance).orElseThrow();
      for (int h = 2; h <= 6; h += 2) {
        double[][] means = new double[2][d];
        means[0][0] = h / 2.0;
        means[1][0] = -h / 2.0;
        Target target =
            ChainRun.compile(
                """
                {'target': {'model': 'gaussian-mixture', 'options': {'weights': [0.5, 0.5], 'means': %s, 'covariances': %s}},
                 'quantities': {'first': 'x[1]'}, 'keep': ['first']}""",
                means, List.of(covariance, covariance));
        Start start =
            new Start(Proposal.of(fit, Component.GAUSSIAN), Collections.nCopies(48, new double[d]));
        Summary summary = start(RWM, target, start).after(20_000);
        double[] half = fit.whiten(means[0]);
        table.row(
            d,
            h,
            2 * Math.sqrt(Rows.dot(half, half, d)),
            ChainRun.diagnostic(summary, "acceptanceRate"),
            factors(summary, 0, 1),
            paper[d == 10 ? 0 : 1][h / 2 - 1]);
      }
    }
    table.end("48 chains of 20,000 steps, where the paper has 100 of 200,000.");
  }

  /** With 2 d degrees of freedom, which the paper leaves open, and largest eigenvalue 25. */
  private static double[][] inverseWishart(int d) {
    double[][] normals = new Rng(1).normals(d, 2 * d);
    double[] ones = new double[2 * d];
    Arrays.fill(ones, 1);
    double[][] inverse =
        Square.invertSymmetric(Rows.products(normals, normals, ones, 2 * d)).orElseThrow();
    double scale = 25 / NormOps_DDRM.inducedP2(new DMatrixRMaj(inverse));
    return Arrays.stream(inverse)
        .map(row -> Arrays.stream(row).map(v -> v * scale).toArray())
        .toArray(double[][]::new);
  }

  private static void logistic() {
    Table table =
        new Table(
            "Tables 5 and 6: logistic regression",
            "method",
            "data",
            "acceptance",
            "n = 1,000",
            "paper",
            "n = 10,000",
            "paper");
    logistic(table, RWM, "ripley", "27-34", "27-92");
    logistic(table, RWM, "pima", "15-26", "84-137");
    logistic(table, RWM, "heart", "8.3-14", "17-41");
    logistic(table, RWM, "australian", "6.1-15", "26-81");
    logistic(table, RWM, "german", "4.7-10", "20-55");
    logistic(table, MALA, "ripley", "11-16", "15-25");
    logistic(table, MALA, "pima", "24-52", "35-52");
    logistic(table, MALA, "heart", "10-17", "7.7-18");
    logistic(table, MALA, "australian", "9.3-23", "8.6-23");
    logistic(table, MALA, "german", "12-33", "11-42");
    table.end("The range over the coefficients; 64 chains, a flat prior, standardised covariates.");
  }

  private static void logistic(
      Table table, Method method, String data, String shorter, String longer) {
    Target target =
        ChainRun.compile(
            """
            {'target': {'model': 'logistic-regression', 'dataset': %s, 'options': {'priorScale': 'flat'}},
             'keep': ['intercept', 'beta']}""",
            data);
    ChainRun run = start(method, target, ChainRun.search(target, 64, 1));
    String early = factors(run.after(1000), 0, target.dimension());
    Summary summary = run.after(10_000);
    table.row(
        method.name(),
        data,
        ChainRun.diagnostic(summary, "acceptanceRate"),
        early,
        shorter,
        factors(summary, 0, target.dimension()),
        longer);
  }

  /** The random walk keeps the step 2.38 / sqrt(d); the Langevin step is tuned. */
  private static ChainRun start(Method method, Target target, Start start) {
    return new ChainRun(
        method, method.equals(RWM) ? FIXED : TUNED, target, start, 1, List.of("poisson-cv"));
  }

  static String factors(Summary summary, int from, int to) {
    return Table.range(
        IntStream.range(from, to)
            .mapToDouble(
                k ->
                    variance(summary, "plain", k, k + 1)
                        / variance(summary, "poisson-cv", k, k + 1))
            .toArray());
  }

  private static double variance(Summary summary, String estimator, int from, int to) {
    return IntStream.range(from, to)
        .mapToDouble(ChainRun.estimates(summary, estimator)::mcse)
        .map(e -> e * e)
        .sum();
  }
}
