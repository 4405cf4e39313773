package dev.lowvar.library;

import static dev.lowvar.library.Maths.piecewise;

import dev.lowvar.graph.Node;
import java.util.List;

/**
 * Integrates a user's function by the double exponential rules of Takahasi and Mori (1974). The
 * points are fixed, so the integrand is an ordinary mapped loop and the result is smooth.
 */
final class Quadrature {
  private static final int POINTS_PER_UNIT = 64;
  private static final int POINTS = 8 * POINTS_PER_UNIT + 1;
  private static final double TOLERANCE = 1.5e-8;
  private static final Node T = Node.range(POINTS).divide(POINTS_PER_UNIT).minus(4);

  private Quadrature() {}

  /** With the relative tolerance at position {@code control}, or the default if that is -1. */
  static Value integrate(Call call, Callback function, List<Value> extras, int control) {
    Node a = call.in(0, Domain.REAL);
    Node b = call.in(1, Domain.REAL);
    call.subject(1).between(a, Nodes.INFINITY);
    Node s = T.exp().minus(T.negate().exp()).times(Math.PI / 4);
    Node ds = T.exp().plus(T.negate().exp()).times(Math.PI / 4 / POINTS_PER_UNIT);
    Node up = s.exp();
    Node down = s.negate().exp();
    Node near = s.abs().times(-2).invLogit();
    Node leftHalf = T.less(Node.ZERO);
    Node gap = leftHalf.select(near.negate(), near).times(b.minus(a));
    Node x =
        byRange(a, b, leftHalf.select(a, b).minus(gap), a.plus(up), b.minus(up), up.minus(down));
    Node slope =
        byRange(
            a,
            b,
            near.times(Maths.complement(near)).times(2).times(b.minus(a)),
            up,
            up,
            up.plus(down));
    Node toEdge = byRange(a, b, gap, Nodes.NAN, Nodes.NAN, Nodes.NAN);
    Node heights =
        call.graph()
            .map(
                POINTS,
                i -> {
                  List<Value> leading = List.of(Value.real(x.pick(i)), Value.real(toEdge.pick(i)));
                  return function.apply(call.graph(), HigherOrder.join(leading, extras)).node();
                });
    // Far out, a point may round onto a pole, or a vanishing integrand may overflow on the way.
    Node usable = T.abs().less(Node.constant(2)).or(heights.abs().less(Nodes.INFINITY));
    Node terms = piecewise(usable, heights, Node.ZERO).times(slope.times(ds));
    // Halving the spacing squares the relative error, which these alternating signs measure.
    Node coarseError = terms.times(Nodes.constants(POINTS, i -> i % 2 * 2 - 1)).sum().abs();
    Node lost = atEdges(terms, usable);
    Node tolerance = control < 0 ? Node.constant(TOLERANCE) : call.in(control, Domain.POSITIVE);
    new Subject(call.site(), "The function given to " + call.name(), -1, Nodes.vector(terms), 0)
        .requireWhole(
            coarseError.plus(lost).lessOrEqual(terms.abs().sum().times(tolerance.sqrt())),
            "finite, integrable and smooth; split the range at any sharp peak or kink",
            "");
    return Value.real(terms.sum());
  }

  /** The size of the terms beside those that were left out, which must be negligible. */
  private static Node atEdges(Node terms, Node usable) {
    Node padded = Node.concat(Node.ZERO, usable, Node.ZERO);
    Node interior = padded.slice(0, POINTS).and(padded.slice(2, POINTS));
    return interior.select(Node.ZERO, terms.abs()).sum();
  }

  private static Node byRange(Node a, Node b, Node finite, Node fromA, Node toB, Node line) {
    Node endless = b.equalTo(Nodes.INFINITY);
    return piecewise(
            a.equalTo(Nodes.NEGATIVE_INFINITY),
            piecewise(endless, line, toB),
            piecewise(endless, fromA, finite))
        .broadcast(POINTS);
  }
}
