package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;
import java.util.List;

/**
 * The last rewrite before a graph runs: it splits the logistic functions so that they share one
 * exponential, and fuses what one kernel can do. Each rule looks only at a node's inputs, so a
 * node's bits do not depend on what else the program computes.
 */
final class Fusion {
  private Fusion() {}

  static List<Node> apply(List<Node> roots) {
    return Rewriter.share(Rewriter.apply(roots, Fusion::fuse));
  }

  private static Node fuse(Node node) {
    Node a = node.inputs.length == 0 ? node : node.inputs[0];
    if (node.operation instanceof Marker) {
      return a;
    }
    if (node.operation instanceof Sum && node.size == 1 && isLogistic(a)) {
      return a.inputs[0]
          .broadcast(a.size)
          .sum()
          .plus(new Log1pSum().rebuild(a.inputs[1].inputs[0]));
    }
    if (!(node.operation instanceof Elementwise elementwise)) {
      return node;
    }
    return switch (elementwise.kind()) {
      case INV_LOGIT -> Elementwise.of(Arithmetic.LOGISTIC, a, decay(a));
      case LOG1P_EXP -> a.max(Node.ZERO).plus(decay(a).log1p());
      case LOG_SUM_EXP ->
          a.max(node.inputs[1]).plus(decay(Elementwise.of(Arithmetic.GAP, node.inputs)).log1p());
      case ADD -> multiplyAdd(node.inputs[1], a, multiplyAdd(a, node.inputs[1], node));
      default -> node;
    };
  }

  private static Node decay(Node x) {
    return Elementwise.of(Arithmetic.DECAY, x);
  }

  /** Whether the node is something plus log1p of a decay, as two of the rules above make. */
  private static boolean isLogistic(Node node) {
    return Elementwise.is(node, Arithmetic.ADD)
        && Elementwise.is(node.inputs[1], Arithmetic.LOG1P)
        && Elementwise.is(node.inputs[1].inputs[0], Arithmetic.DECAY)
        && node.inputs[1].size == node.size;
  }

  private static Node multiplyAdd(Node product, Node addend, Node otherwise) {
    boolean plain = Elementwise.is(product, Arithmetic.MULTIPLY);
    if (product.size != otherwise.size || !(plain || Elementwise.is(product, Arithmetic.CHAIN))) {
      return otherwise;
    }
    return Elementwise.of(
        plain ? Arithmetic.FMA : Arithmetic.CHAIN_ADD,
        product.inputs[0],
        product.inputs[1],
        addend);
  }
}
