package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;

/** The chain rule for each elementwise operation. A zero adjoint stays zero, whatever it meets. */
final class Derivatives {
  private Derivatives() {}

  static Node chain(Node adjoint, Node partial) {
    return Elementwise.of(Arithmetic.CHAIN, adjoint, partial);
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
    return Elementwise.of(Arithmetic.CHAIN_DIVIDE, adjoint, divisor);
  }

  /** The adjoint of y times the derivative of y by one operand. */
  static Node pull(Arithmetic kind, Node y, int operand, Node adjoint) {
    Node x = y.inputs[operand];
    boolean first = operand == 0;
    Node other = y.inputs[first ? y.inputs.length / 2 : 0];
    Node zero = Node.ZERO;
    return switch (kind) {
      case NEGATE -> adjoint.negate();
      case ABS -> chain(adjoint, x.greater(zero).minus(x.less(zero)));
      case SQRT -> over(adjoint.times(0.5), y);
      case EXP -> chain(adjoint, y);
      case EXPM1 -> chain(adjoint, x.exp());
      case LOG -> over(adjoint, x);
      case LOG1P -> over(adjoint, x.plus(1));
      case LOG1P_EXP -> chain(adjoint, x.invLogit());
      case INV_LOGIT -> chain(adjoint, y.times(x.negate().invLogit()));
      case FLOOR, LESS, LESS_OR_EQUAL, EQUAL -> zero;
      case FINITE_OR_ZERO -> x.equalTo(y).select(adjoint, zero);
      case ADD -> adjoint;
      case SUBTRACT, GAP -> first ? adjoint : adjoint.negate();
      case MULTIPLY, CHAIN -> chain(adjoint, other);
      case DIVIDE, CHAIN_DIVIDE ->
          first ? over(adjoint, other) : chain(over(adjoint, x), y).negate();
      case MIN, MAX ->
          y.inputs[0].equalTo(y).select(first ? adjoint : zero, first ? zero : adjoint);
      case POW ->
          chain(adjoint, first ? chain(other, x.pow(other.minus(1))) : chain(y, other.log()));
      case LOG_SUM_EXP -> {
        Node gap = Elementwise.of(Arithmetic.GAP, y.inputs);
        yield chain(adjoint, (first ? gap : gap.negate()).invLogit());
      }
      case SELECT ->
          first ? zero : other.select(operand == 1 ? adjoint : zero, operand == 1 ? zero : adjoint);
      case DECAY, LOGISTIC, FMA, CHAIN_ADD ->
          throw new IllegalStateException(kind + " appears only after differentiation.");
    };
  }
}
