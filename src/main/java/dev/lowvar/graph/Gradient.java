package dev.lowvar.graph;

import java.util.List;
import java.util.Set;

/** Reverse-mode differentiation, which builds more nodes. */
public final class Gradient {
  private Gradient() {}

  /** The gradient of a scalar by an input, or by any node on the way to it. */
  public static Node of(Node scalar, Node input) {
    return pullBack(scalar, Node.ONE, input);
  }

  /** The adjoint of the output, as a row vector, times the Jacobian of the output by the input. */
  public static Node pullBack(Node output, Node adjoint, Node input) {
    return pullBack(output, adjoint, List.of(input)).get(0);
  }

  /** The same for each of some inputs, of which none depends on another. */
  static List<Node> pullBack(Node output, Node adjoint, List<Node> inputs) {
    Set<Node> ends = Set.copyOf(inputs);
    List<Node> order = Order.of(List.of(output), node -> !node.isConstant());
    Adjoints adjoints = new Adjoints(order, inputs);
    adjoints.add(output, adjoint);
    for (int i = order.size() - 1; i >= 0; i--) {
      Node node = order.get(i);
      if (!ends.contains(node) && adjoints.has(node)) {
        node.operation.pullBack(node, adjoints.take(node), adjoints);
      }
    }
    return inputs.stream().map(adjoints::take).toList();
  }
}
