package dev.lowvar.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Joins scalars that are computed alike, as in an unrolled loop, into one vector. It changes no
 * bits, but saves a step for each and lets {@link Algebra} see the loop whole.
 */
final class Packs {
  /** Equal for nodes that apply the same operations to like operands, and so are independent. */
  private record Shape(Operation operation, List<Object> operands) {}

  private record ElementOf(Node source) {}

  private Packs() {}

  static List<Node> join(List<Node> roots) {
    List<Node> order = Order.of(roots, node -> !node.isConstant());
    Map<Node, Integer> users = Order.users(order, roots);
    Map<Shape, Integer> numbers = new HashMap<>();
    Map<Node, Integer> shapes = new HashMap<>();
    List<List<Node>> packs = new ArrayList<>();
    for (Node node : order) {
      if (node.size == 1
          && (node.operation instanceof Elementwise || node.operation instanceof Application)) {
        List<Object> operands =
            Arrays.stream(node.inputs).map(input -> kind(input, users, shapes)).toList();
        int number =
            numbers.computeIfAbsent(new Shape(node.operation, operands), unused -> packs.size());
        if (number == packs.size()) {
          packs.add(new ArrayList<>());
        }
        packs.get(number).add(node);
        shapes.put(node, number);
      }
    }
    Map<Node, Node> replacements = new HashMap<>();
    for (List<Node> pack : packs) {
      if (pack.size() >= Scaled.LONG) {
        Node[] operands = new Node[pack.get(0).inputs.length];
        Arrays.setAll(
            operands,
            i ->
                Node.concat(
                    pack.stream()
                        .map(node -> replacements.getOrDefault(node.inputs[i], node.inputs[i]))
                        .toList()));
        Node vector = pack.get(0).operation.rebuild(operands).broadcast(pack.size());
        for (int i = 0; i < pack.size(); i++) {
          replacements.put(pack.get(i), vector.element(i));
        }
      }
    }
    return Rewriter.substitute(roots, replacements);
  }

  /** What many nodes use stays a scalar, and so is like nothing else. */
  private static Object kind(Node operand, Map<Node, Integer> users, Map<Node, Integer> shapes) {
    if (operand.isConstant()) {
      return Leaf.CONSTANT;
    }
    if (users.getOrDefault(operand, 0) >= Scaled.LONG) {
      return operand;
    }
    return operand.operation instanceof Slice
        ? new ElementOf(operand.inputs[0])
        : Objects.<Object>requireNonNullElse(shapes.get(operand), operand);
  }
}
