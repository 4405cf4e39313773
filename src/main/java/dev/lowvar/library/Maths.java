package dev.lowvar.library;

import dev.lowvar.graph.Node;
import dev.lowvar.numeric.Elementary;
import dev.lowvar.numeric.special.Logs;

/** Elementwise functions that the graph's vector operations can express. */
final class Maths {
  static final double LOG_PI = Elementary.log(Math.PI);

  private static final Primitive LOG1M_EXP =
      Primitive.unary(Logs::log1mExp, (x, y) -> x.minus(y).exp().negate());

  private Maths() {}

  static Node inverse(Node x) {
    return Node.ONE.divide(x);
  }

  static Node complement(Node x) {
    return Node.ONE.minus(x);
  }

  /** x / scale, by a multiplication where the reciprocal is shared or folds. */
  static Node scaled(Node x, Node scale) {
    return scale.size() == 1 || !scale.dependsOnInput() ? x.times(inverse(scale)) : x.divide(scale);
  }

  static Node standardise(Node y, Node location, Node scale) {
    return scaled(y.minus(location), scale);
  }

  static Node log1m(Node x) {
    return x.negate().log1p();
  }

  static Node logit(Node p) {
    return p.divide(complement(p)).log();
  }

  static Node logInvLogit(Node x) {
    return x.negate().log1pExp().negate();
  }

  static Node log1mExp(Node x) {
    return LOG1M_EXP.of(x);
  }

  static Node logDiffExp(Node x, Node y) {
    return piecewise(y.equalTo(Nodes.NEGATIVE_INFINITY), x, x.plus(log1mExp(y.minus(x))));
  }

  /** weight times a log, with 0 log 0 = 0. */
  static Node weigh(Node weight, Node log) {
    Node vanishes =
        weight.dependsOnInput()
            ? log.abs().equalTo(Nodes.INFINITY).and(weight.not())
            : weight.not();
    return piecewise(vanishes, Node.ZERO, weight.times(log));
  }

  /** A power of a parameter goes through exp and log, which are vector operations. */
  static Node power(Value base, Value exponent) {
    Node x = base.node();
    Node a = exponent.node();
    boolean simple =
        exponent.type().isIntegral()
            || Nodes.isAlways(a, 0.5)
            || (a.isConstant() && Nodes.isAlways(a.minus(a.floor()), 0));
    if (simple || !(x.dependsOnInput() || a.dependsOnInput())) {
      return x.pow(a);
    }
    Node half = a.times(0.5);
    Node even = half.floor().equalTo(half);
    Node sign =
        piecewise(a.floor().equalTo(a), piecewise(even, Node.ONE, Node.constant(-1)), Nodes.NAN);
    return weigh(a, x.abs().log()).exp().times(piecewise(x.less(Node.ZERO), sign, Node.ONE));
  }

  /** Below 1e-5 the quotient would cancel, and x itself is good to ten digits. */
  static Node tanh(Node x) {
    return piecewise(x.abs().less(Node.constant(1e-5)), x, x.times(2).invLogit().times(2).minus(1));
  }

  static Node atanh(Node x) {
    return x.log1p().minus(log1m(x)).times(0.5);
  }

  static Node ceil(Node x) {
    return x.negate().floor().negate();
  }

  static Node trunc(Node x) {
    return x.less(Node.ZERO).select(ceil(x), x.floor());
  }

  static Node logSoftmax(Node x) {
    return x.minus(x.logSumExps(1));
  }

  static Node softmax(Node x) {
    Node weights = x.minus(x.maxima(1).detach()).exp();
    return scaled(weights, weights.sum());
  }

  /** Chooses between two formulas that meet at the seam, so that the result does not jump. */
  static Node piecewise(Node condition, Node ifTrue, Node ifFalse) {
    return condition.smooth().select(ifTrue, ifFalse);
  }
}
