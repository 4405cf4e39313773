package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;
import org.jspecify.annotations.Nullable;

/** Simplifications of one elementwise operation that need no view of the whole graph. */
final class Identities {
  private Identities() {}

  /** A simpler node, perhaps of size 1 in place of a repeated value; or null. */
  static @Nullable Node simplify(Arithmetic kind, Node[] operands) {
    Node a = operands[0];
    Node b = operands[operands.length / 2];
    return switch (kind) {
      case NEGATE -> negated(a) ? a.inputs[0] : null;
      case DECAY, ABS -> negated(a) ? Elementwise.of(kind, a.inputs[0]) : null;
      case ADD -> sum(a, b);
      case SUBTRACT -> difference(a, b);
      case MULTIPLY -> a.isConstant() ? scaled(b, a) : scaled(a, b);
      case DIVIDE -> scaled(a, b);
      case CHAIN -> chain(a, b);
      case CHAIN_DIVIDE -> nonZero(a) || nonZero(b) ? a.divide(b) : null;
      case POW -> b.isConstant() && b.size == 1 ? power(a, b.value()) : null;
      case SELECT -> choice(a, b, operands[2]);
      default -> null;
    };
  }

  private static boolean negated(Node node) {
    return Elementwise.is(node, Arithmetic.NEGATE);
  }

  private static boolean nonZero(Node node) {
    return Constants.allMatch(node, x -> Math.abs(x) > 0);
  }

  private static @Nullable Node sum(Node a, Node b) {
    if (Constants.allAre(a, 0)) {
      return b;
    }
    if (Constants.allAre(b, 0)) {
      return a;
    }
    return negated(b) ? a.minus(b.inputs[0]) : negated(a) ? b.minus(a.inputs[0]) : null;
  }

  private static @Nullable Node difference(Node a, Node b) {
    return Constants.allAre(b, 0) ? a : negated(b) ? a.plus(b.inputs[0]) : null;
  }

  private static @Nullable Node scaled(Node x, Node factor) {
    return Constants.allAre(factor, 1) ? x : Constants.allAre(factor, -1) ? x.negate() : null;
  }

  private static @Nullable Node chain(Node adjoint, Node partial) {
    if (Constants.allAre(adjoint, 0) || Constants.allAre(partial, 0)) {
      return Node.ZERO;
    }
    return nonZero(adjoint) || Constants.finite(partial) ? adjoint.times(partial) : null;
  }

  private static @Nullable Node power(Node base, double exponent) {
    if (exponent == 0.5) {
      return base.sqrt();
    }
    if (exponent != Math.rint(exponent) || Math.abs(exponent) > 8) {
      return null;
    }
    if (exponent < 0) {
      return power(Node.ONE.divide(base), -exponent);
    }
    Node result = Node.ONE;
    for (int bit = 8; bit > 0; bit /= 2) {
      result = ((int) exponent & bit) == 0 ? result.square() : result.square().times(base);
    }
    return result;
  }

  private static @Nullable Node choice(Node condition, Node ifTrue, Node ifFalse) {
    if (Constants.allAre(condition, 0)) {
      return ifFalse;
    }
    return ifTrue.equals(ifFalse) || Constants.allMatch(condition, x -> x != 0) ? ifTrue : null;
  }
}
