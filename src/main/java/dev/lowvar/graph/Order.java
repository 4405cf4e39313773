package dev.lowvar.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;

/** Orders nodes so that each follows its inputs. It does not recurse, as graphs can be deep. */
final class Order {
  private Order() {}

  static List<Node> of(List<Node> roots) {
    return of(roots, node -> true);
  }

  /** How many of these nodes and roots use each node. */
  static Map<Node, Integer> users(List<Node> nodes, List<Node> roots) {
    Map<Node, Integer> users = new HashMap<>();
    roots.forEach(root -> users.merge(root, 1, Integer::sum));
    for (Node node : nodes) {
      for (int i = 0; i < node.inputs.length; i++) {
        if (i == 0 || !node.inputs[i].equals(node.inputs[i - 1])) {
          users.merge(node.inputs[i], 1, Integer::sum);
        }
      }
    }
    return users;
  }

  /** The nodes that can be reached from the roots through included nodes. */
  static List<Node> of(List<Node> roots, Predicate<Node> included) {
    return of(roots, included, node -> node.inputs);
  }

  static List<Node> of(List<Node> roots, Predicate<Node> included, Function<Node, Node[]> needs) {
    List<Node> order = new ArrayList<>();
    Map<Node, Boolean> finished = new HashMap<>();
    Deque<Node> pending = new ArrayDeque<>(roots.stream().filter(included).toList());
    while (!pending.isEmpty()) {
      Node node = pending.peek();
      Boolean state = finished.putIfAbsent(node, false);
      if (state == null) {
        Node[] inputs = needs.apply(node);
        for (int i = inputs.length - 1; i >= 0; i--) {
          if (included.test(inputs[i]) && !finished.containsKey(inputs[i])) {
            pending.push(inputs[i]);
          }
        }
      } else {
        pending.pop();
        if (!state) {
          finished.put(node, true);
          order.add(node);
        }
      }
    }
    return order;
  }
}
