package dev.lowvar.graph;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One iteration of a {@link Scan}: a graph of its own, from some leaves to some outputs. */
final class Body {
  /**
   * A leaf that has the value which a source had {@code lag} iterations before.
   *
   * @param kept whether all the values are wanted, or only the last, which needs a lag of 1
   */
  record State(Node leaf, Node source, int lag, boolean kept) {}

  /** A leaf, and whether each iteration has its own value of it. */
  record Operand(Node leaf, boolean varies) {}

  final List<State> states;
  final List<Operand> operands;

  /** Of the states, and then of the operands. */
  final List<Node> leaves;

  /** The source of each state, and then what else is reported of each iteration. */
  final List<Node> outputs;

  /** Whether it makes a jump of its own. The outputs cannot tell, as even data are inputs here. */
  final boolean jumps;

  private @Nullable Program program;

  Body(List<State> states, List<Operand> operands, List<Node> reported, boolean jumps) {
    this.jumps = jumps;
    this.states = states;
    this.operands = operands;
    leaves =
        Stream.concat(states.stream().map(State::leaf), operands.stream().map(Operand::leaf))
            .toList();
    outputs = Stream.concat(states.stream().map(State::source), reported.stream()).toList();
  }

  /** Whether a leaf is an operand that varies. */
  boolean varies(int leaf) {
    return leaf >= states.size() && operands.get(leaf - states.size()).varies;
  }

  /** Its input is the leaves, one after another. */
  synchronized Program program() {
    if (program == null) {
      Node input = Node.input(leaves.stream().mapToInt(Node::size).sum());
      Map<Node, Node> places = new HashMap<>();
      int at = 0;
      for (Node leaf : leaves) {
        places.put(leaf, input.slice(at, leaf.size));
        at += leaf.size;
      }
      program = Program.compile(input, Rewriter.substitute(outputs, places));
    }
    return program;
  }
}
