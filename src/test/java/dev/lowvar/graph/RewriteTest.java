package dev.lowvar.graph;

import static dev.lowvar.graph.Checks.check;
import static dev.lowvar.graph.Checks.data;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lowvar.target.Batch;
import dev.lowvar.target.Want;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BinaryOperator;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RewriteTest {
  private static Node normal(Node y, Node mean, Node sd) {
    return y.minus(mean).divide(sd).square().times(-0.5).minus(sd.log()).minus(0.9189);
  }

  private static UnaryOperator<Node> regression(int n) {
    int[] groups = new SplittableRandom(1).ints(n, 0, 5).toArray();
    return x -> {
      Node mean =
          Matrices.multiply(data(1, 3 * n), x.slice(0, 3), n, 3, 1)
              .plus(x.element(3))
              .plus(x.element(4).times(data(2, n)))
              .plus(x.slice(5, 5).gather(groups).times(x.element(10)));
      return normal(data(3, n), mean, x.element(11).exp()).sum();
    };
  }

  @Test
  void aNormalLinearLikelihoodCostsTheSameWhateverItsRows() {
    check(12, regression(300));
    assertEquals(
        Checks.compile(12, regression(300)).work(), Checks.compile(12, regression(30_000)).work());
  }

  @Test
  void sufficientStatisticsSurviveFarOffsetsAndCollinearColumns() {
    Node t = data(1, 1000).plus(1e8);
    Node noise = data(2, 1000);
    Node y = t.times(3).plus(noise);
    CompiledModel model =
        Checks.compile(
            3,
            x ->
                y.minus(x.element(0))
                    .minus(t.times(x.element(1)))
                    .minus(t.times(x.element(2)))
                    .square()
                    .sum());
    assertTrue(model.work() < 1000);
    // The normal equations would be wrong by about 1e4 here.
    assertEquals(noise.square().sum().value(), Checks.at(model, 0, 1, 2).logDensity[0], 1e-4);
  }

  @Test
  void manyGroupsCostAsManyRows() {
    IntFunction<UnaryOperator<Node>> grouped =
        n -> {
          int[] groups = IntStream.range(0, n).map(i -> i * 7 % 300).toArray();
          // Some weights are 0.
          Node weights = data(4, n).max(Node.constant(-0.9)).plus(0.9);
          return x ->
              data(3, n)
                  .minus(x.slice(1, 300).gather(groups).times(weights))
                  .minus(x.element(0).times(data(2, n)))
                  .square()
                  .sum()
                  .plus(x.slice(1, 300).gather(groups).square().sum());
        };
    check(301, grouped.apply(700));
    assertEquals(
        Checks.compile(301, grouped.apply(700)).work(),
        Checks.compile(301, grouped.apply(7000)).work());
  }

  @Test
  void repeatedRowsAreComputedOnce() {
    IntFunction<UnaryOperator<Node>> survey =
        n -> {
          int[] groups = new SplittableRandom(1).ints(n, 2, 5).toArray();
          Node signs = data(2, n).less(Node.ZERO).times(2).minus(1);
          return x ->
              Matrices.multiply(data(1, 2 * n).floor(), x.slice(0, 2), n, 2, 1)
                  .plus(x.gather(groups))
                  .times(signs)
                  .log1pExp()
                  .sum();
        };
    check(5, survey.apply(500));
    assertEquals(
        Checks.compile(5, survey.apply(500)).work(),
        Checks.compile(5, survey.apply(50_000)).work());
  }

  @Test
  void aBranchOnDataRunsOnItsOwnRows() {
    IntFunction<UnaryOperator<Node>> censored =
        n ->
            x -> {
              Node z = data(1, n).minus(x.element(0)).minus(x.element(1).times(data(2, n)));
              return Node.range(n)
                  .less(Node.constant(40))
                  .select(z.log1pExp(), z.square().plus(x.element(1)))
                  .sum();
            };
    check(2, censored.apply(41));
    check(2, censored.apply(300));
    assertEquals(
        Checks.compile(2, censored.apply(300)).work(),
        Checks.compile(2, censored.apply(3000)).work());
  }

  @Test
  void theRootOfAnUnderflowHasAGradient() {
    assertEquals(1, Checks.at(Checks.compile(1, x -> x.exp().sqrt().plus(x)), -800).gradient[0][0]);
  }

  @Test
  void elementsThatNoRowReadsMayBeUndefined() {
    int[] groups = new SplittableRandom(1).ints(200, 0, 2).map(i -> 2 * i).toArray();
    check(
        2,
        x ->
            data(1, 200)
                .minus(
                    Node.concat(x.element(0), Node.constant(Double.NaN), x.element(1))
                        .gather(groups))
                .square()
                .sum());
  }

  @Test
  void logisticRegressionIsTwoProductsAndOneKernel() {
    int n = 2100;
    Node signs = data(2, n).less(Node.ZERO).times(2).minus(1);
    UnaryOperator<Node> density =
        x ->
            Matrices.multiply(data(1, 3 * n), x.slice(1, 3), n, 3, 1)
                .plus(x.element(0))
                .times(signs)
                .negate()
                .log1pExp()
                .negate()
                .sum();
    check(4, density);
    assertEquals(
        List.of(
            ConstantProduct.class, LogisticSums.class, InverseLogit.class, ConstantProduct.class),
        Checks.compile(4, density).program(Want.DENSITY_AND_GRADIENT).layout.stages.stream()
            .filter(stage -> stage.rows() == n)
            .flatMap(stage -> stage.sites().stream())
            .map(site -> site.node().operation.getClass())
            .toList());
  }

  @Test
  void mixture() {
    Node y = data(1, 150);
    check(
        5,
        x -> {
          Node share = x.element(4).invLogit();
          return normal(y, x.element(0), x.element(1).exp())
              .plus(share.log())
              .logSumExp(normal(y, x.element(2), x.element(3).exp()).plus(share.negate().log1p()))
              .sum();
        });
  }

  @Test
  void runningProductsKeepTheEdgeCases() {
    double infinity = Double.POSITIVE_INFINITY;
    List<UnaryOperator<Node>> terms =
        List.of(Node::log, Node::log1pExp, x -> x.logSumExp(x.times(2)));
    for (double odd :
        new double[] {0, -1, 1e-310, 1e308 / 4, 800, -800, infinity, -infinity, Double.NaN}) {
      double[] point = data(1, 100).plus(1.5).values();
      point[40] = odd;
      for (UnaryOperator<Node> f : terms) {
        double expected = f.apply(Node.constant(point)).sum().value();
        assertEquals(
            expected,
            Checks.at(Checks.compile(100, x -> f.apply(x).sum()), point).logDensity[0],
            Double.isFinite(expected) ? 1e-13 * Math.abs(expected) : 0);
      }
    }
    CompiledModel tiny = Checks.compile(1, x -> x.minus(Node.range(100)).log1pExp().sum());
    assertEquals(
        1,
        Checks.at(tiny, -100).logDensity[0] * -StrictMath.expm1(-1) / StrictMath.exp(-100),
        1e-13);
  }

  /** Rounding would else break a bound that the baseline of a series meets exactly. */
  @Test
  void aVectorAgainstItsOwnElementIsExactThere() {
    List<UnaryOperator<Node>> forms = List.of(v -> v, Node::invLogit, v -> v.times(0.3), Node::exp);
    List<UnaryOperator<Node>> picks =
        List.of(
            v -> v.element(0),
            v -> v.element(v.size - 1),
            v -> Node.ZERO.minus(v.negate().maxima(1)));
    List<BinaryOperator<Node>> gaps =
        List.of(
            Node::minus,
            (v, s) -> s.minus(v),
            (v, s) -> v.plus(s.negate()),
            (v, s) -> v.divide(s).minus(1));
    for (int rows : new int[] {50, 5000}) {
      for (UnaryOperator<Node> form : forms) {
        for (UnaryOperator<Node> pick : picks) {
          for (BinaryOperator<Node> gap : gaps) {
            CompiledModel model =
                Checks.compile(
                    2,
                    x -> {
                      Node v = form.apply(x.element(0).plus(x.element(1).times(data(1, rows))));
                      return gap.apply(v, pick.apply(v)).abs().negate().maxima(1);
                    });
            Batch batch = Checks.points(2, 50);
            model.evaluator(() -> {}).evaluate(batch, Want.DENSITY);
            assertArrayEquals(
                new double[50],
                batch.logDensity,
                0,
                List.of(rows, forms.indexOf(form), picks.indexOf(pick), gaps.indexOf(gap))
                    ::toString);
          }
        }
      }
    }
  }
}
