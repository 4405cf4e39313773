package dev.lowvar.bench.papers;

import static java.util.stream.Collectors.joining;

import dev.lowvar.data.Column;
import dev.lowvar.data.Json;
import dev.lowvar.proposal.Affine;
import dev.lowvar.proposal.Component;
import dev.lowvar.proposal.Proposal;
import dev.lowvar.proposal.Start;
import dev.lowvar.sampler.independent.AdaptiveIm;
import dev.lowvar.target.Target;
import dev.lowvar.testing.Known;
import dev.lowvar.testing.OneThread;
import dev.lowvar.testing.SharedData;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** Liu, Dellaportas and Titsias; docs/papers/independent-metropolis.md has the results. */
public final class Paper1 {
  private static final int STEPS = 5000;
  private static final String COEFFICIENTS = "intercept|beta\\[.*";

  private static final String KL_OPTIMAL = "{\"proposal\": \"gaussian\", \"warmup\": 250}";

  private Paper1() {}

  public static void main(String[] args) {
    new Experiments()
        .add("selection", PriorAverage::table)
        .add("gaussian", Paper1::afterAdaptation)
        .add("during", Paper1::duringAdaptation)
        .add("logistic", Paper1::logistic)
        .add("gp", Paper1::gaussianProcess)
        .run(args);
  }

  private static void afterAdaptation() {
    Table table = factors("Table 2: a Gaussian target, after adaptation", "d");
    Map<Integer, List<String>> paper =
        Map.of(
            5, List.of("0.98", "269-678", "257-697", "0.9-1.2", "20.9-42.0"),
            10, List.of("0.97", "125-240", "120-242", "1.0-1.2", "10.1-16.4"),
            20, List.of("0.94", "40.0-107", "42.8-114", "1.0-1.3", "4.3-14.8"),
            50, List.of("0.88", "8.0-22.0", "8.6-24.1", "1.0-1.5", "2.2-5.9"),
            100, List.of("0.76", "2.1-6.9", "2.4-7.3", "1.0-1.6", "1.1-3.0"));
    for (int d : new int[] {5, 10, 20, 50, 100}) {
      addFactors(table, "" + d, gaussian(d, false), "x.*", paper.get(d));
    }
    table.end("50 repeats of 5,000 steps, after 1,000 DSVI updates on batches of 50.");
  }

  private static void duringAdaptation() {
    Table table =
        new Table(
            "Table 3: a Gaussian target, during adaptation", "d", "acceptance", "imcv", "paper");
    Map<Integer, String> paper =
        Map.of(10, "41.2-87.5", 20, "20.3-41.6", 50, "6.2-12.2", 100, "1.8-6.0");
    for (int d : new int[] {10, 20, 50, 100}) {
      Repeats repeats = gaussian(d, true);
      table.row(
          d, repeats.diagnostic("acceptanceRate"), repeats.reduction("imcv", "x.*"), paper.get(d));
    }
    table.end("50 repeats of 100 batches of 50, after 1,000 DSVI updates.");
  }

  /** From the paper's first proposal, since the usual Laplace fit would be the target itself. */
  private static Repeats gaussian(int d, boolean during) {
    double[] ones = new double[d];
    Arrays.fill(ones, 1);
    double[][] factor = new double[d][d];
    for (int j = 0; j < d; j++) {
      Arrays.fill(factor[j], 0, j + 1, 1);
    }
    Start start =
        new Start(Proposal.of(Affine.dense(ones, factor), Component.GAUSSIAN), List.of(ones));
    String options =
        """
        {"proposal": "gaussian", "adaptation": "dsvi", "batchSize": 50, "warmup": 1000, "estimateDuringAdaptation": %s}"""
            .formatted(during);
    return run(options, Known.normal(new double[d], ones), start, 50, STEPS);
  }

  private static void logistic() {
    Table table = factors("Table 5: logistic regression on unstandardised covariates", "data, F");
    Map<String, List<String>> paper = new LinkedHashMap<>();
    paper.put(
        "ripley",
        List.of(
            "0.97 46.5-65.6 47.6-66.9 1.1-1.2 9.6-13.7",
            "0.97 39.7-54.0 41.8-55.6 1.1-1.3 7.3-12.3",
            "0.97 71.4 74.4 1.2 12.1"));
    paper.put(
        "pima",
        List.of(
            "0.89 8.4-20.0 9.5-22.1 1.0-1.4 3.5-7.1",
            "0.89 6.3-16.0 9.8-18.3 1.1-1.3 2.6-5.2",
            "0.89 14.1 15.0 1.2 3.2"));
    paper.put(
        "heart",
        List.of(
            "0.89 9.2-24.7 11.4-27.1 1.0-1.4 2.5-6.3",
            "0.89 10.0-20.0 10.6-21.9 1.0-1.3 2.9-5.5",
            "0.89 15.8 19.4 1.3 2.89"));
    paper.put(
        "german",
        List.of(
            "0.81 4.6-11.8 4.5-11.5 0.9-1.6 1.9-4.1",
            "0.81 3.4-10.1 3.6-9.7 1.0-1.6 1.6-3.2",
            "0.81 6.3 6.5 1.2 2.6"));
    Map<String, Repeats> defaults = new LinkedHashMap<>();
    paper.forEach(
        (name, rows) -> {
          Target target = logisticTarget(name, false);
          Start start = new OneThread(target).search(1);
          Repeats repeats = run(KL_OPTIMAL, target, start, 200, STEPS);
          addFactors(
              table, name + ", beta", repeats, COEFFICIENTS, List.of(rows.get(0).split(" ")));
          addFactors(
              table, name + ", beta^2", repeats, "square.*", List.of(rows.get(1).split(" ")));
          addFactors(table, name + ", odds", repeats, "odds", List.of(rows.get(2).split(" ")));
          defaults.put(name, run("{}", target, start, 200, STEPS));
        });
    Target heart = logisticTarget("heart", true);
    Repeats scaled = run(KL_OPTIMAL, heart, new OneThread(heart).search(1), 200, STEPS);
    addFactors(
        table,
        "heart standardised, beta",
        scaled,
        COEFFICIENTS,
        List.of(paper.get("heart").get(0).split(" ")));
    table.end("200 repeats of 5,000 steps, with the KL-optimal Gaussian and the prior N(0, I).");
    Table own =
        new Table(
            "The same under the default options",
            "data",
            "degrees of freedom",
            "acceptance",
            "imcv, beta",
            "imcv-fitted, beta");
    defaults.forEach(
        (name, repeats) ->
            own.row(
                name,
                repeats.summary().diagnostics().getOrDefault("degreesOfFreedom", "Gaussian"),
                repeats.diagnostic("acceptanceRate"),
                repeats.reduction("imcv", COEFFICIENTS),
                repeats.reduction("imcv-fitted", COEFFICIENTS)));
    own.end("A pilot run chose the proposal's tails and scale.");
  }

  private static Target logisticTarget(String name, boolean standardize) {
    List<Column> columns = SharedData.read(name).columns();
    Map<String, String> quantities = new LinkedHashMap<>();
    quantities.put("square0", "intercept^2");
    IntStream.range(1, columns.size())
        .forEach(j -> quantities.put("square" + j, "beta[" + j + "]^2"));
    quantities.put(
        "odds",
        IntStream.range(1, columns.size())
            .mapToObj(
                j ->
                    Arrays.stream(columns.get(j - 1).values()).average().orElseThrow()
                        + " * beta["
                        + j
                        + "]")
            .collect(joining(" + ", "exp(intercept + ", ")")));
    return SharedData.compile(
        """
        {"target": {"model": "logistic-regression", "dataset": "%s", "options": {"standardize": %s, "priorScale": 1}}, "quantities": %s}"""
            .formatted(name, standardize, Json.MAPPER.writeValueAsString(quantities)));
  }

  private static void gaussianProcess() {
    List<Integer> rows = new ArrayList<>(IntStream.range(0, 506).boxed().toList());
    Collections.shuffle(rows, new Random(1));
    Map<String, double[]> data = new LinkedHashMap<>();
    for (Column column : SharedData.read("boston").columns()) {
      double[] values = rows.stream().limit(455).mapToDouble(row -> column.values()[row]).toArray();
      double mean = StatUtils.mean(values);
      boolean response = column.name().equals("medv");
      data.put(
          column.name(),
          response
              ? Arrays.stream(values).map(y -> y - mean).toArray()
              : StatUtils.normalize(values));
    }
    Target target =
        SharedData.compile(
            """
            {"target": {"model": "gp-regression", "data": %s, "options": {"response": "medv", "standardize": false}}}"""
                .formatted(Json.MAPPER.writeValueAsString(data)));
    Repeats repeats =
        run("{\"proposal\": \"gaussian\"}", target, new OneThread(target).search(1), 50, 128);
    Table table = factors("Table 7: Gaussian-process hyperparameters, Boston", "F");
    addFactors(
        table,
        "log length^2",
        repeats,
        "log_squared.*",
        List.of("0.92", "3.0", "3.2", "1.2", "1.7"));
    addFactors(
        table,
        "log signal variance",
        repeats,
        "log_signal.*",
        List.of("0.92", "2.1", "2.5", "1.1", "1.6"));
    addFactors(
        table,
        "log noise variance",
        repeats,
        "log_noise.*",
        List.of("0.92", "7.8", "10.2", "1.1", "3.7"));
    addFactors(
        table, "length^2", repeats, "squared.*", List.of("0.92", "2.9", "4.7", "1.1", "1.2"));
    addFactors(
        table, "signal variance", repeats, "signal.*", List.of("0.92", "3.2", "4.5", "1.0", "1.4"));
    addFactors(
        table, "noise variance", repeats, "noise.*", List.of("0.92", "7.0", "7.5", "1.0", "2.2"));
    table.end(
        "455 random rows, inputs standardised and response centred; 50 repeats of 128 steps, where the paper has 1,000.");
  }

  private static Repeats run(String options, Target target, Start start, int repeats, int steps) {
    return Repeats.run(
        AdaptiveIm.METHOD, AdaptiveIm.METHOD.estimators(), options, target, start, repeats, steps);
  }

  private static Table factors(String title, String first) {
    return new Table(
        title + "; the paper's in brackets",
        first,
        "acceptance",
        "imcv",
        "imcv-fitted",
        "rao-blackwell",
        "coupling");
  }

  private static void addFactors(
      Table table, String label, Repeats repeats, String pattern, List<String> paper) {
    List<String> cells = new ArrayList<>();
    cells.add(label);
    cells.add("%.2f (%s)".formatted(repeats.diagnostic("acceptanceRate"), paper.get(0)));
    for (String estimator : List.of("imcv", "imcv-fitted", "rao-blackwell", "coupling")) {
      cells.add(repeats.reduction(estimator, pattern) + " (" + paper.get(cells.size() - 1) + ")");
    }
    table.row(cells.toArray());
  }
}
