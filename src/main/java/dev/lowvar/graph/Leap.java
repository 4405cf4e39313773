package dev.lowvar.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Some consecutive iterations of a {@link Scan}, as programs. Their input is the state before them,
 * their operands, and the adjoints of the states after each.
 */
final class Leap {
  /**
   * One iteration.
   *
   * @param nodes those that depend on the state, in order
   * @param operands the other nodes that they read, constants apart
   */
  record Body(List<Node> state, List<Node> nodes, List<Operand> operands, Node next) {}

  /** It lies at {@code row} of the scan's input, and {@code stride} further in each iteration. */
  record Operand(Node node, int row, int stride) {}

  final int iterations;
  final Program forward;

  /** For each operand of the programs, its row in a leap from iteration 0, and its stride. */
  final int[] firstRows;

  final int[] strides;

  private final Node input;
  private final Node states;
  private @Nullable Program backward;

  Leap(Body body, int iterations) {
    this.iterations = iterations;
    int stateSize = body.state.size();
    int total = body.operands.stream().mapToInt(o -> o.node.size * copies(o)).sum();
    input = Node.input(stateSize + total + iterations * stateSize);
    firstRows = new int[total];
    strides = new int[total];
    Map<Node, Node> inner = new HashMap<>();
    List<Node> after = new ArrayList<>();
    int at = 0;
    for (int t = 0; t < iterations; t++) {
      for (int i = 0; i < stateSize; i++) {
        inner.put(body.state.get(i), (t == 0 ? input : after.get(t - 1)).element(i));
      }
      for (Operand operand : body.operands) {
        if (t < copies(operand)) {
          inner.put(operand.node, input.slice(stateSize + at, operand.node.size));
          for (int i = 0; i < operand.node.size; i++, at++) {
            firstRows[at] = operand.row + t * operand.stride + i;
            strides[at] = operand.stride;
          }
        }
      }
      for (Node node : body.nodes) {
        inner.put(node, Rewriter.rebuilt(node, n -> inner.getOrDefault(n, n)));
      }
      after.add(inner.getOrDefault(body.next, body.next));
    }
    states = Node.concat(after);
    forward = Program.compile(input, states);
  }

  /** Gives the adjoints of the state and the operands. */
  synchronized Program backward() {
    if (backward == null) {
      int size = input.size - states.size;
      Node adjoint = Gradient.pullBack(states, input.slice(size, states.size), input);
      backward = Program.compile(input, adjoint.slice(0, size));
    }
    return backward;
  }

  private int copies(Operand operand) {
    return operand.stride == 0 ? 1 : iterations;
  }
}
