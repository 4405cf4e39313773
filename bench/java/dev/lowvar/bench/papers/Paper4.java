package dev.lowvar.bench.papers;

import dev.lowvar.data.Json;
import dev.lowvar.proposal.Rows;
import dev.lowvar.proposal.Start;
import dev.lowvar.sampler.qmc.MpQmcmc;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Target;
import dev.lowvar.testing.OneThread;
import dev.lowvar.testing.SharedData;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** Schwedes and Calderhead; docs/papers/quasi-mcmc.md has the results. */
public final class Paper4 {
  /** So that N + 1 tuples an iteration make whole periods, of 2^11 to 2^19. */
  private static final int ITERATIONS = 512;

  private static final int[] LINEAR_PROPOSALS = {3, 15, 63, 255, 1023};
  private static final int[] LOGISTIC_PROPOSALS = {4, 16, 64, 256};
  private static final int LOGISTIC_REPEATS = 10;

  /** Section 5.2.3, with the likelihood in the form that needs X'X alone. */
  private static final String LINEAR =
      """
      data { int n; int d; matrix[n, d] X; vector[n] y; }
      transformed data {
        real precision = 0.5;
        real g = 1.0 / n;
        matrix[d, d] gram = crossprod(X);
        vector[d] moments = X' * y;
      }
      parameters { vector[d] beta; }
      model { target += precision * dot_product(beta, moments - 0.5 * (1 + g) * (gram * beta)); }
      """;

  /** A row of Table 2: the two rates, then the reductions at N = 3, 63 and 1023. */
  private record Row(int d, int repeats, List<String> paper) {
    Row(int d, int repeats, String paper) {
      this(d, repeats, List.of(paper.split(" ")));
    }

    /** Few coordinates give a noisy error, so their cheap runs are repeated more. */
    int repeatsAt(int proposals) {
      return proposals < 100 && d < 5 ? 8 * repeats : repeats;
    }
  }

  private static final List<Row> TABLE_2 =
      List.of(
          new Row(1, 25, "-1.06 -1.90 2.5 24.0 508"),
          new Row(2, 25, "-1.09 -1.97 1.6 45.7 320"),
          new Row(5, 16, "-1.03 -1.88 1.9 35.2 234"),
          new Row(10, 25, "-1.03 -1.89 2.1 26.4 375"),
          new Row(25, 4, "-1.04 -1.86 2.7 32.0 247"),
          new Row(50, 3, "-1.04 -1.89 2.2 26.2 271"),
          new Row(100, 2, "-1.04 -1.88 2.5 27.2 269"));

  private Paper4() {}

  public static void main(String[] args) {
    new Experiments().add("linear", Paper4::linear).add("logistic", Paper4::logistic).run(args);
  }

  private static void linear() {
    Table table =
        new Table(
            "Table 2: linear regression; the paper's in brackets",
            "d",
            "repeats",
            "MSE rate, pseudo",
            "MSE rate, CUD",
            "reduction, N = 3",
            "N = 63",
            "N = 1023");
    TABLE_2.forEach(row -> linear(row, table));
    table.end(
        "The estimator weighted, with SmMALA and 512 iterations. For d = 1 and 2 there are 200 repeats up to N = 63. Rates are in N + 1, with the standard error of the fitted slope.");
  }

  private static void linear(Row row, Table table) {
    int d = row.d;
    int n = (int) (100 * Math.sqrt(d));
    Rng rng = new Rng(d);
    double[][] columns = rng.normals(d, n);
    for (int j = 1; j < d; j++) {
      Rows.addScaled(columns[j], 0.5, columns[j - 1], n);
    }
    double[][] x = Rows.transpose(columns, n);
    double[] y =
        Arrays.stream(x)
            .mapToDouble(point -> StatUtils.sum(point) + Math.sqrt(2) * rng.normal())
            .toArray();
    OLSMultipleLinearRegression fit = new OLSMultipleLinearRegression();
    fit.setNoIntercept(true);
    fit.newSampleData(y, x);
    double[] truth =
        Arrays.stream(fit.estimateRegressionParameters()).map(b -> b / (1 + 1.0 / n)).toArray();
    Map<String, Object> model =
        Map.of("stan", LINEAR, "data", Map.of("n", n, "d", d, "X", x, "y", y));
    Target target = SharedData.compile(Json.MAPPER.writeValueAsString(Map.of("target", model)));
    Start start = new OneThread(target).search(1);
    String options =
        "\"kernel\": \"smmala\", \"stepSize\": %s, \"scale\": 1, \"adapt\": false, \"warmup\": 0"
            .formatted(Math.sqrt(2));
    double[][] errors = new double[2][];
    List<String> streams = List.of("pseudo", "cud");
    Arrays.setAll(
        errors,
        s ->
            Arrays.stream(LINEAR_PROPOSALS)
                .mapToDouble(
                    proposals ->
                        run(
                                options,
                                streams.get(s),
                                proposals,
                                target,
                                start,
                                row.repeatsAt(proposals))
                            .squaredError("weighted", truth))
                .toArray());
    int[] points = Arrays.stream(LINEAR_PROPOSALS).map(proposals -> proposals + 1).toArray();
    List<String> ours =
        List.of(
            rate(points, errors[0]),
            rate(points, errors[1]),
            Table.number(errors[0][0] / errors[1][0]),
            Table.number(errors[0][2] / errors[1][2]),
            Table.number(errors[0][4] / errors[1][4]));
    String[] cells =
        IntStream.range(0, 5)
            .mapToObj(i -> ours.get(i) + " (" + row.paper.get(i) + ")")
            .toArray(String[]::new);
    table.row(d, row.repeats, cells[0], cells[1], cells[2], cells[3], cells[4]);
  }

  private static void logistic() {
    Table table =
        new Table(
            "Section 5.4: logistic regression, where the paper finds variance rates close to -1 and -2",
            "data",
            "rate, pseudo",
            "rate, CUD",
            "reduction, N = 256",
            "default proposal: rate, CUD",
            "reduction, N = 256");
    for (String name : List.of("ripley", "pima", "heart", "australian", "german")) {
      Target target =
          SharedData.compile(
              """
              {"target": {"model": "logistic-regression", "dataset": "%s", "options": {"priorScale": 10}}, "keep": ["intercept", "beta"]}"""
                  .formatted(name));
      Start start = new OneThread(target).search(1);
      double[] pseudo = variances("\"adaptDuringSampling\": true", "pseudo", target, start);
      double[] cud = variances("\"adaptDuringSampling\": true", "cud", target, start);
      double[] frozen = variances("\"adapt\": true", "cud", target, start);
      int last = pseudo.length - 1;
      table.row(
          name,
          rate(LOGISTIC_PROPOSALS, pseudo),
          rate(LOGISTIC_PROPOSALS, cud),
          pseudo[last] / cud[last],
          rate(LOGISTIC_PROPOSALS, frozen),
          pseudo[last] / frozen[last]);
    }
    table.end(
        "The estimator weighted, over 10 repeats of 512 iterations with N = 4, 16, 64 and 256. The first three columns are Algorithm 7.");
  }

  private static double[] variances(String options, String stream, Target target, Start start) {
    return Arrays.stream(LOGISTIC_PROPOSALS)
        .mapToDouble(
            proposals ->
                run(options, stream, proposals, target, start, LOGISTIC_REPEATS)
                    .variance("weighted"))
        .toArray();
  }

  private static Repeats run(
      String options, String stream, int proposals, Target target, Start start, int repeats) {
    String all =
        "{%s, \"stream\": \"%s\", \"proposals\": %s}".formatted(options, stream, proposals);
    return Repeats.run(
        MpQmcmc.METHOD, List.of("weighted"), all, target, start, repeats, ITERATIONS);
  }

  /** The least-squares slope on logarithmic axes. */
  private static String rate(int[] points, double[] errors) {
    SimpleRegression line = new SimpleRegression();
    for (int i = 0; i < points.length; i++) {
      line.addData(Math.log(points[i]), Math.log(errors[i]));
    }
    return "%.2f +- %.2f".formatted(line.getSlope(), line.getSlopeStdErr());
  }
}
