package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;
import java.util.List;

/**
 * The last rewrite before a graph runs: it fuses what one kernel can do, and splits the other
 * logistic functions so that they share one exponential. Each rule looks only at a node's inputs,
 * so a node's bits do not depend on what else the program computes.
 */
final class Fusion {
  private Fusion() {}

  static List<Node> apply(List<Node> roots) {
    return Rewriter.share(Rewriter.apply(Rewriter.apply(roots, Fusion::fuseSum), Fusion::fuse));
  }

  private static Node fuseSum(Node node) {
    if (node.operation instanceof Marker) {
      return node.inputs[0];
    }
    if (!(node.operation instanceof Sum
        && node.size == 1
        && node.inputs[0].operation instanceof Elementwise terms)) {
      return node;
    }
    Node[] operands = node.inputs[0].inputs;
    return switch (terms.kind()) {
      case MULTIPLY, CHAIN ->
          operands[0].size == operands[1].size
              ? new Dot(terms.kind() == Arithmetic.CHAIN).rebuild(operands)
              : node;
      case LOG -> operands[0].size >= Scaled.LONG ? new LogSum().rebuild(operands) : node;
      case LOG1P_EXP -> LogisticSums.ofLog1pExp(operands[0]);
      case LOG_SUM_EXP -> LogisticSums.ofLogSumExp(operands[0], operands[1]);
      default -> node;
    };
  }

  private static Node fuse(Node node) {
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
