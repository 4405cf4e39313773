package dev.lowvar.graph;

import dev.lowvar.graph.Stretch.Rows;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * Some iterations of a long {@link Scan}, which start from the state that the leg before has left.
 * Its operands are the whole's, and {@link Sweeps} makes just the rows that it reads. Unlike a
 * {@link Recurrence} it is too dear to run twice, so its results stay until their last use.
 *
 * @param scan of its own iterations alone
 * @param from the first of them
 */
record Leg(Scan scan, int from) implements Operation {
  /** A long scan's result, put together from those of legs. No bit changes. */
  static Node divide(Scan whole, Node node) {
    if (whole.count() < Division.FEWEST_ROWS) {
      return node;
    }
    int count = Division.stretchesOf(whole.count());
    Deque<Node> legs = new ArrayDeque<>();
    Node state = node.inputs[0];
    for (int i = 0; i < count; i++) {
      Span span = Span.share(whole.count(), whole.backwards() ? count - 1 - i : i, count);
      Scan scan = new Scan(whole.body(), span.size(), whole.backwards(), whole.interrupt());
      Node[] inputs = node.inputs.clone();
      inputs[0] = state;
      Node leg = new Leg(scan, span.from()).rebuild(inputs);
      state = scan.state(leg);
      if (whole.backwards()) {
        legs.addFirst(leg);
      } else {
        legs.addLast(leg);
      }
    }
    List<Node> parts = new ArrayList<>();
    for (int column = 0; column < whole.body().reported.size(); column++) {
      for (Node leg : legs) {
        parts.add(((Leg) leg.operation).scan.column(leg, column));
      }
    }
    parts.add(state);
    return Node.concat(parts);
  }

  /** Whether a node is a leg's result, or part of one. */
  static boolean made(Node node) {
    return (node.operation instanceof Slice ? node.inputs[0] : node).operation instanceof Leg;
  }

  /** The rows that it reads of an input that varies. */
  Rows operand(Node node, int input) {
    int size = scan.body().operands.get(input - 1).leaf().size;
    return new Rows(node.inputs[input], new Span(from * size, (from + scan.count()) * size));
  }

  /** The scan that stands for it. */
  Node on(Node node, UnaryOperator<Node> whole, Function<Rows, Node> pieces) {
    Node[] inputs = new Node[node.inputs.length];
    for (int i = 0; i < inputs.length; i++) {
      inputs[i] = scan.varies(i) ? pieces.apply(operand(node, i)) : whole.apply(node.inputs[i]);
    }
    return new Node(scan, node.size, inputs);
  }

  @Override
  public Node rebuild(Node... inputs) {
    return new Node(this, scan.size(), inputs);
  }

  @Override
  public Step step(Site site) {
    throw new IllegalStateException("A leg runs as a scan.");
  }
}
