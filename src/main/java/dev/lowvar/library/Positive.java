package dev.lowvar.library;

import static dev.lowvar.library.Domain.FINITE;
import static dev.lowvar.library.Domain.POSITIVE;
import static dev.lowvar.library.Maths.scaled;
import static dev.lowvar.library.Maths.standardise;
import static dev.lowvar.library.Support.HALF_LINE;
import static dev.lowvar.library.Variates.exponential;
import static dev.lowvar.library.Variates.gamma;
import static dev.lowvar.numeric.Elementary.exp;
import static dev.lowvar.numeric.Elementary.expm1;
import static dev.lowvar.numeric.Elementary.log;

import dev.lowvar.graph.Node;
import dev.lowvar.library.Domain.Parameter;
import java.util.List;

/** Distributions with a lower bound. */
final class Positive {
  private static final Parameter ALPHA = POSITIVE.of("alpha");
  private static final Parameter BETA = POSITIVE.of("beta");
  private static final Parameter NU = POSITIVE.of("nu");
  private static final Parameter SIGMA = POSITIVE.of("sigma");
  private static final Node HALF = Node.constant(0.5);

  static final List<Univariate> ALL =
      List.of(
          Univariate.of(
              "lognormal",
              Support.POSITIVE,
              FINITE.of("mu"),
              SIGMA,
              (total, y, mu, sigma) ->
                  Unbounded.normalDensity(total, y.log(), mu, sigma).minus(y.log()),
              (side, y, mu, sigma) -> side.normal(standardise(y.log(), mu, sigma)),
              (u, p) -> exp(p[0] + p[1] * Variates.normal(u))),
          Univariate.of(
              "exponential",
              HALF_LINE,
              BETA,
              (total, y, beta) -> total.plus(beta.log()).plus(beta.negate(), y),
              (side, y, beta) -> side.fromUpper(beta.negate().times(y)),
              (u, p) -> exponential(u) / p[0]),
          Univariate.of(
              "gamma",
              HALF_LINE,
              ALPHA,
              BETA,
              Positive::gammaDensity,
              (side, y, alpha, beta) -> side.gamma(alpha, beta.times(y)),
              (u, p) -> gamma(u, p[0]) / p[1]),
          Univariate.of(
              "chi_square",
              HALF_LINE,
              NU,
              (total, y, nu) -> gammaDensity(total, y, nu.times(HALF), HALF),
              (side, y, nu) -> side.gamma(nu.times(HALF), y.times(HALF)),
              (u, p) -> 2 * gamma(u, p[0] / 2)),
          Univariate.of(
              "inv_gamma",
              Support.POSITIVE,
              ALPHA,
              BETA,
              Positive::inverseGammaDensity,
              Positive::inverseGammaTail,
              (u, p) -> p[1] / gamma(u, p[0])),
          Univariate.of(
              "inv_chi_square",
              Support.POSITIVE,
              NU,
              (total, y, nu) -> inverseGammaDensity(total, y, nu.times(HALF), HALF),
              (side, y, nu) -> inverseGammaTail(side, y, nu.times(HALF), HALF),
              (u, p) -> 0.5 / gamma(u, p[0] / 2)),
          Univariate.of(
              "scaled_inv_chi_square",
              Support.POSITIVE,
              NU,
              SIGMA,
              (total, y, nu, s) ->
                  inverseGammaDensity(total, y, nu.times(HALF), nu.times(HALF).times(s.square())),
              (side, y, nu, s) ->
                  inverseGammaTail(side, y, nu.times(HALF), nu.times(HALF).times(s.square())),
              (u, p) -> p[0] / 2 * p[1] * p[1] / gamma(u, p[0] / 2)),
          Univariate.of(
              "weibull",
              HALF_LINE,
              ALPHA,
              SIGMA,
              (total, y, alpha, sigma) ->
                  powerRule(total, y, alpha, sigma).minus(logPower(y, alpha, sigma).exp()),
              (side, y, alpha, sigma) -> side.fromUpper(logPower(y, alpha, sigma).exp().negate()),
              (u, p) -> p[1] * exp(log(exponential(u)) / p[0])),
          Univariate.of(
              "frechet",
              Support.POSITIVE,
              ALPHA,
              SIGMA,
              (total, y, alpha, sigma) -> {
                Node logPower = logPower(sigma, alpha, y);
                return total.plus(alpha.log()).minus(y.log()).plus(logPower).minus(logPower.exp());
              },
              (side, y, alpha, sigma) -> side.fromLower(logPower(sigma, alpha, y).exp().negate()),
              (u, p) -> p[1] * exp(-log(exponential(u)) / p[0])),
          Univariate.of(
              "rayleigh",
              HALF_LINE,
              SIGMA,
              (total, y, sigma) ->
                  total
                      .plus(y.log())
                      .minus(sigma.log().times(2))
                      .plus(HALF.negate(), scaled(y, sigma).square()),
              (side, y, sigma) -> side.fromUpper(scaled(y, sigma).square().times(-0.5)),
              (u, p) -> p[0] * Math.sqrt(2 * exponential(u))),
          Univariate.of(
              "loglogistic",
              HALF_LINE,
              ALPHA,
              BETA,
              (total, y, alpha, beta) ->
                  powerRule(total, y, beta, alpha)
                      .plus(Node.constant(-2), logPower(y, beta, alpha).log1pExp()),
              (side, y, alpha, beta) -> side.logistic(logPower(y, beta, alpha)),
              (u, p) -> p[0] * exp(Variates.logistic(u) / p[1])),
          Univariate.of(
              "pareto",
              Support.from(1),
              POSITIVE.of("y_min"),
              ALPHA,
              (total, y, least, alpha) ->
                  total.plus(alpha.log()).minus(y.log()).plus(logPower(least, alpha, y)),
              (side, y, least, alpha) -> side.fromUpper(logPower(least, alpha, y)),
              (u, p) -> p[0] * exp(exponential(u) / p[1])),
          Univariate.of(
              "pareto_type_2",
              Support.from(1).with(Support.Outside.REJECTS),
              List.of(FINITE.of("mu"), POSITIVE.of("lambda"), ALPHA),
              (total, y, mu, lambda, alpha) ->
                  total
                      .plus(alpha.divide(lambda).log())
                      .plus(alpha.plus(1).negate(), standardise(y, mu, lambda).log1p()),
              (side, y, mu, lambda, alpha) ->
                  side.fromUpper(alpha.negate().times(standardise(y, mu, lambda).log1p())),
              (u, p) -> p[0] + p[1] * expm1(exponential(u) / p[2])));

  private Positive() {}

  private static Total gammaDensity(Total total, Node y, Node shape, Node rate) {
    return total
        .plus(shape, rate.log())
        .minus(Stirling.logGamma(shape))
        .plusLog(shape.minus(1), y.log())
        .plus(rate.negate(), y);
  }

  private static Total inverseGammaDensity(Total total, Node y, Node shape, Node scale) {
    return total
        .plus(shape, scale.log())
        .minus(Stirling.logGamma(shape))
        .plus(shape.plus(1).negate(), y.log())
        .plus(scale.negate(), Maths.inverse(y));
  }

  private static Node inverseGammaTail(Side side, Node y, Node shape, Node scale) {
    return side.opposite().gamma(shape, scale.divide(y));
  }

  /** The log of (y / scale)^shape. */
  private static Node logPower(Node y, Node shape, Node scale) {
    return shape.times(y.log().minus(scale.log()));
  }

  /** Adds the log of the derivative of (y / scale)^shape in y. */
  private static Total powerRule(Total total, Node y, Node shape, Node scale) {
    return total
        .plus(shape.log())
        .plusLog(shape.minus(1), y.log())
        .plus(shape.negate(), scale.log());
  }
}
