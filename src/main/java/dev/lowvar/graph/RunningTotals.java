package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Turns a long series of scalar additions, as {@code target +=} in an unrolled loop, into one sum.
 */
final class RunningTotals {
  private static final int MIN_TERMS = 16;

  private record Term(Node node, boolean negative) {}

  private RunningTotals() {}

  static List<Node> collect(List<Node> roots) {
    List<Node> order = Order.of(roots, node -> !node.isConstant());
    Map<Node, Integer> users = Order.users(order, roots);
    Set<Node> inner = new HashSet<>();
    Map<Node, Node> sums = new HashMap<>();
    for (int i = order.size() - 1; i >= 0; i--) {
      Node total = order.get(i);
      if (!isAddition(total) || inner.contains(total)) {
        continue;
      }
      List<Node> added = new ArrayList<>();
      List<Node> subtracted = new ArrayList<>();
      Deque<Term> pending = new ArrayDeque<>(List.of(new Term(total, false)));
      while (!pending.isEmpty()) {
        Term term = pending.pop();
        Node node = term.node;
        if (node.equals(total) || (isAddition(node) && users.getOrDefault(node, 0) == 1)) {
          inner.add(node);
          pending.push(
              new Term(node.inputs[1], term.negative != Elementwise.is(node, Arithmetic.SUBTRACT)));
          pending.push(new Term(node.inputs[0], term.negative));
        } else {
          (term.negative ? subtracted : added).add(node);
        }
      }
      if (added.size() + subtracted.size() >= MIN_TERMS) {
        sums.put(total, Node.concat(added).sum().minus(Node.concat(subtracted).sum()));
      }
    }
    return Rewriter.substitute(roots, sums);
  }

  /** Not x + x, as nested doubling would have exponentially many terms. */
  private static boolean isAddition(Node node) {
    return node.size == 1
        && (Elementwise.is(node, Arithmetic.ADD) || Elementwise.is(node, Arithmetic.SUBTRACT))
        && !node.inputs[0].equals(node.inputs[1]);
  }
}
