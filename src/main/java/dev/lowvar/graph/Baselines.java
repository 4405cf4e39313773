package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds vectors that meet an element of their own, as in x - x[1] or x / max(x). The result is
 * exact at that element, often on a bound, so no rewrite may round the two differently.
 */
final class Baselines {
  private Baselines() {}

  static List<Node> pin(List<Node> roots) {
    Set<Node> vectors = new HashSet<>();
    for (Node node : Order.of(roots, node -> !node.isConstant())) {
      if (node.size > 1 && node.operation instanceof Elementwise && node.inputs.length == 2) {
        for (int i = 0; i < 2; i++) {
          if (node.inputs[1 - i].size == 1 && isElementOf(node.inputs[1 - i], node.inputs[i])) {
            vectors.add(node.inputs[i]);
          }
        }
      }
    }
    return vectors.isEmpty()
        ? roots
        : Rewriter.apply(
            roots,
            (node, original, rewritten) ->
                vectors.contains(original) ? Marker.PINNED.rebuild(node) : node);
  }

  static boolean readsPinned(Node node) {
    return Arrays.stream(node.inputs).anyMatch(input -> input.operation == Marker.PINNED);
  }

  private static boolean isElementOf(Node scalar, Node vector) {
    Node source = scalar;
    while (!source.equals(vector)
        && (source.operation instanceof Slice
            || source.operation instanceof Maximum
            || Elementwise.is(source, Arithmetic.NEGATE)
            || (Elementwise.is(source, Arithmetic.SUBTRACT)
                && Constants.allAre(source.inputs[0], 0)))) {
      source = source.inputs[source.inputs.length - 1];
    }
    return source.equals(vector);
  }
}
