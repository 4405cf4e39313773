package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The last rewrite before a graph runs: it fuses what one kernel can do, and splits the other
 * logistic functions so that they share one exponential. Each rule looks only at a node's inputs,
 * so a node's bits do not depend on what else the program computes.
 */
final class Fusion {
  private Fusion() {}

  static List<Node> apply(List<Node> roots) {
    return Rewriter.apply(roots, Fusion::rule);
  }

  private static Node rule(Node node, Node original, UnaryOperator<Node> rewritten) {
    if (original.operation instanceof Sum && node.size == 1) {
      return fuseSum(node, original.inputs[0], rewritten);
    }
    // A multiply-add would skip the rounding of a pinned product.
    boolean pinned = Elementwise.is(original, Arithmetic.ADD) && Baselines.readsPinned(original);
    return pinned ? node : fuse(node);
  }

  /** The terms are as they were before {@link #fuse} split them. */
  private static Node fuseSum(Node sum, Node terms, UnaryOperator<Node> rewritten) {
    if (!(terms.operation instanceof Elementwise elementwise)) {
      return sum;
    }
    Node a = rewritten.apply(terms.inputs[0]);
    Node b = rewritten.apply(terms.inputs[terms.inputs.length - 1]);
    return switch (elementwise.kind()) {
      case MULTIPLY, CHAIN ->
          a.size == b.size ? new Dot(elementwise.kind() == Arithmetic.CHAIN).rebuild(a, b) : sum;
      case LOG -> a.size >= Scaled.LONG ? new LogSum().rebuild(a) : sum;
      case LOG1P_EXP -> LogisticSums.ofLog1pExp(a);
      case LOG_SUM_EXP -> LogisticSums.ofLogSumExp(a, b);
      default -> sum;
    };
  }

  private static Node fuse(Node node) {
    if (node.operation instanceof Marker) {
      return node.inputs[0];
    }
    if (node.operation instanceof Scan scan) {
      return Leg.divide(scan, node);
    }
    if (node.operation instanceof CumulativeSum sums && sums.segments() == 1) {
      return new Recurrence(sums.backwards()).rebuild(Node.ONE, node.inputs[0]);
    }
    if (!(node.operation instanceof Elementwise elementwise)) {
      return node;
    }
    Node a = node.inputs[0];
    return switch (elementwise.kind()) {
      case INV_LOGIT ->
          a.size >= Scaled.LONG
              ? new InverseLogit().rebuild(a)
              : Elementwise.of(Arithmetic.LOGISTIC, a, decay(a));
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
