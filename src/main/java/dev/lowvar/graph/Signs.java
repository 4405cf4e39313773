package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;
import java.util.Arrays;

/** What a node's form shows of its sign, wherever it is a number. */
final class Signs {
  private static final int DEPTH = 6;

  private Signs() {}

  /** Positive, unless it underflows. */
  static boolean positive(Node node) {
    return positive(node, DEPTH);
  }

  static boolean neverNegative(Node node) {
    return neverNegative(node, 2 * DEPTH);
  }

  private static boolean positive(Node node, int depth) {
    if (keepsSign(node) || Elementwise.is(node, Arithmetic.DIVIDE)) {
      return depth > 0 && Arrays.stream(node.inputs).allMatch(input -> positive(input, depth - 1));
    }
    return Elementwise.is(node, Arithmetic.EXP)
        || Elementwise.is(node, Arithmetic.INV_LOGIT)
        || Constants.allMatch(node, x -> x > 0);
  }

  private static boolean neverNegative(Node node, int depth) {
    if (Elementwise.isSquare(node) || Constants.allMatch(node, x -> x >= 0)) {
      return true;
    }
    if (Elementwise.is(node, Arithmetic.SUBTRACT)) {
      // What a share leaves, as in the bound of a stationary GARCH.
      return Constants.allMatch(node.inputs[0], x -> x >= 1)
          && Elementwise.is(node.inputs[1], Arithmetic.INV_LOGIT);
    }
    boolean select = Elementwise.is(node, Arithmetic.SELECT);
    if (select || keepsSign(node)) {
      return depth > 0
          && Arrays.stream(node.inputs)
              .skip(select ? 1 : 0)
              .allMatch(input -> neverNegative(input, depth - 1));
    }
    return positive(node);
  }

  private static boolean keepsSign(Node node) {
    return node.operation instanceof Slice
        || node.operation instanceof Gather
        || Elementwise.is(node, Arithmetic.ADD)
        || Elementwise.is(node, Arithmetic.MULTIPLY);
  }
}
