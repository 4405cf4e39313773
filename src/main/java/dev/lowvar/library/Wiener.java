package dev.lowvar.library;

import static dev.lowvar.library.Domain.POSITIVE;

import dev.lowvar.graph.Node;
import dev.lowvar.numeric.special.Gaussian;

/** The time at which a drifting diffusion first meets its upper bound: Navarro and Fuss (2009). */
final class Wiener {
  /** On either side of this scaled time, the terms left out are below 1e-18 of the sum. */
  private static final Node SEAM = Node.constant(0.4);

  private static final int TERMS = 4;

  private Wiener() {}

  static void register(Table table) {
    table.scalar(
        "real wiener_lpdf(reals y | reals alpha, reals tau, reals beta, reals delta)",
        Wiener::logDensity);
  }

  private static Node logDensity(Call call) {
    int count = call.commonSize(0, 1, 2, 3, 4);
    if (count == 0) {
      return Node.ZERO;
    }
    Node alpha = call.in(1, POSITIVE);
    Node tau = call.in(2, Domain.NON_NEGATIVE);
    Node gap = Maths.complement(call.in(3, Domain.FRACTION));
    Node delta = call.in(4, Domain.FINITE);
    call.subject(0).require(call.node(0).greater(tau), "above tau, which is {}", "", tau);
    Node time = call.node(0).minus(tau);
    Node scaled = Maths.scaled(time, alpha.square());
    return Total.over(count)
        .plus(Maths.piecewise(scaled.less(SEAM), early(scaled, gap), late(scaled, gap)))
        .plus(delta.times(alpha).times(gap))
        .plus(delta.square().times(-0.5), time)
        .minus(alpha.log().times(2))
        .sum();
  }

  /** The series for small times, with the leading exponential taken out of the sum. */
  private static Node early(Node t, Node w) {
    Node sum = Node.ZERO;
    for (int k = 1 - TERMS; k < TERMS; k++) {
      sum = sum.plus(w.plus(2 * k).times(w.plus(k).times(-2 * k).divide(t).exp()));
    }
    return sum.log()
        .minus(w.square().divide(t).plus(t.log().times(3)).times(0.5))
        .minus(Gaussian.LOG_SQRT_TWO_PI);
  }

  /** The series for large times, likewise. */
  private static Node late(Node t, Node w) {
    Node decay = t.times(-Math.PI * Math.PI / 2);
    Node sum = Node.ZERO;
    for (int k = 1; k <= TERMS; k++) {
      sum =
          sum.plus(
              decay
                  .times(k * k - 1)
                  .exp()
                  .times(Trigonometry.SIN.of(w.times(k * Math.PI)).times(k)));
    }
    return sum.log().plus(decay).plus(Maths.LOG_PI);
  }
}
