package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;
import java.util.function.UnaryOperator;

/** The chain rule for each elementwise operation. A zero adjoint stays zero, whatever it meets. */
final class Derivatives {
  private Derivatives() {}

  static Node chain(Node adjoint, Node partial) {
    Scaled a = Scaled.ofAdjoint(adjoint);
    if (a.isPlain() || partial.size > adjoint.size) {
      return Elementwise.of(Arithmetic.CHAIN, adjoint, partial);
    }
    return partial.size == 1
        ? Elementwise.of(Arithmetic.CHAIN, a.core(), a.scale().times(partial))
        : Elementwise.of(
            Arithmetic.CHAIN, Elementwise.of(Arithmetic.CHAIN, a.core(), partial), a.scale());
  }

  /** A linear map of an adjoint that shortens it, with any scalar factor applied afterwards. */
  static Node linear(Node adjoint, UnaryOperator<Node> map) {
    if (adjoint.size >= Scaled.LONG
        && Elementwise.is(adjoint, Arithmetic.CHAIN)
        && adjoint.inputs[0].size == 1) {
      return chain(adjoint.inputs[0], map.apply(adjoint.inputs[1]));
    }
    Scaled a = Scaled.ofAdjoint(adjoint);
    return chain(map.apply(a.core()), a.scale());
  }

  private static Node negate(Node adjoint) {
    return chain(adjoint, Node.constant(-1));
  }

  static Node finiteOrZero(Node node) {
    return Constants.finite(node) ? node : Elementwise.of(Arithmetic.FINITE_OR_ZERO, node);
  }

  /** The result of each segment, or zeros where all of that segment's adjoint is zero. */
  static Node unlessUnused(Node result, Node adjoint, int segments) {
    Node used = Segments.repeatEach(adjoint.abs().sums(segments), result.size / segments);
    return used.select(result, Node.ZERO);
  }

  private static Node over(Node adjoint, Node divisor) {
    // A division costs four products, and a reciprocal is often shared.
    return Math.max(adjoint.size, divisor.size) >= Scaled.LONG
        ? chain(adjoint, Node.ONE.divide(divisor))
        : Elementwise.of(Arithmetic.CHAIN_DIVIDE, adjoint, divisor);
  }

  /** The adjoint of y times the derivative of y by one operand. */
  static Node pull(Arithmetic kind, Node y, int operand, Node adjoint) {
    Node x = y.inputs[operand];
    boolean first = operand == 0;
    Node other = y.inputs[first ? y.inputs.length / 2 : 0];
    Node zero = Node.ZERO;
    return switch (kind) {
      case NEGATE -> negate(adjoint);
      case ABS -> chain(adjoint, x.greater(zero).minus(x.less(zero)));
      // As in Stan, 0 at 0: the root of what has underflowed is common, and its limit is flat.
      case SQRT -> chain(adjoint, y.select(Node.constant(0.5).divide(y), zero));
      case EXP -> chain(adjoint, y);
      case EXPM1 -> chain(adjoint, x.exp());
      case LOG -> over(adjoint, x);
      case LOG1P -> over(adjoint, x.plus(1));
      case LOG1P_EXP -> chain(adjoint, x.invLogit());
      case INV_LOGIT -> chain(adjoint, y.times(x.negate().invLogit()));
      case FLOOR, LESS, LESS_OR_EQUAL, EQUAL -> zero;
      case FINITE_OR_ZERO -> x.equalTo(y).select(adjoint, zero);
      case ADD -> adjoint;
      case SUBTRACT, GAP -> first ? adjoint : negate(adjoint);
      case MULTIPLY, CHAIN -> chain(adjoint, other);
      case DIVIDE, CHAIN_DIVIDE ->
          first ? over(adjoint, other) : negate(chain(over(adjoint, x), y));
      case MIN, MAX ->
          y.inputs[0].equalTo(y).select(first ? adjoint : zero, first ? zero : adjoint);
      case POW ->
          chain(adjoint, first ? chain(other, x.pow(other.minus(1))) : chain(y, other.log()));
      case LOG_SUM_EXP -> {
        Node gap = Elementwise.of(Arithmetic.GAP, y.inputs);
        // Among the terms of a long sum the last bit of a weight does not count; a division does.
        boolean summed = y.size >= Scaled.LONG && adjoint.isConstant();
        yield chain(
            adjoint,
            first
                ? gap.invLogit()
                : summed ? Node.ONE.minus(gap.invLogit()) : gap.negate().invLogit());
      }
      case SELECT ->
          first ? zero : other.select(operand == 1 ? adjoint : zero, operand == 1 ? zero : adjoint);
      case DECAY, LOGISTIC, FMA, CHAIN_ADD ->
          throw new IllegalStateException(kind + " appears only after differentiation.");
    };
  }
}
