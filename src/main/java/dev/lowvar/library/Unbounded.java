package dev.lowvar.library;

import static dev.lowvar.library.Domain.FINITE;
import static dev.lowvar.library.Domain.FRACTION;
import static dev.lowvar.library.Domain.POSITIVE;
import static dev.lowvar.library.Maths.complement;
import static dev.lowvar.library.Maths.inverse;
import static dev.lowvar.library.Maths.piecewise;
import static dev.lowvar.library.Maths.standardise;
import static dev.lowvar.library.Support.LINE;
import static dev.lowvar.library.Variates.exponential;
import static dev.lowvar.library.Variates.normal;
import static dev.lowvar.numeric.special.Gaussian.LOG_SQRT_TWO_PI;
import static dev.lowvar.numeric.special.Logs.LOG_TWO;

import dev.lowvar.graph.Node;
import dev.lowvar.library.Domain.Parameter;
import dev.lowvar.numeric.Elementary;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;

/** Distributions on the whole real line. */
final class Unbounded {
  private static final Parameter MU = FINITE.of("mu");
  private static final Parameter SIGMA = POSITIVE.of("sigma");
  private static final Node HALF = Node.constant(0.5);

  static final Univariate NORMAL =
      Univariate.of(
          "normal",
          LINE,
          MU,
          SIGMA,
          Unbounded::normalDensity,
          (side, y, mu, sigma) -> side.normal(standardise(y, mu, sigma)),
          (u, p) -> p[0] + p[1] * normal(u));

  static final List<Univariate> ALL =
      List.of(
          NORMAL,
          Univariate.of(
              "std_normal",
              LINE,
              (total, y) -> normalDensity(total, y, Node.ZERO, Node.ONE),
              Side::normal,
              (u, p) -> normal(u)),
          Univariate.of(
              "student_t",
              LINE,
              List.of(POSITIVE.of("nu"), MU, SIGMA),
              (total, y, nu, mu, sigma) ->
                  total
                      .plus(Stirling.logRising(nu.times(0.5), HALF))
                      .minus(nu.times(Math.PI).log().times(0.5))
                      .minus(sigma.log())
                      .plus(
                          nu.plus(1).times(-0.5),
                          standardise(y, mu, sigma.times(nu.sqrt())).square().log1p()),
              (side, y, nu, mu, sigma) -> studentTail(side, nu, standardise(y, mu, sigma)),
              (u, p) ->
                  p[1] + p[2] * normal(u) * Math.sqrt(p[0] / 2 / Variates.gamma(u, p[0] / 2))),
          locationScale(
              "cauchy",
              (total, z) -> total.plus(-Maths.LOG_PI).minus(z.square().log1p()),
              (side, z) ->
                  symmetricTail(
                      side, z, x -> Trigonometry.ATAN2.of(Node.ONE, x).divide(Math.PI).log()),
              u -> StrictMath.tan(Math.PI * (u.getAsDouble() - 0.5))),
          locationScale(
              "double_exponential",
              (total, z) -> total.plus(-LOG_TWO).minus(z.abs()),
              (side, z) -> symmetricTail(side, z, x -> x.plus(LOG_TWO).negate()),
              u -> Math.copySign(exponential(u), u.getAsDouble() - 0.5)),
          locationScale(
              "logistic",
              (total, z) -> total.plus(z).plus(Node.constant(-2), z.log1pExp()),
              Side::logistic,
              Variates::logistic),
          locationScale(
              "gumbel",
              (total, z) -> total.minus(z).minus(z.negate().exp()),
              (side, z) -> side.fromLower(z.negate().exp().negate()),
              u -> -Elementary.log(exponential(u))),
          Univariate.of(
              "skew_normal",
              LINE,
              List.of(FINITE.of("xi"), POSITIVE.of("omega"), FINITE.of("alpha")),
              (total, y, xi, omega, alpha) ->
                  total
                      .plus(Special.logSkewNormal(standardise(y, xi, omega), alpha))
                      .minus(omega.log()),
              (side, y, xi, omega, alpha) ->
                  Special.LOG_SKEW_CDF.of(
                      side.reflect(standardise(y, xi, omega)), side.reflect(alpha)),
              (u, p) -> {
                double z = normal(u);
                return p[0] + p[1] * (normal(u) <= p[2] * z ? z : -z);
              }),
          Univariate.of(
              "exp_mod_normal",
              LINE,
              List.of(MU, SIGMA, POSITIVE.of("lambda")),
              (total, y, mu, sigma, lambda) ->
                  total
                      .plus(lambda.log())
                      .plus(logDelay(standardise(y, mu, sigma), lambda.times(sigma))),
              (side, y, mu, sigma, lambda) -> {
                Node z = standardise(y, mu, sigma);
                Node delay = logDelay(z, lambda.times(sigma));
                return side == Side.LOWER
                    ? Maths.logDiffExp(side.normal(z), delay)
                    : side.normal(z).logSumExp(delay);
              },
              (u, p) -> p[0] + p[1] * normal(u) + exponential(u) / p[2]),
          Univariate.of(
              "skew_double_exponential",
              LINE,
              List.of(MU, SIGMA, FRACTION.of("tau")),
              (total, y, mu, sigma, tau) -> {
                Node z = standardise(y, mu, sigma);
                return total
                    .plus(tau.times(complement(tau)).times(2).divide(sigma).log())
                    .minus(z.abs().plus(tau.times(2).minus(1).times(z)));
              },
              (side, y, mu, sigma, tau) -> {
                Node z = standardise(y, mu, sigma).times(2);
                return piecewise(
                    z.less(Node.ZERO),
                    side.fromLower(tau.log().plus(complement(tau).times(z))),
                    side.fromUpper(Maths.log1m(tau).minus(tau.times(z))));
              },
              (u, p) -> p[0] + p[1] / 2 * (exponential(u) / p[2] - exponential(u) / (1 - p[2]))));

  private Unbounded() {}

  static Total normalDensity(Total total, Node y, Node mu, Node sigma) {
    Total constants = total.plus(-LOG_SQRT_TWO_PI).minus(sigma.log());
    return sigma.size() == 1
        ? constants.plus(inverse(sigma.square()).times(-0.5), y.minus(mu).square())
        : constants.plus(HALF.negate(), standardise(y, mu, sigma).square());
  }

  /** A family made by shifting and scaling one standard distribution. */
  private static Univariate locationScale(
      String name,
      BiFunction<Total, Node, Total> density,
      BiFunction<Side, Node, Node> tails,
      ToDoubleFunction<DoubleSupplier> draw) {
    return Univariate.of(
        name,
        LINE,
        MU,
        SIGMA,
        (total, y, mu, sigma) -> density.apply(total, standardise(y, mu, sigma)).minus(sigma.log()),
        (side, y, mu, sigma) -> tails.apply(side, standardise(y, mu, sigma)),
        (u, p) -> p[0] + p[1] * draw.applyAsDouble(u));
  }

  /** From the log of the upper tail at points above 0. */
  private static Node symmetricTail(Side side, Node z, UnaryOperator<Node> far) {
    return piecewise(
        z.less(Node.ZERO), side.fromLower(far.apply(z.negate())), side.fromUpper(far.apply(z)));
  }

  /** Through a symmetric beta distribution (Cacoullos 1965), which is smooth at the centre. */
  private static Node studentTail(Side side, Node nu, Node z) {
    Node half = nu.times(0.5);
    return side.beta(half, half, Trigonometry.ASINH.of(z.divide(nu.sqrt())).times(2));
  }

  /** The log probability that the normal part lies below z, but the sum with its delay does not. */
  private static Node logDelay(Node z, Node rate) {
    return rate.times(0.5).minus(z).times(rate).plus(Special.logPhi(z.minus(rate)));
  }
}
