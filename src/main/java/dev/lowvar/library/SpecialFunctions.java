package dev.lowvar.library;

import static dev.lowvar.library.Domain.NON_NEGATIVE;
import static dev.lowvar.library.Domain.POSITIVE;
import static dev.lowvar.library.Domain.PROBABILITY;
import static dev.lowvar.library.Special.DIGAMMA;
import static dev.lowvar.library.Special.INV_PHI;
import static dev.lowvar.library.Special.LOG_BESSEL_I;
import static dev.lowvar.library.Special.LOG_BETA;
import static dev.lowvar.library.Special.LOG_BETA_CDF;
import static dev.lowvar.library.Special.LOG_CHOOSE;
import static dev.lowvar.library.Special.LOG_RISING;
import static dev.lowvar.library.Special.logNormal;
import static dev.lowvar.library.Special.phi;
import static dev.lowvar.numeric.Elementary.exp;

import dev.lowvar.graph.Node;
import dev.lowvar.numeric.special.Bessel;
import dev.lowvar.numeric.special.GammaFunctions;
import dev.lowvar.numeric.special.Gaussian;
import dev.lowvar.numeric.special.IncompleteBeta;
import dev.lowvar.numeric.special.LambertW;
import dev.lowvar.numeric.special.SkewGaussian;
import java.util.List;

/** The entries for gamma, beta, error and Bessel functions. */
final class SpecialFunctions {
  private static final double SQRT_TWO = Math.sqrt(2);

  /** Longer rising and falling factorials overflow, or are zero. */
  private static final int MOST_FACTORS = 1000;

  private SpecialFunctions() {}

  static void register(Table table) {
    registerGamma(table);
    registerBeta(table);
    registerGaussian(table);
    registerBessel(table);
    table.unary("lambert_w0", Primitive.unary(LambertW::principal, SpecialFunctions::wSlope)::of);
    table.unary("lambert_wm1", Primitive.unary(LambertW::lower, SpecialFunctions::wSlope)::of);
  }

  private static void registerGamma(Table table) {
    table.unary("lgamma", Special.LOG_GAMMA::of);
    table.unary(
        "tgamma", Primitive.unary(GammaFunctions::gamma, (x, y) -> y.times(DIGAMMA.of(x)))::of);
    table.unary("digamma", DIGAMMA::of);
    table.unary("trigamma", Special.TRIGAMMA::of);
    table.scalar("real lmgamma(int n, real x)", c -> Special.logMultiGamma(c.size(0), c.node(1)));
    table.elementwise(
        "R gamma_p(any a, any z)",
        c -> Special.LOG_GAMMA_P.of(c.in(0, POSITIVE), c.in(1, NON_NEGATIVE)).exp());
    table.elementwise(
        "R gamma_q(any a, any z)",
        c -> Special.LOG_GAMMA_Q.of(c.in(0, POSITIVE), c.in(1, NON_NEGATIVE)).exp());
    table.binary("log_rising_factorial", "x", "n", LOG_RISING::of);
    table.binary("log_falling_factorial", "x", "n", (x, n) -> LOG_RISING.of(x.minus(n).plus(1), n));
    Primitive rising =
        Primitive.binary(
            (x, n) -> risingProduct(x, n)[0],
            Primitive.slope(x -> risingProduct(x[0], x[1])[1]),
            (x, y) -> Node.ZERO);
    table.scalar(
        "real rising_factorial(real x, int n)", c -> rising.of(c.node(0), c.in(1, Domain.COUNT)));
    table.scalar(
        "real falling_factorial(real x, int n)",
        c -> rising.of(c.node(0).minus(c.node(1)).plus(1), c.in(1, Domain.COUNT)));
  }

  private static void registerBeta(Table table) {
    table.binary("lbeta", "alpha", "beta", LOG_BETA::of);
    table.binary("beta", "alpha", "beta", (a, b) -> LOG_BETA.of(a, b).exp());
    table.binary("lchoose", "n", "k", LOG_CHOOSE::of);
    table.alias("binomial_coefficient_log", "lchoose");
    table.scalar(
        "int choose(int n, int k)",
        c -> {
          Node n = c.in(0, Domain.COUNT);
          Node k = c.in(1, Domain.COUNT);
          Node ways = k.greater(n).select(Node.ZERO, LOG_CHOOSE.of(n, k).exp().plus(0.5).floor());
          c.subject(0)
              .require(
                  ways.lessOrEqual(Node.constant(Integer.MAX_VALUE)),
                  "small enough for the result to be an int; lchoose has no such limit",
                  "");
          return ways;
        });
    table.scalar(
        "real inc_beta(real alpha, real beta, real x)",
        c ->
            LOG_BETA_CDF
                .of(c.in(0, POSITIVE), c.in(1, POSITIVE), Maths.logit(c.in(2, PROBABILITY)))
                .exp());
    Primitive quantile =
        new Primitive(
            x -> IncompleteBeta.quantile(x[0], x[1], x[2]),
            (x, y) -> quantileSlope(0, x, y),
            (x, y) -> quantileSlope(1, x, y),
            (x, y) -> quantileSlope(2, x, y));
    table.scalar(
        "real inv_inc_beta(real alpha, real beta, real p)",
        c -> quantile.of(c.in(0, POSITIVE), c.in(1, POSITIVE), c.in(2, PROBABILITY)).invLogit());
  }

  private static void registerGaussian(Table table) {
    table.unary("Phi", Special::phi);
    table.unary("Phi_approx", x -> x.square().times(0.07056).plus(1.5976).times(x).invLogit());
    table.elementwise("R inv_Phi(any p)", c -> INV_PHI.of(c.in(0, PROBABILITY)));
    table.elementwise("R std_normal_qf(any p)", c -> INV_PHI.of(c.in(0, PROBABILITY)));
    table.unary(
        "std_normal_log_qf",
        Primitive.unary(Gaussian::quantileOfLog, (x, y) -> x.minus(logNormal(y)).exp())::of);
    table.unary(
        "erf",
        Primitive.unary(
                Gaussian::erf, (x, y) -> x.square().negate().exp().times(2 / Math.sqrt(Math.PI)))
            ::of);
    table.unary("erfc", x -> phi(x.times(-SQRT_TWO)).times(2));
    table.unary("inv_erfc", x -> INV_PHI.of(x.times(0.5)).divide(-SQRT_TWO));
    Primitive owen =
        Primitive.binary(
            SkewGaussian::owensT,
            (x, y) ->
                logNormal(x.get(0))
                    .exp()
                    .times(Node.constant(0.5).minus(phi(x.get(0).times(x.get(1))))),
            (x, y) -> Special.logOwenSlope(x.get(0), x.get(1)).exp());
    table.binary("owens_t", "h", "a", owen::of);
  }

  private static void registerBessel(Table table) {
    table.binary("log_modified_bessel_first_kind", "v", "z", LOG_BESSEL_I::of);
    table.scalar(
        "real modified_bessel_first_kind(int v, real z)",
        c -> {
          Node order = c.node(0).abs();
          Node size = LOG_BESSEL_I.of(order, c.node(1).abs()).exp();
          Node odd = Operators.remainder(order, Node.constant(2));
          return Maths.piecewise(odd.and(c.node(1).less(Node.ZERO)), size.negate(), size);
        });
    Primitive second =
        Primitive.binary(
            (v, z) -> exp(Bessel.logK(v, z)),
            (x, y) -> Node.ZERO,
            Primitive.slope(
                x -> -(exp(Bessel.logK(x[0] - 1, x[1])) + exp(Bessel.logK(x[0] + 1, x[1]))) / 2));
    table.scalar(
        "real modified_bessel_second_kind(int v, real z)",
        c -> second.of(c.node(0), c.in(1, POSITIVE)));
  }

  /** Differentiates log I(a, b, logOdds) = log p implicitly. */
  private static Node quantileSlope(int argument, List<Node> x, Node logOdds) {
    List<Node> at = List.of(x.get(0), x.get(1), logOdds);
    Node logP = x.get(2).log();
    Node change =
        argument == 2 ? Maths.inverse(x.get(2)) : LOG_BETA_CDF.partial(argument, at, logP).negate();
    return change.divide(LOG_BETA_CDF.partial(2, at, logP));
  }

  private static Node wSlope(Node x, Node w) {
    return Maths.inverse(x.plus(w.exp()));
  }

  /** x (x + 1) ... (x + n - 1), and its derivative. */
  private static double[] risingProduct(double x, double n) {
    double product = 1;
    double slope = 0;
    for (int i = 0; i < Math.min(n, MOST_FACTORS); i++) {
      slope = slope * (x + i) + product;
      product *= x + i;
    }
    return new double[] {product, slope};
  }
}
