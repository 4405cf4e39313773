package dev.lowvar.library;

import static dev.lowvar.library.Domain.COUNT;
import static dev.lowvar.library.Domain.FINITE;
import static dev.lowvar.library.Domain.POSITIVE;
import static dev.lowvar.library.Domain.PROBABILITY;
import static dev.lowvar.library.Maths.complement;
import static dev.lowvar.library.Maths.log1m;
import static dev.lowvar.library.Special.LOG_CHOOSE;
import static dev.lowvar.library.Special.logFactorial;
import static dev.lowvar.library.Stirling.logBeta;
import static dev.lowvar.library.Stirling.logRising;
import static dev.lowvar.library.Support.COUNTS;
import static dev.lowvar.library.Variates.binomial;
import static dev.lowvar.library.Variates.negativeBinomial;
import static dev.lowvar.numeric.Elementary.exp;
import static dev.lowvar.numeric.Elementary.invLogit;

import dev.lowvar.graph.Node;
import dev.lowvar.library.Domain.Parameter;
import dev.lowvar.numeric.special.BetaBinomial;
import java.util.List;

/** Distributions of whole numbers. */
final class Counts {
  private static final Parameter TRIALS = COUNT.of("N");
  private static final Parameter ALPHA = POSITIVE.of("alpha");
  private static final Parameter BETA = POSITIVE.of("beta");
  private static final Parameter PHI = POSITIVE.of("phi");
  private static final Parameter LINK = Domain.REAL.of("alpha");

  /** Of the count, the trials and both shapes. */
  private static final Primitive BETA_BINOMIAL_CDF =
      new Primitive(
          x -> BetaBinomial.logCdf(x[0], x[1], x[2], x[3])[0],
          (x, y) -> Node.ZERO,
          (x, y) -> Node.ZERO,
          Primitive.slope(x -> BetaBinomial.logCdf(x[0], x[1], x[2], x[3])[1]),
          Primitive.slope(x -> BetaBinomial.logCdf(x[0], x[1], x[2], x[3])[2]));

  static final Univariate BERNOULLI_LOGIT =
      Univariate.of(
          "bernoulli_logit",
          Support.BINARY,
          LINK,
          (total, y, alpha) -> total.minus(complement(y.times(2)).times(alpha).log1pExp()),
          (side, y, alpha) -> side.logistic(alpha.negate()),
          (u, p) -> binomial(u, 1, invLogit(p[0])));

  static final Univariate BINOMIAL_LOGIT =
      Univariate.of(
          "binomial_logit",
          Support.upTo(1),
          TRIALS,
          FINITE.of("alpha"),
          (total, y, n, alpha) ->
              total.plus(LOG_CHOOSE.of(n, y)).plus(y, alpha).plus(n.negate(), alpha.log1pExp()),
          Counts::binomialTail,
          (u, p) -> binomial(u, p[0], invLogit(p[1])));

  static final Univariate POISSON_LOG =
      Univariate.of(
          "poisson_log",
          COUNTS,
          LINK,
          (total, y, alpha) -> total.plusLog(y, alpha).minus(alpha.exp()).minus(logFactorial(y)),
          (side, y, alpha) -> side.opposite().gamma(y.plus(1), alpha.exp()),
          (u, p) -> Variates.poisson(u, exp(p[0])));

  static final Univariate NEG_BINOMIAL_2_LOG =
      Univariate.of(
          "neg_binomial_2_log",
          COUNTS,
          FINITE.of("eta"),
          PHI,
          (total, y, eta, phi) -> negativeBinomialMass(total, y, phi, eta.minus(phi.log())),
          (side, y, eta, phi) -> side.beta(phi, y.plus(1), phi.log().minus(eta)),
          (u, p) -> negativeBinomial(u, p[1], exp(p[0]) / p[1]));

  static final List<Univariate> ALL =
      List.of(
          Univariate.of(
              "bernoulli",
              Support.BINARY,
              PROBABILITY.of("theta"),
              (total, y, theta) ->
                  theta.size() < y.size()
                      ? trials(total, y, Node.ONE, theta)
                      : total.plus(y.times(2).minus(1).times(theta).plus(complement(y)).log()),
              (side, y, theta) -> side == Side.LOWER ? log1m(theta) : theta.log(),
              (u, p) -> binomial(u, 1, p[0])),
          BERNOULLI_LOGIT,
          Univariate.of(
              "binomial",
              Support.upTo(1),
              TRIALS,
              PROBABILITY.of("theta"),
              (total, y, n, theta) -> trials(total, y, n, theta).plus(LOG_CHOOSE.of(n, y)),
              (side, y, n, theta) -> binomialTail(side, y, n, Maths.logit(theta)),
              (u, p) -> binomial(u, p[0], p[1])),
          BINOMIAL_LOGIT,
          Univariate.of(
              "beta_binomial",
              Support.upTo(1).with(Support.Outside.DROPS),
              List.of(TRIALS, ALPHA, BETA),
              (total, y, n, a, b) ->
                  total
                      .plus(LOG_CHOOSE.of(n, y))
                      .plus(logRising(a, y))
                      .plus(logRising(b, n.minus(y)))
                      .minus(logRising(a.plus(b), n)),
              (side, y, n, a, b) ->
                  side == Side.LOWER
                      ? BETA_BINOMIAL_CDF.of(y, n, a, b)
                      : BETA_BINOMIAL_CDF.of(n.minus(y).minus(1), n, b, a),
              (u, p) -> binomial(u, p[0], Variates.beta(u, p[1], p[2]))),
          Univariate.of(
                  "hypergeometric",
                  new Support(
                      true,
                      x -> x.get(1).minus(x.get(3)).max(Node.ZERO),
                      x -> x.get(1).min(x.get(2)),
                      Support.Outside.REJECTS),
                  List.of(TRIALS, COUNT.of("a"), COUNT.of("b")),
                  (total, y, n, a, b) ->
                      total
                          .plus(LOG_CHOOSE.of(a, y))
                          .plus(LOG_CHOOSE.of(b, n.minus(y)))
                          .minus(LOG_CHOOSE.of(a.plus(b), n)),
                  null,
                  (u, p) -> Variates.hypergeometric(u, p[0], p[1], p[2]))
              .requiring(x -> x.get(0).between(Node.ZERO, x.get(1).node().plus(x.get(2).node()))),
          Univariate.of(
                  "discrete_range",
                  Support.between(true, 1, 2),
                  Domain.INTEGER.of("l"),
                  Domain.INTEGER.of("u"),
                  (total, y, l, u) -> total.minus(u.minus(l).log1p()),
                  (side, y, l, u) ->
                      (side == Side.LOWER ? y.minus(l).plus(1) : u.minus(y))
                          .divide(u.minus(l).plus(1))
                          .log(),
                  (u, p) -> p[0] + Math.floor(u.getAsDouble() * (p[1] - p[0] + 1)))
              .requiring(ends -> ends.get(1).between(ends.get(0).node(), Nodes.INFINITY)),
          Univariate.of(
              "poisson",
              COUNTS,
              Domain.NON_NEGATIVE.of("lambda"),
              (total, y, lambda) ->
                  total.plusLog(y, lambda.log()).minus(lambda).minus(logFactorial(y)),
              (side, y, lambda) -> side.opposite().gamma(y.plus(1), lambda),
              (u, p) -> Variates.poisson(u, p[0])),
          POISSON_LOG,
          Univariate.of(
              "neg_binomial",
              COUNTS,
              ALPHA,
              BETA,
              (total, y, alpha, beta) -> negativeBinomialMass(total, y, alpha, beta.log().negate()),
              (side, y, alpha, beta) -> side.beta(alpha, y.plus(1), beta.log()),
              (u, p) -> negativeBinomial(u, p[0], 1 / p[1])),
          Univariate.of(
              "neg_binomial_2",
              COUNTS,
              POSITIVE.of("mu"),
              PHI,
              (total, y, mu, phi) -> negativeBinomialMass(total, y, phi, mu.log().minus(phi.log())),
              (side, y, mu, phi) -> side.beta(phi, y.plus(1), phi.divide(mu).log()),
              (u, p) -> negativeBinomial(u, p[1], p[0] / p[1])),
          NEG_BINOMIAL_2_LOG,
          Univariate.of(
              "beta_neg_binomial",
              COUNTS,
              List.of(POSITIVE.of("r"), ALPHA, BETA),
              (total, y, r, a, b) ->
                  total
                      .plus(logRising(b, y))
                      .minus(logFactorial(y))
                      .plus(logBeta(r.plus(y), a.plus(b)))
                      .minus(logBeta(r, a)),
              null,
              (u, p) ->
                  negativeBinomial(
                      u, p[0], exp(Variates.logGamma(u, p[2]) - Variates.logGamma(u, p[1])))),
          Univariate.of(
              "yule_simon",
              new Support(true, x -> Node.ONE, x -> Nodes.INFINITY, Support.Outside.REJECTS),
              ALPHA,
              (total, y, alpha) -> total.plus(alpha.log()).plus(logBeta(y, alpha.plus(1))),
              (side, y, alpha) -> side.fromUpper(y.log().plus(logBeta(y, alpha.plus(1)))),
              (u, p) -> 1 + negativeBinomial(u, 1, exp(Variates.exponential(u) / p[0]) - 1)));

  private Counts() {}

  private static Total trials(Total total, Node y, Node n, Node theta) {
    return total.plusLog(y, theta.log()).plusLog(n.minus(y), log1m(theta));
  }

  private static Node binomialTail(Side side, Node y, Node n, Node logOdds) {
    return side.beta(n.minus(y), y.plus(1), logOdds.negate());
  }

  /** A Poisson whose rate has a gamma distribution of this shape and log scale. */
  private static Total negativeBinomialMass(Total total, Node y, Node shape, Node logScale) {
    return total
        .plus(logRising(shape, y))
        .minus(logFactorial(y))
        .plus(y, logScale)
        .minus(y.plus(shape).times(logScale.log1pExp()));
  }
}
