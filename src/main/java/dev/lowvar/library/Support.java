package dev.lowvar.library;

import dev.lowvar.graph.Node;
import java.util.List;
import java.util.function.Function;

/**
 * Where a variate may lie.
 *
 * @param lower from the arguments, the variate first; likewise {@code upper}
 */
record Support(
    boolean discrete,
    Function<List<Node>, Node> lower,
    Function<List<Node>, Node> upper,
    Outside outside) {
  static final Support LINE = fixed(false, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  static final Support HALF_LINE = fixed(false, 0, Double.POSITIVE_INFINITY);
  static final Support POSITIVE = HALF_LINE.with(Outside.FADES);
  static final Support UNIT = fixed(false, 0, 1);
  static final Support BINARY = fixed(true, 0, 1);
  static final Support COUNTS = fixed(true, 0, Double.POSITIVE_INFINITY);

  /** What a variate outside the support does. */
  enum Outside {
    REJECTS,
    /** The density jumps to 0. */
    DROPS,
    /** The density goes to 0 at the lower edge, which is itself outside. */
    FADES
  }

  /** From one argument to another, by their positions. */
  static Support between(boolean discrete, int lower, int upper) {
    return new Support(discrete, x -> x.get(lower), x -> x.get(upper), Outside.DROPS);
  }

  /** From an argument upwards. */
  static Support from(int lower) {
    return new Support(false, x -> x.get(lower), x -> Nodes.INFINITY, Outside.DROPS);
  }

  /** The counts up to an argument. */
  static Support upTo(int upper) {
    return new Support(true, x -> Node.ZERO, x -> x.get(upper), Outside.REJECTS);
  }

  Support with(Outside other) {
    return new Support(discrete, lower, upper, other);
  }

  /** The log density given its formula's value, which holds only inside. */
  Node restrict(Subject variate, List<Node> arguments, Node logDensity, boolean scored) {
    Node y = arguments.get(0);
    Node low = lower.apply(arguments);
    Node high = upper.apply(arguments);
    if (outside == Outside.FADES) {
      Node inside = y.greater(low);
      variate.require(scored ? inside : y.greaterOrEqual(low), "positive", "<lower=0>");
      return scored
          ? logDensity
          : Maths.piecewise(inside.not().sum().not(), logDensity, Nodes.NEGATIVE_INFINITY);
    }
    if (scored || outside == Outside.REJECTS) {
      variate.between(low, high);
      return logDensity;
    }
    return y.less(low).or(y.greater(high)).sum().not().select(logDensity, Nodes.NEGATIVE_INFINITY);
  }

  /** The log of a tail, given its formula's value, which holds only inside. */
  Node extend(Side side, List<Node> arguments, Node logTail) {
    Node y = arguments.get(0);
    Node low = lower.apply(arguments);
    Node before = side == Side.LOWER ? Nodes.NEGATIVE_INFINITY : Node.ZERO;
    Node after = side == Side.LOWER ? Node.ZERO : Nodes.NEGATIVE_INFINITY;
    return Maths.piecewise(
        discrete ? y.less(low) : y.lessOrEqual(low),
        before,
        Maths.piecewise(y.greaterOrEqual(upper.apply(arguments)), after, logTail));
  }

  private static Support fixed(boolean discrete, double lower, double upper) {
    return new Support(
        discrete, x -> Node.constant(lower), x -> Node.constant(upper), Outside.REJECTS);
  }
}
