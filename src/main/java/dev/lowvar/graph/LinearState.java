package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Solves a loop whose one state, or its square as in GARCH, is linear in the one before. It becomes
 * a {@link Recurrence}, as {@link Chains} makes of a short loop, so that a long series costs no
 * more for each step than a short one.
 */
final class LinearState {
  /** factor x + addend, for the state x. */
  private record Line(Node factor, Node addend) {}

  /** Null for a node that depends on the state in another way. */
  private final Map<Node, @Nullable Line> lines = new HashMap<>();

  private LinearState() {}

  /** The first state and that after each iteration, or null if it is not linear. */
  static @Nullable Node solve(Loop loop, Node state, Node first, Node next) {
    if (next.jumps() || next.isRandom()) {
      return null;
    }
    boolean squared = Elementwise.is(next, Arithmetic.SQRT);
    Line line = new LinearState().of(squared ? next.inputs[0] : next, state, squared, loop);
    if (line == null) {
      return null;
    }
    Node all =
        new Recurrence(false)
            .rebuild(
                loop.varies(line.factor) ? loop.stack(line.factor) : line.factor,
                Node.concat(squared ? first.square() : first, loop.stack(line.addend)));
    if (!squared) {
      return all;
    }
    Node squares = all.slice(1, all.size - 1);
    boolean safe = Signs.neverNegative(line.factor) && Signs.neverNegative(line.addend);
    return Node.concat(first, safe ? squares.sqrt() : roots(squares));
  }

  /** As in the loop, a negative square spoils every state after it. */
  private static Node roots(Node squares) {
    Node spoilt = squares.less(Node.ZERO).cumulativeSums(1).smooth();
    return spoilt.select(Node.constant(Double.NaN), squares.sqrt());
  }

  private @Nullable Line of(Node result, Node state, boolean squared, Loop loop) {
    Line identity = new Line(Node.ONE, Node.ZERO);
    lines.put(state, squared ? null : identity);
    for (Node node : Order.of(List.of(result), loop::varies)) {
      if (squared && Elementwise.isSquare(node) && node.inputs[0].equals(state)) {
        lines.put(node, identity);
      } else if (Arrays.stream(node.inputs).anyMatch(lines::containsKey)) {
        lines.put(node, line(node));
      }
    }
    return lines.get(result);
  }

  private @Nullable Line line(Node node) {
    if (node.size != 1 || !(node.operation instanceof Elementwise elementwise)) {
      return null;
    }
    Node left = node.inputs[0];
    Node right = node.inputs[node.inputs.length - 1];
    Line a = lines.getOrDefault(left, new Line(Node.ZERO, left));
    Line b = lines.getOrDefault(right, new Line(Node.ZERO, right));
    if (a == null || b == null) {
      return null;
    }
    return switch (elementwise.kind()) {
      case NEGATE -> map(a, Node::negate);
      case ADD -> new Line(a.factor.plus(b.factor), a.addend.plus(b.addend));
      case SUBTRACT -> new Line(a.factor.minus(b.factor), a.addend.minus(b.addend));
      case MULTIPLY ->
          !lines.containsKey(right)
              ? map(a, right::times)
              : lines.containsKey(left) ? null : map(b, left::times);
      case DIVIDE -> lines.containsKey(right) ? null : map(a, x -> x.divide(right));
      default -> null;
    };
  }

  private static Line map(Line line, UnaryOperator<Node> scale) {
    return new Line(
        scale.apply(line.factor),
        line.addend.equals(Node.ZERO) ? Node.ZERO : scale.apply(line.addend));
  }
}
