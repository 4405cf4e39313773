package dev.lowvar.bench.evaluator;

import dev.lowvar.data.Data;
import dev.lowvar.data.Field;
import dev.lowvar.data.Json;
import dev.lowvar.lowering.Inputs;
import dev.lowvar.lowering.Models;
import dev.lowvar.target.Batch;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** Logistic regression on eight simulated predictors, as the rows grow. */
@State(Scope.Thread)
public class Rows {
  private static final String PROGRAM =
      """
      data { int N; matrix[N, 8] X; array[N] int y; }
      parameters { real a; vector[8] b; }
      model { y ~ bernoulli_logit(a + X * b); }""";

  @Param({"1000", "10000", "100000", "1000000"})
  public int rows;

  private Points points;

  @Setup
  public void prepare() {
    SplittableRandom random = new SplittableRandom(1);
    Data data =
        Data.EMPTY
            .with("N", rows)
            .with("X", new int[] {rows, 8}, random.doubles(8L * rows, -2, 2).toArray())
            .with("y", random.ints(rows, 0, 2).asDoubleStream().toArray());
    points =
        Points.of(
            Models.program(Field.root(Json.MAPPER.valueToTree(PROGRAM)), Inputs.of(data)),
            Batch.PREFERRED_SIZE);
  }

  @Benchmark
  @OperationsPerInvocation(Batch.PREFERRED_SIZE)
  public double evaluate() {
    return points.evaluate();
  }
}
