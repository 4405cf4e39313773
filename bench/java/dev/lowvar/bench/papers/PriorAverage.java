package dev.lowvar.bench.papers;

import dev.lowvar.data.Json;
import dev.lowvar.proposal.Rows;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Quantity;
import dev.lowvar.target.Target;
import dev.lowvar.target.Want;
import dev.lowvar.testing.SharedData;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.interpolation.LinearInterpolator;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;

/**
 * Paper 1's Table 1: a marginal likelihood as the prior mean of the likelihood, by eq 12. Its
 * control is the likelihood itself (eq 53), which no quantity of the service has, so the chain is
 * written out here. In coordinates where X'X = I the prior is spherical, and the likelihood is a
 * Gaussian bump at a distance that the subset's explained sum of squares gives.
 */
final class PriorAverage {
  private static final int ROWS = 50;
  private static final double NOISE = 2.5 * 2.5;
  private static final int STEPS = 1000;
  private static final int REPEATS = 100;
  private static final int EXPERIMENTS = 9;
  private static final String[] SUBSETS =
      "1 2 3 4 12 13 14 23 24 34 123 124 134 234 1234".split(" ", -1);
  private static final double[] PAPER = {
    4.29, 3.74, 8.71, 6.30, 5.01, 8.10, 4.02, 5.39, 16.74, 37.25, 30.34, 25.36, 49.12, 106.15,
    4763.42
  };

  private final int d;
  private final double explained;
  private final Rng rng;
  private final double[] weights = {0.25, 0.25, 0.25, 0.25};
  private final double[] variances = {0.1, 1, 10, 100};

  /** log pi / q, by the log of the squared distance from 0. */
  private final UnivariateFunction logWeight;

  private PriorAverage(int d, double explained, Rng rng) {
    this.d = d;
    this.explained = explained;
    this.rng = rng;
    fitMixture();
    double[] grid = IntStream.rangeClosed(-800, 400).mapToDouble(i -> i / 20.0).toArray();
    double[] values =
        Arrays.stream(grid)
            .map(Math::exp)
            .map(s -> Math.log(prior(s) / (StatUtils.sum(terms(s)) + Double.MIN_VALUE)))
            .toArray();
    UnivariateFunction curve = new LinearInterpolator().interpolate(grid, values);
    logWeight = log -> curve.value(Math.max(grid[0], log));
  }

  static void table() {
    Rng rng = new Rng(1);
    double[][] x = rng.normals(4, ROWS);
    double[] y =
        IntStream.range(0, ROWS)
            .mapToDouble(i -> 4 * x[2][i] + 4 * x[3][i] + 2.5 * rng.normal())
            .toArray();
    Map<String, Double> exact = builtIn(x, y);
    Table table =
        new Table(
            "Table 1: marginal likelihoods, as -log10",
            "subset",
            "model-selection",
            "imcv",
            "prior draws",
            "their effective number",
            "variance reduction",
            "its range",
            "paper");
    for (int m = 0; m < SUBSETS.length; m++) {
      double[][] columns = SUBSETS[m].chars().mapToObj(c -> x[c - '1']).toArray(double[][]::new);
      OLSMultipleLinearRegression fit = new OLSMultipleLinearRegression();
      fit.setNoIntercept(true);
      fit.newSampleData(y, Rows.transpose(columns, ROWS));
      double residual = fit.calculateResidualSumOfSquares();
      double logPeak = -ROWS / 2.0 * Math.log(2 * Math.PI * NOISE) - residual / (2 * NOISE);
      double[][] results = new double[3][EXPERIMENTS];
      for (int e = 0; e < EXPERIMENTS; e++) {
        PriorAverage problem = new PriorAverage(columns.length, StatUtils.sumSq(y) - residual, rng);
        double[] controlled =
            IntStream.range(0, REPEATS).mapToDouble(r -> problem.imcv()).toArray();
        double[] crude = IntStream.range(0, REPEATS).mapToDouble(r -> problem.crude()).toArray();
        results[0][e] = StatUtils.mean(controlled);
        results[1][e] = StatUtils.mean(crude);
        results[2][e] = StatUtils.variance(crude) / StatUtils.variance(controlled);
      }
      table.row(
          SUBSETS[m],
          decades(exact.get(SUBSETS[m])),
          decades(logPeak + Math.log(StatUtils.percentile(results[0], 50))),
          decades(logPeak + Math.log(StatUtils.percentile(results[1], 50))),
          effectiveDraws(columns.length, StatUtils.sumSq(y) - residual),
          StatUtils.percentile(results[2], 50),
          Table.range(results[2]),
          PAPER[m]);
    }
    table.end("Medians over 9 experiments, each a new mixture and 100 repeats of 1,000 steps.");
  }

  /** Kish's effective number among an experiment's prior draws, weighted by their likelihood. */
  private static double effectiveDraws(int d, double explained) {
    double mean = overG(g -> bumpMean(d, explained, g, NOISE));
    return STEPS * REPEATS * mean * mean / overG(g -> bumpMean(d, explained, g, NOISE / 2));
  }

  /** Eq 53: the mean under N(0, g I) of a bump with height 1 and this variance. */
  private static double bumpMean(int d, double explained, double g, double variance) {
    return Math.pow(variance / (g + variance), d / 2.0)
        * Math.exp(-explained / (2 * (g + variance)));
  }

  /** A mean under p(g) = (1 + g)^-2, by quadrature over log g. */
  private static double overG(DoubleUnaryOperator function) {
    return IntStream.range(-120, 120)
        .mapToDouble(i -> Math.exp(i * 0.4))
        .map(g -> 0.4 * g / ((1 + g) * (1 + g)) * function.applyAsDouble(g))
        .sum();
  }

  private static String decades(double log) {
    return "%.2f".formatted(-log / Math.log(10));
  }

  /** The built-in's log marginal likelihoods, by the digits of the subset. */
  private static Map<String, Double> builtIn(double[][] x, double[] y) {
    Map<String, Object> data = new LinkedHashMap<>();
    data.put("x", Rows.transpose(x, ROWS));
    data.put("y", y);
    Target target =
        SharedData.compile(
            """
            {"target": {"model": "model-selection", "data": %s, "options": {"noiseScale": 2.5, "intercept": false}}}"""
                .formatted(Json.MAPPER.writeValueAsString(data)));
    Batch batch = target.batch(1);
    target.evaluator(() -> {}).evaluate(batch, Want.QUANTITIES);
    Map<String, Double> marginals = new LinkedHashMap<>();
    for (int k = 0; k < batch.quantities.length; k++) {
      Quantity quantity = target.quantities().get(k);
      if (quantity.name().startsWith("log_marginal")) {
        marginals.put(quantity.label().replaceAll("\\D", ""), batch.quantities[k][0]);
      }
    }
    return marginals;
  }

  /** Eq 12, for the likelihood over its largest value. */
  private double imcv() {
    double sum = 0;
    double current = 0;
    double currentLogWeight = Double.NEGATIVE_INFINITY;
    for (int i = -STEPS / 10; i < STEPS; i++) {
      double[] point = draw(componentVariance());
      double proposed = likelihood(point);
      double proposedLogWeight = logWeight.value(Math.log(StatUtils.sumSq(point)));
      double alpha = Math.min(1, Math.exp(proposedLogWeight - currentLogWeight));
      sum += i < 0 ? 0 : (1 - alpha) * (current - proposed);
      if (rng.uniform() < alpha) {
        current = proposed;
        currentLogWeight = proposedLogWeight;
      }
    }
    double mean = 0;
    for (int c = 0; c < weights.length; c++) {
      mean += weights[c] * bumpMean(d, explained, variances[c], NOISE);
    }
    return mean + sum / STEPS;
  }

  private double crude() {
    return IntStream.range(0, STEPS)
        .mapToDouble(i -> likelihood(priorDraw()))
        .average()
        .orElseThrow();
  }

  /** EM on 1,000 draws from the prior (eq 22 and 23). */
  private void fitMixture() {
    double[] squares =
        IntStream.range(0, 1000).mapToDouble(i -> StatUtils.sumSq(priorDraw())).toArray();
    variances[3] = StatUtils.max(squares) / d;
    for (int step = 0; step < 100; step++) {
      double[] mass = new double[weights.length];
      double[] spread = new double[weights.length];
      for (double square : squares) {
        double[] terms = terms(square);
        Rows.addScaled(mass, 1 / StatUtils.sum(terms), terms, terms.length);
        Rows.addScaled(spread, square / d / StatUtils.sum(terms), terms, terms.length);
      }
      Arrays.setAll(weights, c -> mass[c] / squares.length);
      Arrays.setAll(variances, c -> spread[c] / mass[c]);
    }
  }

  private double componentVariance() {
    double left = rng.uniform();
    int c = 0;
    for (; c < weights.length - 1 && left > weights[c]; c++) {
      left -= weights[c];
    }
    return variances[c];
  }

  /** The prior's density, where the paper averages over 100 draws of g. */
  private double prior(double square) {
    return overG(g -> normal(square, g));
  }

  private double[] terms(double square) {
    return IntStream.range(0, weights.length)
        .mapToDouble(c -> weights[c] * normal(square, variances[c]))
        .toArray();
  }

  private double normal(double square, double variance) {
    return Math.exp(-square / (2 * variance) - d / 2.0 * Math.log(2 * Math.PI * variance));
  }

  private double[] priorDraw() {
    return draw(1 / rng.uniform() - 1);
  }

  private double[] draw(double variance) {
    double[] point = new double[d];
    Arrays.setAll(point, j -> Math.sqrt(variance) * rng.normal());
    return point;
  }

  private double likelihood(double[] point) {
    return Math.exp(
        -(StatUtils.sumSq(point) - 2 * Math.sqrt(explained) * point[0] + explained) / (2 * NOISE));
  }
}
