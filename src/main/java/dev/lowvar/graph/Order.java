package dev.lowvar.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Orders nodes so that each follows its inputs. It does not recurse, as graphs can be deep. */
final class Order {
  private Order() {}

  static List<Node> of(List<Node> roots) {
    return of(roots, node -> true);
  }

  /** The nodes that can be reached from the roots through included nodes. */
  static List<Node> of(List<Node> roots, Predicate<Node> included) {
    List<Node> order = new ArrayList<>();
    Map<Node, Boolean> finished = new HashMap<>();
    Deque<Node> pending = new ArrayDeque<>(roots.stream().filter(included).toList());
    while (!pending.isEmpty()) {
      Node node = pending.peek();
      Boolean state = finished.putIfAbsent(node, false);
      if (state == null) {
        for (int i = node.inputs.length - 1; i >= 0; i--) {
          if (included.test(node.inputs[i]) && !finished.containsKey(node.inputs[i])) {
            pending.push(node.inputs[i]);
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
