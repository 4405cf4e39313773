package dev.lowvar.graph;

import static dev.lowvar.graph.Checks.check;
import static dev.lowvar.graph.Checks.data;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lowvar.target.Want;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Recurrences that are recorded once and are not linear. */
class ScanTest {
  /** Each row is a step from the row {@code lag} before it and from an input. */
  static Node scan(Graph graph, Node initial, Node inputs, BinaryOperator<Node> step) {
    try (Loop loop = graph.loop(inputs.size)) {
      Node earlier = loop.placeholder();
      Node next = step.apply(earlier, inputs.pick(loop.index()));
      loop.recur(List.of(new Loop.Lag(earlier, initial, next)), List.of());
      return loop.stack(next);
    }
  }

  private static Node filter(Graph graph, Node x, int lag, int rows) {
    Node inputs = data(1, rows).times(x.element(1));
    return scan(graph, x.slice(1, lag), inputs, (s, y) -> s.times(x.element(0)).plus(y).invLogit());
  }

  @Test
  void rowsAreThoseOfAPlainLoop() {
    double[] point = data(2, 4).values();
    for (int rows : new int[] {3, 100, 4000, 8001}) {
      for (int lag = 1; lag <= 3; lag++) {
        double[] y = data(1, rows).values();
        double[] expected = Arrays.copyOfRange(point, 1, 1 + lag + rows);
        for (int t = 0; t < rows; t++) {
          expected[t + lag] = 1 / (1 + Math.exp(-expected[t] * point[0] - y[t] * point[1]));
        }
        Node x = Node.input(4);
        assertArrayEquals(
            Arrays.copyOfRange(expected, lag, lag + rows),
            Program.compile(x, filter(new Graph(), x, lag, rows)).evaluate(point, 0, () -> {}),
            1e-14);
      }
    }
  }

  @Test
  void theGradientMayComeFromAnyRows() {
    List<UnaryOperator<Node>> uses =
        List.of(
            all -> all.square().sum(),
            all -> all.element(all.size - 1),
            all -> all.element(0),
            all -> all.slice(all.size / 2, all.size / 3).log().sum(),
            all -> all.slice(1, all.size - 1).times(all.slice(0, all.size - 1)).sum(),
            all -> all.minus(all.sum().divide(all.size)).square().sum());
    for (UnaryOperator<Node> use : uses) {
      for (int rows : new int[] {7, 300, 5000}) {
        check(4, x -> use.apply(filter(new Graph(), x, 1, rows)));
        check(4, x -> use.apply(filter(new Graph(), x, 3, rows)));
      }
    }
  }

  @Test
  void aStepMayHaveVectors() {
    for (int rows : new int[] {8, 4001}) {
      for (int size : new int[] {3, 70}) {
        BinaryOperator<Node> step = (s, y) -> data(3, size).times(s).plus(y).logSumExps(1);
        Node x = data(2, 2);
        Node state = x.element(0);
        Node inputs = data(1, rows).times(x.element(1));
        for (int t = 0; t < rows; t++) {
          state = step.apply(state, inputs.element(t));
        }
        UnaryOperator<Node> all =
            at -> scan(new Graph(), at.element(0), data(1, rows).times(at.element(1)), step);
        assertEquals(state.value(), all.apply(x).element(rows - 1).value(), 1e-12);
        check(2, at -> all.apply(at).sum());
      }
    }
  }

  @Test
  void aLoopMayHoldScans() {
    UnaryOperator<Node> mapped =
        x -> {
          Graph graph = new Graph();
          return graph.map(3, i -> filter(graph, x.times(i.plus(1)), 2, 50)).square().sum();
        };
    Node point = data(2, 4);
    assertEquals(
        IntStream.range(0, 3)
            .mapToDouble(i -> filter(new Graph(), point.times(i + 1), 2, 50).square().sum().value())
            .sum(),
        mapped.apply(point).value(),
        1e-12);
    check(4, mapped);
  }

  @Test
  void rowsThatAreNotUsedMayBeNaN() {
    for (int rows : new int[] {100, 5000}) {
      Node inputs = Node.concat(data(1, rows - 20), Node.constant(Double.NaN).broadcast(20));
      check(
          2,
          x ->
              scan(new Graph(), x.element(1), inputs, (s, y) -> s.times(x.element(0)).logSumExp(y))
                  .slice(0, rows - 20)
                  .sum());
    }
  }

  @Test
  void aComparisonInTheStepIsAJump() {
    Node x = Node.input(4);
    assertFalse(filter(new Graph(), x, 1, 10).jumps());
    assertTrue(scan(new Graph(), x.element(0), data(1, 10), (s, y) -> s.less(y).plus(s)).jumps());
  }

  @Test
  void aLongScanKeepsLittleButItsStates() {
    int rows = 400_000;
    CompiledModel model = Checks.compile(4, x -> filter(new Graph(), x, 1, rows).log().sum());
    assertTrue(model.program(Want.DENSITY).layout.slots() < rows / 10);
    assertTrue(model.program(Want.DENSITY_AND_GRADIENT).layout.slots() < 1.4 * rows);
  }

  @Test
  void aLongLagIsNotKeptManyTimesOver() {
    int rows = 200_000;
    UnaryOperator<Node> density =
        x ->
            scan(new Graph(), x.broadcast(rows / 2), data(1, rows), (s, y) -> s.logSumExp(y)).sum();
    assertTrue(
        Checks.compile(1, density).program(Want.DENSITY_AND_GRADIENT).layout.slots() < 10 * rows);
    check(1, density);
  }

  @Test
  void aScanOnDataCanBeCancelled() {
    Graph cancelled =
        new Graph(
            () -> {
              throw new CancellationException();
            });
    assertThrows(CancellationException.class, () -> filter(cancelled, data(2, 4), 1, 1_000_000));
  }
}
