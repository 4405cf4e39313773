package dev.lowvar.library;

import static dev.lowvar.library.Primitive.slope;
import static dev.lowvar.numeric.Elementary.exp;

import dev.lowvar.graph.Node;
import dev.lowvar.numeric.NormalQuantile;
import dev.lowvar.numeric.special.Bessel;
import dev.lowvar.numeric.special.Dual;
import dev.lowvar.numeric.special.GammaFunctions;
import dev.lowvar.numeric.special.Gaussian;
import dev.lowvar.numeric.special.IncompleteBeta;
import dev.lowvar.numeric.special.IncompleteGamma;
import dev.lowvar.numeric.special.SkewGaussian;

/** The special functions as graph operations, with their derivatives. */
final class Special {
  static final Primitive TRIGAMMA =
      new Primitive(
          x -> GammaFunctions.trigamma(x[0]), slope(x -> GammaFunctions.tetragamma(x[0])));
  static final Primitive DIGAMMA =
      Primitive.unary(GammaFunctions::digamma, (x, y) -> TRIGAMMA.of(x));
  static final Primitive LOG_GAMMA =
      Primitive.unary(GammaFunctions::logGamma, (x, y) -> DIGAMMA.of(x));
  static final Primitive LOG_BETA =
      Primitive.binary(
          GammaFunctions::logBeta,
          slope(x -> -GammaFunctions.logRisingSlope(x[0], x[1])),
          slope(x -> -GammaFunctions.logRisingSlope(x[1], x[0])));

  /** Of x and n. */
  static final Primitive LOG_RISING =
      Primitive.binary(
          GammaFunctions::logRising,
          slope(x -> GammaFunctions.logRisingSlope(x[0], x[1])),
          (x, y) -> DIGAMMA.of(x.get(0).plus(x.get(1))));

  /** Of n and k. */
  static final Primitive LOG_CHOOSE =
      Primitive.binary(
          GammaFunctions::logChoose,
          slope(x -> GammaFunctions.logRisingSlope(x[0] - x[1] + 1, x[1])),
          slope(x -> GammaFunctions.digamma(x[0] - x[1] + 1) - GammaFunctions.digamma(x[1] + 1)));

  private static final Primitive MILLS =
      Primitive.unary(Gaussian::mills, (x, y) -> x.times(y).minus(1));
  static final Primitive INV_PHI =
      Primitive.unary(NormalQuantile::of, (x, y) -> logNormal(y).negate().exp());

  /** Of the shape and x. */
  static final Primitive LOG_GAMMA_P = logGammaTail(false);

  static final Primitive LOG_GAMMA_Q = logGammaTail(true);

  /** Of both shapes and the log odds. */
  static final Primitive LOG_BETA_CDF =
      new Primitive(
          x -> IncompleteBeta.logCdf(Dual.of(x[0]), Dual.of(x[1]), x[2]).value(),
          slope(x -> IncompleteBeta.logCdf(Dual.variable(x[0]), Dual.of(x[1]), x[2]).slope()),
          slope(x -> IncompleteBeta.logCdf(Dual.of(x[0]), Dual.variable(x[1]), x[2]).slope()),
          (x, y) -> Special.LOG_BETA_DENSITY.of(x.get(0), x.get(1), x.get(2)).minus(y).exp());

  /** Of the order and x. */
  static final Primitive LOG_BESSEL_I =
      Primitive.binary(
          (v, x) -> Bessel.logI(Dual.of(v), x).value(),
          slope(x -> Bessel.logI(Dual.variable(x[0]), x[1]).slope()),
          slope(
              x ->
                  (x[0] == 0 ? 0 : x[0] / x[1])
                      + exp(
                          Bessel.logI(Dual.of(x[0] + 1), x[1]).value()
                              - Bessel.logI(Dual.of(x[0]), x[1]).value())));

  /** Of z and the slant. */
  static final Primitive LOG_SKEW_CDF =
      Primitive.binary(
          SkewGaussian::logCdf,
          (x, y) -> logSkewNormal(x.get(0), x.get(1)).minus(y).exp(),
          (x, y) -> logOwenSlope(x.get(0), x.get(1)).minus(y).exp().times(-2));

  private static final Primitive LOG_BETA_DENSITY =
      new Primitive(x -> IncompleteBeta.logDensity(x[0], x[1], x[2]));

  private Special() {}

  static Node logFactorial(Node n) {
    return LOG_GAMMA.of(n.plus(1));
  }

  /** The log of the multivariate gamma function in k dimensions, of a scalar. */
  static Node logMultiGamma(int k, Node x) {
    return LOG_GAMMA
        .of(x.minus(Node.range(k).times(0.5)))
        .sum()
        .plus(Maths.LOG_PI * k * (k - 1) / 4);
  }

  /** The log of the standard normal density. */
  static Node logNormal(Node z) {
    return z.square().times(-0.5).minus(Gaussian.LOG_SQRT_TWO_PI);
  }

  static Node phi(Node x) {
    Node tail = logNormal(x).exp().times(mills(x));
    return Maths.piecewise(x.less(Node.ZERO), tail, Maths.complement(tail));
  }

  static Node logPhi(Node x) {
    Node logTail = logNormal(x).plus(mills(x).log());
    return Maths.piecewise(x.less(Node.ZERO), logTail, Maths.log1m(logTail.exp()));
  }

  static Node logSkewNormal(Node z, Node slant) {
    return logNormal(z).plus(logPhi(slant.times(z))).plus(Node.constant(2).log());
  }

  /** The log of the derivative of Owen's T(h, a) in a. */
  static Node logOwenSlope(Node h, Node a) {
    Node spread = a.square().plus(1);
    return h.square().times(spread).times(-0.5).minus(spread.times(2 * Math.PI).log());
  }

  /** The Mills ratio at the size of x, whose gradient is right at 0 too. */
  private static Node mills(Node x) {
    return MILLS.of(Maths.piecewise(x.less(Node.ZERO), x.negate(), x));
  }

  private static Primitive logGammaTail(boolean upper) {
    Primitive logDensity = Primitive.binary(IncompleteGamma::logDensity);
    return Primitive.binary(
        (a, x) -> IncompleteGamma.logTail(Dual.of(a), x, upper).value(),
        slope(x -> IncompleteGamma.logTail(Dual.variable(x[0]), x[1], upper).slope()),
        (x, y) -> logDensity.of(x.get(0), x.get(1)).minus(y).exp().times(upper ? -1 : 1));
  }
}
