package dev.lowvar.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One iteration of a {@link Scan}: a graph of its own, whose leaves are a state and operands. */
final class Body {
  /** A leaf, and whether each iteration has its own value of it. */
  record Operand(Node leaf, boolean varies) {}

  /** The leaves that make up the state. */
  final List<Node> state;

  final List<Operand> operands;

  /** The whole state after the iteration. */
  final Node next;

  /** What is kept of each iteration. */
  final List<Node> reported;

  private @Nullable Program program;

  Body(List<Node> state, List<Operand> operands, Node next, List<Node> reported) {
    this.state = state;
    this.operands = operands;
    this.next = next;
    this.reported = reported;
  }

  /** The next state, and then what is reported. */
  Node results() {
    return Node.concat(Stream.concat(Stream.of(next), reported.stream()).toList());
  }

  /** From the state and then the operands, to the {@link #results}. */
  synchronized Program program() {
    if (program == null) {
      List<Node> leaves = new ArrayList<>(state);
      operands.forEach(operand -> leaves.add(operand.leaf));
      Node input = Node.input(leaves.stream().mapToInt(Node::size).sum());
      Map<Node, Node> places = new HashMap<>();
      int at = 0;
      for (Node leaf : leaves) {
        places.put(leaf, input.slice(at, leaf.size));
        at += leaf.size;
      }
      program = Program.compile(input, Rewriter.substitute(List.of(results()), places).get(0));
    }
    return program;
  }
}
