package dev.lowvar.graph;

import static dev.lowvar.graph.Checks.check;
import static dev.lowvar.graph.Checks.data;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lowvar.numeric.Blocks;
import dev.lowvar.numeric.Kernels;
import dev.lowvar.numeric.PlainKernels;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Want;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GraphTest {
  private final Graph graph = new Graph();

  @Test
  void aMappedLoopEqualsItsIterations() {
    int count = 40;
    List<BinaryOperator<Node>> bodies =
        List.of(
            (x, row) -> row.times(x.slice(0, 4)).sum().exp(),
            (x, row) -> Matrices.multiply(row, x.slice(0, 4), 1, 4, 1),
            (x, row) -> Matrices.multiply(x, row.exp(), 2, 4, 1).cumulativeSums(1),
            (x, row) ->
                Node.concat(row.element(0).times(x.element(1)), x.element(0), row.element(2))
                    .logSumExps(1),
            (x, row) -> row.plus(x.element(0)).pick(row.element(1).abs().times(4).floor()),
            (x, row) -> row.times(x.element(0)).scatter(new int[] {1, 0, 1, 2}, 3).maxima(1),
            (x, row) ->
                Matrices.solveLower(
                    Matrices.cholesky(row.times(x.element(0)).plus(Node.constant(3, 0, 0, 3)), 2),
                    x.slice(1, 2),
                    2,
                    1),
            (x, row) -> graph.map(3, j -> row.pick(j).times(x.pick(j)).exp()));
    Node table = data(1, 4 * count);
    for (BinaryOperator<Node> body : bodies) {
      UnaryOperator<Node> mapped =
          x -> graph.map(count, i -> body.apply(x, table.pick(i.times(4).plus(Node.range(4)))));
      Node point = data(2, 8);
      Node unrolled =
          Node.concat(
              IntStream.range(0, count)
                  .mapToObj(i -> body.apply(point, table.slice(4 * i, 4)))
                  .toList());
      assertArrayEquals(unrolled.values(), mapped.apply(point).values(), 1e-13);
      check(8, x -> mapped.apply(x).invLogit().sum());
    }
  }

  @Test
  void aLongLoopNeedsFewStepsAndLittleMemory() {
    Node y = data(1, 300_000);
    CompiledModel model =
        Checks.compile(
            2,
            x ->
                graph
                    .map(
                        y.size(),
                        i -> y.pick(i).minus(x.element(0)).divide(x.element(1)).square().log1p())
                    .sum());
    assertTrue(model.program(Want.DENSITY_AND_GRADIENT).sites().count() < 40);
    assertTrue(model.evaluatorBytes() < 500_000);
    Evaluator evaluator =
        model.evaluator(
            () -> {
              throw new IllegalStateException("stop");
            });
    assertThrows(
        IllegalStateException.class, () -> evaluator.evaluate(Checks.points(2, 8), Want.DENSITY));
  }

  @Test
  void requirementsRejectAndExplain() {
    Node x = Node.input(3);
    graph.require(x.less(Node.ONE), "below one", x);
    graph.setMask(x.element(0).less(Node.ZERO));
    graph.expect(x.element(1).greater(Node.ZERO), "positive");
    Requirements requirements = graph.takeRequirements();
    CompiledModel model = new CompiledModel(x, x.sum(), requirements, Node.constant(), () -> {});
    assertEquals(-1, Checks.at(model, -0.5, -0.5, 0).logDensity[0]);
    assertEquals(Double.NEGATIVE_INFINITY, Checks.at(model, 0, 0, 2).logDensity[0]);
    Function<double[], Optional<Violation>> explain =
        point -> requirements.firstViolation(x, point, 0, () -> {});
    assertEquals(
        Optional.of(new Violation("below one", 2, List.of(2.0))),
        explain.apply(new double[] {0, 0, 2}));
    assertEquals("positive", explain.apply(new double[] {-1, -1, 0}).orElseThrow().tag());
    assertEquals(Optional.empty(), explain.apply(new double[] {0, -1, 0}));
    assertThrows(Violation.Certain.class, () -> new Graph().require(Node.constant(1, 0), "data"));
  }

  @Test
  void jumpsAreTracked() {
    Node x = Node.input(1);
    Node negative = x.less(Node.ZERO);
    assertTrue(negative.select(x, Node.ONE).exp().jumps());
    assertTrue(x.floor().jumps());
    assertFalse(negative.smooth().select(x, x.square()).jumps());
    assertFalse(x.abs().max(Node.ONE).jumps());
  }

  @Test
  void drawsDependOnTheSeedAloneAndAreUniform() {
    Node x = Node.input(1);
    Node draws =
        graph.map(50, i -> graph.random((uniform, parameters) -> uniform.getAsDouble(), 40));
    assertTrue(draws.isRandom());
    Program program = Program.compile(x, draws);
    double[][] output = new double[2000][3];
    program.executor(() -> {}).run(new double[1][3], new long[] {7, 8, 7}, output, 3);
    double[] first = Batch.column(output, 0);
    assertArrayEquals(first, Batch.column(output, 2));
    assertArrayEquals(first, program.evaluate(new double[1], 7, () -> {}));
    assertEquals(
        4000,
        DoubleStream.concat(Arrays.stream(first), Arrays.stream(Batch.column(output, 1)))
            .distinct()
            .count());
    // Four standard errors: a false alarm once in 16,000.
    assertEquals(0.5, Arrays.stream(first).average().orElseThrow(), 4 / Math.sqrt(12 * 2000));
  }

  @Test
  void aRoutineRunsInLoopsWithItsGradient() {
    Routine product =
        (capacity, interrupt) ->
            new Routine.Worker() {
              @Override
              public void forward(
                  double[][] input, double[][] output, int points, boolean gradient) {
                for (int p = 0; p < points; p++) {
                  output[0][p] = input[0][p] * input[1][p];
                }
              }

              @Override
              public void reverse(
                  double[][] input,
                  double[][] output,
                  double[][] outputAdjoint,
                  double[][] inputAdjoint,
                  int points) {
                for (int p = 0; p < points; p++) {
                  inputAdjoint[0][p] += outputAdjoint[0][p] * input[1][p];
                  inputAdjoint[1][p] += outputAdjoint[0][p] * input[0][p];
                }
              }
            };
    check(
        4,
        x ->
            graph
                .map(3, i -> graph.call(product, Node.concat(x.pick(i), x.element(3)), 1))
                .exp()
                .sum());
  }

  @Test
  void anEvaluatorGivesTheSameBitsAsItsBatchesAndKernelsChange() {
    CompiledModel model =
        Checks.compile(
            3, x -> Matrices.multiply(data(1, 300), x, 100, 3, 1).exp().times(data(2, 100)).sum());
    Batch expected = Checks.points(3, 70);
    model.evaluator(Kernels.plain(), () -> {}).evaluate(expected, Want.DENSITY_AND_GRADIENT);
    Kernels[] current = {Kernels.plain()};
    Kernels warming =
        new PlainKernels() {
          @Override
          public Blocks blocks() {
            return current[0].blocks();
          }
        };
    Evaluator evaluator = model.evaluator(warming, () -> {});
    for (int size : new int[] {16, 9, 70, 1, 33, 3}) {
      Batch batch = Checks.points(3, size);
      evaluator.evaluate(batch, Want.DENSITY_AND_GRADIENT);
      assertArrayEquals(Arrays.copyOf(expected.logDensity, size), batch.logDensity);
      assertArrayEquals(Arrays.copyOf(expected.gradient[2], size), batch.gradient[2]);
      current[0] = Checks.VECTOR;
    }
  }
}
