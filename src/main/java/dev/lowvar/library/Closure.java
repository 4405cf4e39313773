package dev.lowvar.library;

import dev.lowvar.graph.Gradient;
import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A user's system of equations with its further arguments, for a solver that compiles it on its
 * own. Constant arguments fold into it; the others become the solver's inputs.
 */
record Closure(Call call, Callback function, List<Value> extras) {
  Closure {
    for (Value extra : extras) {
      // An integer may be a size or a loop's bound inside the function.
      if (extra.type().isIntegral() && extra.node().dependsOnLoop()) {
        throw new NotKnown();
      }
    }
  }

  /** The elements of the arguments that are not constant. */
  Node captured() {
    return Node.concat(
        extras.stream().map(Value::node).filter(node -> !node.isConstant()).toList());
  }

  /**
   * Calls the function, which must return as many elements as the last leading argument has.
   *
   * @param captured stands for {@link #captured()} in this graph
   */
  Node apply(Graph graph, List<Value> leading, Node captured) {
    List<Value> arguments = new ArrayList<>(leading);
    int used = 0;
    for (Value extra : extras) {
      boolean constant = extra.node().isConstant();
      arguments.add(constant ? extra : extra.with(captured.slice(used, extra.size())));
      used += constant ? 0 : extra.size();
    }
    Node result = function.apply(graph, arguments).node();
    int wanted = leading.get(leading.size() - 1).size();
    call.demand(
        result.size() == wanted,
        "the function returns " + result.size() + " elements for a state of " + wanted);
    return result;
  }

  /** The derivatives of f by a leading part of the input, a row for each element of f. */
  static Node jacobian(Node f, Node input, int columns) {
    return Node.concat(
        IntStream.range(0, f.size())
            .mapToObj(i -> Gradient.of(f.element(i), input).slice(0, columns))
            .toList());
  }

  /** Zero, with the gradient of x: it attaches a known derivative to a detached value. */
  static Node variation(Node x) {
    return x.minus(x.detach());
  }

  /** The same values, marked as discontinuous. */
  static Node jumping(Node x) {
    return Primitive.unary(value -> value, (value, y) -> Node.ONE).jumping().of(x);
  }
}
