package dev.lowvar.graph;

import static dev.lowvar.graph.Checks.check;
import static dev.lowvar.graph.Checks.data;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lowvar.target.Batch;
import dev.lowvar.target.Want;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Sums over many rows that tiles cannot take are taken in stretches. */
class LongDataTest {
  /** Each gives a vector of about so many rows. */
  private static final List<BiFunction<Node, Integer, Node>> MODELS =
      List.of(
          (x, n) -> recur(x.element(0), residuals(x, n)),
          (x, n) -> recur(x.element(0).times(data(2, n - 1)), residuals(x, n)),
          (x, n) -> {
            Node e = residuals(x, n);
            return recur(x.element(0), Node.concat(e.element(0).exp(), e.slice(1, n - 1)));
          },
          (x, n) -> recur(x.element(0), recur(x.element(3), residuals(x, n)).invLogit()),
          (x, n) -> {
            Node e = residuals(x, n).exp();
            return e.slice(12, n - 12).minus(x.element(0).times(e.slice(0, n - 12)));
          },
          (x, n) -> residuals(x, n).cumulativeSums(1).times(1.0 / n),
          (x, n) -> residuals(x, 3 * n).logSumExps(n),
          (x, n) -> x.gather(groups(2 * n)).times(data(3, 2 * n)).sums(n));

  private static Node recur(Node factor, Node addends) {
    return new Recurrence(false).rebuild(factor, addends);
  }

  private static Node residuals(Node x, int rows) {
    return data(1, rows).minus(Matrices.multiply(data(4, 2 * rows), x.slice(1, 2), rows, 2, 1));
  }

  private static int[] groups(int rows) {
    return new SplittableRandom(5).ints(rows, 0, 4).toArray();
  }

  private static Node total(Node terms) {
    return terms.square().plus(1).log().sum().minus(terms.log1pExp().sum());
  }

  @Test
  void valuesAndGradientsAreThoseOfWholeVectors() {
    for (BiFunction<Node, Integer, Node> model : MODELS) {
      // The second makes the lengths of a series and of its lags lie either side of a threshold.
      for (int rows : new int[] {4321, 8000}) {
        check(4, x -> total(model.apply(x, rows)));
      }
    }
  }

  @Test
  void aFrameHoldsFarFewerRowsThanTheData() {
    int rows = 400_000;
    for (BiFunction<Node, Integer, Node> model : MODELS) {
      CompiledModel compiled = Checks.compile(4, x -> total(model.apply(x, rows)));
      int slots = compiled.program(Want.DENSITY_AND_GRADIENT).layout.slots();
      assertTrue(slots < rows / 10, "model " + MODELS.indexOf(model) + " holds " + slots);
    }
  }

  @Test
  void rowsMayBeReadAnywhereAndFeedAnotherSweep() {
    for (int row : new int[] {0, 1, 64, 65, 1249, 1250, 1251, 4934, 4999}) {
      check(
          4,
          x -> {
            Node states = recur(x.element(0), residuals(x, 5000));
            Node centre = states.element(row).plus(states.square().sum().times(1e-4));
            return total(recur(x.element(3), states.minus(centre)));
          });
    }
  }

  @Test
  void reportingRowsChangesNoBitOfTheDensity() {
    for (BiFunction<Node, Integer, Node> model : MODELS) {
      for (int step : new int[] {1, 100, 2000}) {
        Node x = Node.input(4);
        Node terms = model.apply(x, 5000);
        UnaryOperator<Node> some =
            all ->
                Node.concat(
                    IntStream.iterate(0, i -> i < all.size, i -> i + step)
                        .mapToObj(all::element)
                        .toList());
        Node reported = some.apply(terms);
        CompiledModel compiled =
            new CompiledModel(x, total(terms), Requirements.NONE, reported, () -> {});
        double[] point = data(6, 4).values();
        Batch all = new Batch(4, reported.size, 1);
        all.setPoint(0, point);
        compiled.evaluator(() -> {}).evaluate(all, Want.EVERYTHING);
        Batch bare = Checks.at(compiled, point);
        assertEquals(bare.logDensity[0], all.logDensity[0]);
        assertArrayEquals(bare.gradientAt(0), all.gradientAt(0));
        assertArrayEquals(
            some.apply(model.apply(Node.constant(point), 5000)).values(),
            Batch.column(all.quantities, 0),
            1e-10);
      }
    }
  }

  @Test
  void workGrowsInProportionToSumsThatNeedEachOther() {
    IntFunction<UnaryOperator<Node>> centred =
        times ->
            x -> {
              Node z = recur(x.element(0), residuals(x, 5000));
              for (int i = 0; i < times; i++) {
                z = z.minus(z.sum().times(x.element(3)).divide(5000)).invLogit();
              }
              return total(z);
            };
    check(4, centred.apply(6));
    assertTrue(
        Checks.compile(4, centred.apply(40)).work()
            < 4.5 * Checks.compile(4, centred.apply(10)).work());
  }

  @Test
  void anyCompositionIsRight() {
    for (int seed = 0; seed < 60; seed++) {
      long fixed = seed;
      check(4, x -> composition(new SplittableRandom(fixed), x));
    }
  }

  private static Node composition(SplittableRandom random, Node x) {
    List<Node> made = new ArrayList<>(List.of(residuals(x, random.nextInt(3990, 9000))));
    Node sum = Node.ZERO;
    for (int step = 0; step < 8; step++) {
      Node a = made.get(made.size() - 1 - random.nextInt(Math.min(2, made.size())));
      Node b = made.get(random.nextInt(made.size()));
      int common = Math.min(a.size, b.size);
      int lag = random.nextInt(1, random.nextInt(4) == 0 ? 300 : 5);
      Node scalar = x.element(random.nextInt(4));
      Node next =
          switch (random.nextInt(11)) {
            case 0 -> recur(scalar.times(0.9), a);
            case 1 -> recur(b.slice(0, common - 1).invLogit(), a.slice(0, common));
            case 2 -> new Recurrence(true).rebuild(scalar.times(0.9), a);
            case 3 -> a.slice(lag, common - lag).times(b.slice(0, common - lag).invLogit());
            case 4 -> Node.concat(b.slice(random.nextInt(b.size - lag), lag), a);
            case 5 -> Node.concat(a, scalar.broadcast(lag));
            case 6 -> Segments.repeatEach(a, 2).times(data(step, 2 * a.size)).sums(a.size);
            case 7 -> a.minus(b.invLogit().sum().divide(b.size));
            case 8, 9 ->
                ScanTest.scan(
                    new Graph(),
                    b.slice(random.nextInt(b.size - lag), lag),
                    a,
                    (s, y) -> s.times(scalar).logSumExp(y));
            default -> a.times(scalar).plus(b.element(random.nextInt(b.size)));
          };
      made.add(next.invLogit().minus(0.5).times(3));
      sum = random.nextBoolean() ? sum.plus(next.square().sum()) : sum;
    }
    return sum.plus(total(made.get(made.size() - 1))).times(0.01);
  }
}
