package dev.lowvar.graph;

import static dev.lowvar.graph.Checks.check;
import static dev.lowvar.graph.Checks.data;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lowvar.target.Want;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** Loops whose iterations depend on each other arrive unrolled. */
class SequentialLoopTest {
  private interface Update {
    Node next(Node state, Node y, Node x);
  }

  private static final Update GARCH =
      (sd, y, x) ->
          x.element(0)
              .exp()
              .plus(x.element(1).invLogit().times(y.minus(x.element(2)).square()))
              .plus(x.element(3).invLogit().times(sd.square()))
              .sqrt();
  private static final Update MOVING_AVERAGE =
      (error, y, x) ->
          y.minus(x.element(0).plus(x.element(1).times(y)).plus(x.element(2).times(error)));
  private static final Update AUTOREGRESSION =
      (h, y, x) ->
          x.element(0).plus(x.element(1).times(h.minus(x.element(0)))).plus(y.times(x.element(2)));

  private static UnaryOperator<Node> loop(Update update, int steps, boolean totalInside) {
    Node y = data(1, steps);
    return x -> {
      UnaryOperator<Node> term = state -> state.minus(x.element(3)).square().plus(1).log();
      List<Node> states = new ArrayList<>(List.of(Node.constant(0.5)));
      Node total = Node.ZERO;
      for (int t = 0; t < steps; t++) {
        states.add(update.next(states.get(t), y.element(t), x));
        total = total.minus(term.apply(states.get(t))).plus(states.get(t).times(y.element(t)));
      }
      return totalInside ? total : term.apply(Node.concat(states)).sum();
    };
  }

  private static long steps(UnaryOperator<Node> density) {
    return Checks.compile(4, density).program(Want.DENSITY_AND_GRADIENT).sites().count();
  }

  @Test
  void linearRecurrencesTakeAsFewStepsHoweverLong() {
    for (Update update : List.of(GARCH, MOVING_AVERAGE, AUTOREGRESSION)) {
      for (boolean inside : new boolean[] {false, true}) {
        check(4, loop(update, 100, inside));
        assertEquals(steps(loop(update, 100, inside)), steps(loop(update, 400, inside)));
      }
    }
  }

  @Test
  void otherRecurrencesStayRight() {
    List<Update> updates =
        List.of(
            (s, y, x) -> s.plus(x.element(0).invLogit().times(y.minus(s))),
            (s, y, x) -> s.times(x.element(0)).logSumExp(y.minus(x.element(1)).square()),
            (s, y, x) ->
                s.times(x.element(0))
                    .divide(x.element(1).plus(3))
                    .negate()
                    .times(y)
                    .minus(x.element(2)),
            (s, y, x) -> y.plus(x.element(0)).divide(s.square().plus(2)),
            (s, y, x) -> s.plus(s).times(0.3).plus(y.times(x.element(0))));
    for (Update update : updates) {
      check(4, loop(update, 80, false));
      check(4, loop(update, 80, true));
    }
  }

  @Test
  void chainsMayFeedEachOther() {
    for (int from : new int[] {0, 30, 59}) {
      check(
          4,
          x -> {
            Node level = x.element(0);
            Node trend = x.element(1);
            Node total = Node.ZERO;
            for (int t = 0; t < 60; t++) {
              level = level.times(x.element(2)).plus(trend);
              trend =
                  trend.times(x.element(3)).plus(t < from ? Node.constant(t) : level.times(0.1));
              total = total.plus(level.invLogit());
            }
            return total;
          });
    }
  }
}
