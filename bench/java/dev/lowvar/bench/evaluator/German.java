package dev.lowvar.bench.evaluator;

import dev.lowvar.bench.speed.Posteriors;
import dev.lowvar.data.Json;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Target;
import dev.lowvar.testing.SharedData;
import java.io.IOException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import tools.jackson.databind.JsonNode;

/** The value and gradient of one logistic regression, computed in several ways under JMH. */
@State(Scope.Thread)
public class German {
  static final String BUILT_IN =
      """
      {"target": {"model": "logistic-regression", "dataset": "german",
                  "options": {"response": "y", "priorScale": 1}}}""";
  private static final String EXPRESSION =
      """
      {"target": {"logDensity": "bernoulli_logit_lpmf(y | a + X * b) + std_normal_lpdf(a) + std_normal_lpdf(b)",
                  "parameters": {"a": {}, "b": {"size": 24}}, "data": %s}}""";

  private Points builtIn;
  private Points expression;
  private double[][] x;
  private double[] y;
  private double[] point;
  private double[] gradient;

  @Setup
  public void prepare() throws IOException {
    JsonNode data = Json.MAPPER.valueToTree(Posteriors.logistic("german").data());
    Target target = SharedData.compile(BUILT_IN);
    builtIn = Points.of(target, Batch.PREFERRED_SIZE);
    expression = Points.of(SharedData.compile(EXPRESSION.formatted(data)), Batch.PREFERRED_SIZE);
    x = Json.MAPPER.treeToValue(data.get("X"), double[][].class);
    y = Json.MAPPER.treeToValue(data.get("y"), double[].class);
    point = expression.batch().point(0);
    gradient = new double[point.length];
    if (!(Math.abs(plainJava() - expression.evaluate())
            + Math.abs(gradient[1] - expression.batch().gradient[1][0])
        < 1e-8)) {
      throw new IllegalStateException("The benchmarks do not compute the same thing.");
    }
  }

  @Benchmark
  @OperationsPerInvocation(Batch.PREFERRED_SIZE)
  public double builtIn() {
    return builtIn.evaluate();
  }

  @Benchmark
  @OperationsPerInvocation(Batch.PREFERRED_SIZE)
  public double expression() {
    return expression.evaluate();
  }

  /** As one would write it by hand: one pass, with one exponential and one log for each row. */
  @Benchmark
  public double plainJava() {
    double value = -0.5 * point.length * Math.log(2 * Math.PI);
    for (int j = 0; j < point.length; j++) {
      value -= 0.5 * point[j] * point[j];
      gradient[j] = -point[j];
    }
    for (int i = 0; i < x.length; i++) {
      double[] row = x[i];
      double logit = point[0];
      for (int j = 0; j < row.length; j++) {
        logit += row[j] * point[j + 1];
      }
      double decay = Math.exp(-Math.abs(logit));
      value += y[i] * logit - Math.max(logit, 0) - Math.log(1 + decay);
      double residual = y[i] - (logit < 0 ? decay : 1) / (1 + decay);
      gradient[0] += residual;
      for (int j = 0; j < row.length; j++) {
        gradient[j + 1] += residual * row[j];
      }
    }
    return value;
  }
}
