package dev.lowvar.library;

import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Matrices;
import dev.lowvar.graph.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;

/** One step of an integrator, as graph operations: it runs on many points at once. */
enum OdeMethod {
  /** The explicit pair of orders 5 and 4: Dormand and Prince (1980). */
  DORMAND_PRINCE(5) {
    @Override
    Step step(Graph graph, Field field, Node t, Node y, Node h) {
      List<Node> slopes = new ArrayList<>(List.of(field.slope().apply(t, y)));
      Node next = y;
      for (int stage = 0; stage < STAGES.length; stage++) {
        next = combine(STAGES[stage], slopes).times(h).plus(y);
        slopes.add(field.slope().apply(h.times(STAGE_TIMES[stage]).plus(t), next));
      }
      return new Step(next, combine(ERROR_WEIGHTS, slopes).times(h));
    }
  },

  /**
   * Extrapolation of the linearly implicit Euler method, for stiff systems: Deuflhard (1985). Its
   * order does not depend on the Jacobian being exact, so gradients need not pass through that.
   */
  EXTRAPOLATION(7) {
    @Override
    Step step(Graph graph, Field field, Node t, Node y, Node h) {
      int n = y.size();
      Node initial = field.slope().apply(t, y);
      Node jacobian = field.jacobian().apply(initial).detach();
      Node inverses =
          graph.map(
              order,
              i -> invert(graph, Nodes.identity(n).minus(jacobian.times(h.divide(i.plus(1)))), n));
      Node[] row = new Node[order];
      for (int parts = 1; parts <= order; parts++) {
        Node part = h.divide(parts);
        Node gain = inverses.slice((parts - 1) * n * n, n * n).times(part).detach();
        Node change = Matrices.multiply(gain, initial, n, n, 1);
        for (int i = 1; i < parts; i++) {
          Node slope = field.slope().apply(part.times(i).plus(t), y.plus(change));
          change = change.plus(Matrices.multiply(gain, slope, n, n, 1));
        }
        for (int k = 1; k < parts; k++) {
          Node coarser = row[k - 1];
          row[k - 1] = change;
          change = change.minus(coarser).times((double) (parts - k) / k).plus(change);
        }
        row[parts - 1] = change;
      }
      return new Step(y.plus(row[order - 1]), row[order - 1].minus(row[order - 2]));
    }
  };

  /** Larger matrices are inverted one point at a time. */
  private static final int MAX_INLINE_ORDER = 24;

  private static final double[] STAGE_TIMES = {1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1};
  private static final double[][] STAGES = {
    {1.0 / 5},
    {3.0 / 40, 9.0 / 40},
    {44.0 / 45, -56.0 / 15, 32.0 / 9},
    {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
    {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
    {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84}
  };
  private static final double[] ERROR_WEIGHTS = {
    71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40
  };

  /** The power of the step size to which the error estimate is proportional. */
  final int order;

  OdeMethod(int order) {
    this.order = order;
  }

  /**
   * The system to solve.
   *
   * @param slope from the time and the state
   * @param jacobian from the slope at the start of the step
   */
  record Field(BinaryOperator<Node> slope, UnaryOperator<Node> jacobian) {}

  /** The state after a step, and an estimate of its error. */
  record Step(Node state, Node error) {}

  abstract Step step(Graph graph, Field field, Node t, Node y, Node h);

  private static Node combine(double[] weights, List<Node> slopes) {
    Node sum = Node.ZERO;
    for (int i = 0; i < weights.length; i++) {
      sum = weights[i] == 0 ? sum : slopes.get(i).times(weights[i]).plus(sum);
    }
    return sum;
  }

  /**
   * Gauss-Jordan elimination with no pivoting. A bad pivot shows as a large error, and the shorter
   * step that follows has a matrix nearer the identity.
   */
  private static Node invert(Graph graph, Node matrix, int n) {
    if (n > MAX_INLINE_ORDER) {
      return Dense.inverse(graph, matrix, n);
    }
    Node a = matrix;
    for (int k = 0; k < n; k++) {
      int pivot = k;
      Node atPivot = Node.range(n).equalTo(Node.constant(k));
      Node column =
          atPivot.select(Node.constant(-1), Nodes.table(a, n, 1, (i, j) -> i * n + pivot));
      Node row = atPivot.select(Node.ONE, a.slice(k * n, n)).divide(a.element(k * n + k));
      Node cross = Nodes.asRows(atPivot, n).or(Nodes.asColumns(atPivot, n));
      a = cross.select(Node.ZERO, a).minus(Nodes.asColumns(column, n).times(Nodes.asRows(row, n)));
    }
    return a;
  }
}
