package dev.lowvar.graph;

import dev.lowvar.graph.Stretch.Rows;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * Some iterations of a long {@link Scan}, which start from the states that the leg before has left.
 * Its operands are the whole's, and {@link Sweeps} makes just the rows that it reads. Unlike a
 * {@link Recurrence} it is too dear to run twice, so its results stay until their last use.
 *
 * @param scan of its own iterations alone
 * @param from the first of them
 */
record Leg(Scan scan, int from) implements Operation {
  /** A long scan's result, put together from those of legs. No bit changes. */
  static Node divide(Scan whole, Node node) {
    if (whole.count < Division.FEWEST_ROWS) {
      return node;
    }
    Body body = whole.body;
    // Each leg holds a lag's worth of entries besides its own.
    int lag = body.states.stream().mapToInt(Body.State::lag).max().orElse(1);
    Node[] legs = new Node[Math.min(Division.stretchesOf(whole.count), 1 + whole.count / lag)];
    Node[] inputs = node.inputs.clone();
    for (int i = 0; i < legs.length; i++) {
      int index = whole.backwards ? legs.length - 1 - i : i;
      Span span = Span.share(whole.count, index, legs.length);
      Scan scan = new Scan(body, span.size(), whole.backwards, whole.interrupt);
      legs[index] = new Leg(scan, span.from()).rebuild(inputs.clone());
      for (int state = 0; state < body.states.size(); state++) {
        inputs[state] = scan.last(legs[index], state);
      }
    }
    Node end = legs[legs.length - 1];
    List<Node> parts = new ArrayList<>();
    for (int output = 0; output < body.outputs.size(); output++) {
      if (whole.isKept(output)) {
        for (Node leg : legs) {
          parts.add(scan(leg).entries(leg, output, 0, scan(leg).count));
        }
        parts.add(scan(end).entries(end, output, scan(end).count, whole.lag(output)));
      } else {
        Node last = whole.backwards ? legs[0] : end;
        parts.add(scan(last).column(last, output));
      }
    }
    return Node.concat(parts);
  }

  private static Scan scan(Node leg) {
    return ((Leg) leg.operation).scan;
  }

  /** Whether a node is a leg's result, or part of one. */
  static boolean made(Node node) {
    return Layout.owner(node).operation instanceof Leg;
  }

  /** The rows that it reads of an input that varies. */
  Rows operand(Node node, int input) {
    int size = scan.body.leaves.get(input).size;
    return new Rows(node.inputs[input], new Span(from * size, (from + scan.count) * size));
  }

  /** The scan that stands for it. */
  Node on(Node node, UnaryOperator<Node> whole, Function<Rows, Node> pieces) {
    Node[] inputs = new Node[node.inputs.length];
    for (int i = 0; i < inputs.length; i++) {
      inputs[i] =
          scan.body.varies(i) ? pieces.apply(operand(node, i)) : whole.apply(node.inputs[i]);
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
