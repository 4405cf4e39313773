package dev.lowvar.library;

import static dev.lowvar.library.Domain.FINITE;
import static dev.lowvar.library.Domain.POSITIVE;
import static dev.lowvar.library.Maths.complement;
import static dev.lowvar.library.Maths.logit;

import dev.lowvar.graph.Node;
import java.util.List;

/** Continuous distributions on an interval or a circle. */
final class Bounded {
  static final List<Univariate> ALL =
      List.of(
          Univariate.of(
                  "uniform",
                  Support.between(false, 1, 2),
                  FINITE.of("alpha"),
                  FINITE.of("beta"),
                  (total, y, a, b) -> total.minus(b.minus(a).log()),
                  (side, y, a, b) ->
                      (side == Side.LOWER ? y.minus(a) : b.minus(y)).divide(b.minus(a)).log(),
                  (u, p) -> p[0] + (p[1] - p[0]) * u.getAsDouble())
              .requiring(
                  ends -> {
                    Node alpha = ends.get(0).node();
                    ends.get(1).require(ends.get(1).node().greater(alpha), "above {}", "", alpha);
                  }),
          Univariate.of(
              "beta",
              Support.UNIT,
              POSITIVE.of("alpha"),
              POSITIVE.of("beta"),
              Bounded::betaDensity,
              (side, y, a, b) -> side.beta(a, b, logit(y)),
              (u, p) -> Variates.beta(u, p[0], p[1])),
          Univariate.of(
              "beta_proportion",
              Support.UNIT,
              Domain.FRACTION.of("mu"),
              POSITIVE.of("kappa"),
              (total, y, mu, kappa) ->
                  betaDensity(total, y, mu.times(kappa), complement(mu).times(kappa)),
              (side, y, mu, kappa) ->
                  side.beta(mu.times(kappa), complement(mu).times(kappa), logit(y)),
              (u, p) -> Variates.beta(u, p[0] * p[1], (1 - p[0]) * p[1])),
          Univariate.of(
              "von_mises",
              Support.LINE,
              FINITE.of("mu"),
              Domain.NON_NEGATIVE.of("kappa"),
              (total, y, mu, kappa) ->
                  total
                      .plus(kappa, Trigonometry.COS.of(y.minus(mu)))
                      .minus(Special.LOG_BESSEL_I.of(Node.ZERO, kappa))
                      .minus(Node.constant(2 * Math.PI).log()),
              null,
              (u, p) -> p[0] + Variates.vonMises(u, p[1])));

  private Bounded() {}

  private static Total betaDensity(Total total, Node y, Node a, Node b) {
    return total
        .minus(Stirling.logBeta(a, b))
        .plusLog(a.minus(1), y.log())
        .plusLog(b.minus(1), Maths.log1m(y));
  }
}
