package dev.lowvar.library;

import static dev.lowvar.library.Calls.INFINITY;
import static dev.lowvar.library.Calls.LIBRARY;
import static dev.lowvar.library.Calls.assertClose;
import static java.lang.StrictMath.exp;
import static java.lang.StrictMath.log;
import static java.lang.StrictMath.log1p;
import static org.apache.commons.math3.special.Beta.logBeta;
import static org.apache.commons.math3.special.Gamma.logGamma;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Node;
import dev.lowvar.language.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.AbstractIntegerDistribution;
import org.apache.commons.math3.distribution.AbstractRealDistribution;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.CauchyDistribution;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.distribution.ExponentialDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.HypergeometricDistribution;
import org.apache.commons.math3.distribution.LogNormalDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.ParetoDistribution;
import org.apache.commons.math3.distribution.PascalDistribution;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.distribution.WeibullDistribution;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each density is compared with Commons Math or a closed form, and each tail with the integral or
 * sum of that reference, out to where probabilities are far below rounding.
 */
class UnivariateTest {
  private static final double[] LINE = {-17, -2.2, 0.3, 0.5, 4, 25};
  private static final double[] POSITIVE = {0.02, 0.7, 3, 60};
  private static final double[] UNIT = {1e-4, 0.2, 0.7, 0.999};
  private static final double[] COUNTS = {0, 1, 7, 29};
  private static final double[] MANY = {0, 3, 40, 250};

  record Case(
      String name, List<Number> parameters, DoubleUnaryOperator reference, List<Double> points) {
    Univariate family() {
      return LIBRARY.table().univariate(name);
    }

    boolean discrete() {
      return family().support().discrete();
    }

    List<Value> arguments(double y) {
      return HigherOrder.join(
          List.of(discrete() ? Value.integer((int) y) : Calls.real(y)),
          Calls.values(parameters.toArray()));
    }

    double at(String suffix, double y) {
      return Calls.number(name + suffix, arguments(y).toArray());
    }

    String density() {
      return discrete() ? "_lpmf" : "_lpdf";
    }

    double edge(boolean upper) {
      Support support = family().support();
      List<Node> x = arguments(0).stream().map(Value::node).toList();
      return name.equals("von_mises")
          ? (upper ? 1 : -1) * Math.PI
          : (upper ? support.upper() : support.lower()).apply(x).value();
    }

    @Override
    public String toString() {
      return name + parameters;
    }
  }

  static List<Case> cases() {
    DoubleUnaryOperator z = y -> (y - 0.5) / 2;
    return List.of(
        of("normal", new NormalDistribution(0.5, 2), LINE, 0.5, 2.0),
        of("std_normal", new NormalDistribution(0, 1), LINE),
        of(
            "student_t",
            y -> new TDistribution(3.5).logDensity(z.applyAsDouble(y)) - log(2),
            LINE,
            3.5,
            0.5,
            2.0),
        of("student_t", new TDistribution(400), LINE, 400.0, 0.0, 1.0),
        of("cauchy", new CauchyDistribution(0.5, 2), LINE, 0.5, 2.0),
        of(
            "double_exponential",
            y -> -log(4) - Math.abs(y + 17.5) / 2,
            new double[] {-90, -17.6, -17.4, 50},
            -17.5,
            2.0),
        of(
            "logistic",
            y -> -z.applyAsDouble(y) - log(2) - 2 * log1p(exp(-z.applyAsDouble(y))),
            LINE,
            0.5,
            2.0),
        of("gumbel", y -> -log(4) - (y - 1) / 4 - exp(-(y - 1) / 4), LINE, 1.0, 4.0),
        of(
            "skew_normal",
            y ->
                new NormalDistribution(0.5, 2).logDensity(y)
                    + log(Erf.erfc(-1.5 * z.applyAsDouble(y) / Math.sqrt(2))),
            LINE,
            0.5,
            2.0,
            1.5),
        of(
            "exp_mod_normal",
            y ->
                log(0.35)
                    + 0.35 * (1 + 0.7 * 4 - 2 * y)
                    + log(Erf.erfc((0.5 + 0.7 * 4 - y) / Math.sqrt(8))),
            LINE,
            0.5,
            2.0,
            0.7),
        of(
            "skew_double_exponential",
            y -> log(0.21) - (y < 1 ? 0.7 * (1 - y) : 0.3 * (y - 1)),
            new double[] {-60, 0.9, 1.1, 130},
            1.0,
            2.0,
            0.3),
        of("lognormal", new LogNormalDistribution(0.2, 0.5), POSITIVE, 0.2, 0.5),
        of("exponential", new ExponentialDistribution(1 / 1.5), POSITIVE, 1.5),
        of("gamma", new GammaDistribution(0.6, 0.5), POSITIVE, 0.6, 2.0),
        of("gamma", new GammaDistribution(40, 0.125), POSITIVE, 40.0, 8.0),
        of("chi_square", new ChiSquaredDistribution(5), POSITIVE, 5.0),
        of("inv_gamma", y -> inverseGamma(y, 3, 2), POSITIVE, 3.0, 2.0),
        of("inv_chi_square", y -> inverseGamma(y, 2.5, 0.5), POSITIVE, 5.0),
        of("scaled_inv_chi_square", y -> inverseGamma(y, 2, 2 * 0.81), POSITIVE, 4.0, 0.9),
        of("weibull", new WeibullDistribution(1.7, 2), POSITIVE, 1.7, 2.0),
        of(
            "frechet",
            y -> log(0.6) - 2.2 * log(y / 2) - StrictMath.pow(y / 2, -1.2),
            POSITIVE,
            1.2,
            2.0),
        of("rayleigh", new WeibullDistribution(2, 3 * Math.sqrt(2)), POSITIVE, 3.0),
        of(
            "loglogistic",
            y -> log(1.5) + 2 * log(y / 2) - 2 * log1p(y * y * y / 8),
            POSITIVE,
            2.0,
            3.0),
        of("pareto", new ParetoDistribution(0.01, 2.5), POSITIVE, 0.01, 2.5),
        of("pareto_type_2", y -> log(1.5) - 4 * log1p((y + 1) / 2), POSITIVE, -1.0, 2.0, 3.0),
        of("uniform", y -> -log(3), UNIT, -1.0, 2.0),
        of("beta", new BetaDistribution(0.8, 12), UNIT, 0.8, 12.0),
        of("beta_proportion", new BetaDistribution(30, 70), UNIT, 0.3, 100.0),
        of(
            "von_mises",
            y -> 2 * StrictMath.cos(y) - log(2 * Math.PI * 2.2795853023360673),
            UNIT,
            0.0,
            2.0),
        of("bernoulli", new BinomialDistribution(1, 0.3), new double[] {0, 1}, 0.3),
        of("bernoulli_logit", new BinomialDistribution(1, 0.2), new double[] {0, 1}, log(0.25)),
        of("binomial", new BinomialDistribution(30, 0.1), COUNTS, 30, 0.1),
        of("binomial_logit", new BinomialDistribution(300, 0.2), MANY, 300, log(0.25)),
        of(
            "beta_binomial",
            y -> -log(31) - logBeta(y + 1, 31 - y) + logBeta(y + 2, 45 - y) - logBeta(2, 15),
            COUNTS,
            30,
            2.0,
            15.0),
        of("hypergeometric", new HypergeometricDistribution(100, 40, 30), COUNTS, 30, 40, 60),
        of("discrete_range", y -> -log(34), COUNTS, -3, 30),
        of("poisson", new PoissonDistribution(2.5), COUNTS, 2.5),
        of("poisson_log", new PoissonDistribution(90), MANY, log(90)),
        of("neg_binomial", new PascalDistribution(3, 0.2), MANY, 3.0, 0.25),
        of("neg_binomial_2", new PascalDistribution(3, 0.2), MANY, 12.0, 3.0),
        of("neg_binomial_2_log", new PascalDistribution(60, 0.6), MANY, log(40), 60.0),
        of(
            "beta_neg_binomial",
            y ->
                logGamma(y + 4)
                    - logGamma(y + 1)
                    - logGamma(4)
                    + logBeta(16, y + 5)
                    - logBeta(12, 5),
            COUNTS,
            4.0,
            12.0,
            5.0),
        of("yule_simon", y -> log(9) + logBeta(y, 10), new double[] {1, 2, 20}, 9.0));
  }

  @Test
  void coversEveryFamily() {
    assertThat(cases().stream().map(Case::family)).containsAll(LIBRARY.table().univariates());
  }

  @ParameterizedTest
  @MethodSource("cases")
  void matchesItsReference(Case c) {
    for (double y : c.points()) {
      assertClose(
          "density at " + y, c.at(c.density(), y), c.reference().applyAsDouble(y), 1e-11, 1);
      if (c.family().tails() != null) {
        assertClose("lcdf at " + y, c.at("_lcdf", y), logMass(c, c.edge(false), y), 2e-6, 1);
        assertClose(
            "lccdf at " + y,
            c.at("_lccdf", y),
            logMass(c, c.discrete() ? y + 1 : y, c.edge(true)),
            2e-6,
            1);
        assertClose(
            "cdf at " + y, c.at("_cdf", y), -StrictMath.expm1(c.at("_lccdf", y)), 1e-9, 1e-6);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void hasGradientsInTheTails(Case c) {
    for (double y : c.points()) {
      List<Value> given = c.arguments(y);
      Node point = Node.concat(given.stream().map(Value::node).toList());
      Node input = Node.input(point.size());
      List<Value> varying = new ArrayList<>();
      for (Value x : given) {
        // Steps are relative, to stay clear of the edges.
        Node factor = input.element(varying.size()).times(0.01).plus(1);
        varying.add(x.type().isIntegral() ? x : x.with(x.node().times(factor)));
      }
      List<Node> results = new ArrayList<>();
      for (String suffix : List.of(c.density(), "_lcdf", "_lccdf")) {
        if (LIBRARY.names().contains(c.name() + suffix) && Double.isFinite(c.at(suffix, y))) {
          results.add(Calls.call(c.name() + suffix, varying.toArray()).node());
        }
      }
      assertThat(Node.concat(results).jumps()).isEqualTo(c.name().matches("uniform|pareto"));
      Calls.assertGradient(
          c + " at " + y, input, Node.concat(results), new double[point.size()], 1e-5);
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void sumsOverAVector(Case c) {
    double[] points = c.points().stream().mapToDouble(y -> y).toArray();
    List<Value> arguments = new ArrayList<>(c.arguments(0));
    arguments.set(0, c.discrete() ? Calls.ints(points) : Calls.vector(points));
    double expected = Arrays.stream(points).map(c.reference()).sum();
    for (int i = 0; i < arguments.size(); i++) {
      Value x = arguments.get(i);
      if (x.type().isScalar()) {
        arguments.set(
            i, Value.of(x.type().array(), x.node().broadcast(points.length), points.length));
      }
      assertClose(
          "sum", Calls.number(c.name() + c.density(), arguments.toArray()), expected, 1e-11, 1);
    }
  }

  /** By the inequality of Dvoretzky, Kiefer and Wolfowitz, each case fails by chance 1 in 1e6. */
  @ParameterizedTest
  @MethodSource("cases")
  void drawsFollowTheDensity(Case c) {
    int n = 20_000;
    double[] draws = Calls.draws(n, c.name() + "_rng", c.parameters().toArray())[0];
    Arrays.sort(draws);
    for (int decile = 1; decile < 10; decile += 2) {
      double y = draws[decile * n / 10];
      double share = Arrays.stream(draws).filter(x -> x <= y).count() / (double) n;
      assertClose(
          "share below " + y,
          share,
          exp(logMass(c, c.edge(false), y)),
          Math.sqrt(log(2e6) / 2 / n),
          1);
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void truncationDividesByTheMassKept(Case c) {
    double from = c.points().get(c.points().size() - 2);
    double to = c.points().get(c.points().size() - 1);
    Optional<Value> lower = Optional.of(c.arguments(from).get(0));
    Optional<Value> upper = Optional.of(c.arguments(to).get(0));
    if (c.family().tails() != null) {
      assertClose("both", truncation(c, to, lower, upper), -logMass(c, from, to), 2e-6, 1);
      assertClose(
          "lower",
          truncation(c, to, lower, Optional.empty()),
          -logMass(c, from, c.edge(true)),
          2e-6,
          1);
      assertClose(
          "upper",
          truncation(c, to, Optional.empty(), upper),
          -logMass(c, c.edge(false), to),
          2e-6,
          1);
    }
  }

  @Test
  void keepsItsDigitsWhereProbabilitiesUnderflow() {
    // From R's pnorm, pt, pgamma, pbeta, ppois and dnbinom, in logs.
    assertClose("tail", Calls.number("normal_lcdf", -200.0, 0.0, 1.0), -20006.2172808982, 1e-10, 0);
    assertClose(
        "tail", Calls.number("normal_lcdf", 30.0, 0.0, 1.0), -4.90671392714819e-198, 1e-10, 0);
    assertClose(
        "tail", Calls.number("student_t_lccdf", 1e30, 30.0, 0.0, 1.0), -2023.93649198592, 1e-10, 0);
    assertClose(
        "tail", Calls.number("student_t_lcdf", -3.0, 1e6, 0.0, 1.0), -6.60770159841231, 1e-10, 0);
    assertClose("tail", Calls.number("gamma_lccdf", 5000.0, 3.0, 1.0), -4983.65836079774, 1e-10, 0);
    assertClose("tail", Calls.number("gamma_lcdf", 1e-200, 3.0, 1.0), -1383.34281526566, 1e-10, 0);
    assertClose("tail", Calls.number("beta_lcdf", 0.01, 900.0, 50.0), -3955.05666318877, 1e-10, 0);
    assertClose("tail", Calls.number("poisson_lcdf", 10, 5000.0), -4929.93047905769, 1e-10, 0);
    assertClose(
        "tail", Calls.number("neg_binomial_2_lpmf", 4, 3.0, 1e12), -1.78360467568151, 1e-10, 0);
  }

  @Test
  void allowsTheEdgesThatHaveMass() {
    assertThat(Calls.number("binomial_lpmf", 0, 5, 0.0)).isZero();
    assertThat(Calls.number("binomial_lpmf", Calls.ints(5, 5), 5, 1.0)).isZero();
    assertThat(Calls.number("poisson_lpmf", 0, 0.0)).isZero();
    assertThat(Calls.number("poisson_log_lpmf", 0, -INFINITY)).isZero();
    assertThat(Calls.number("gamma_lpdf", 0.0, 1.0, 1.0)).isZero();
    assertThat(Calls.number("lognormal_lpdf", 0.0, 1.0, 1.0)).isEqualTo(-INFINITY);
    assertThat(Calls.number("uniform_lpdf", 3.0, 0.0, 1.0)).isEqualTo(-INFINITY);
    assertThat(Calls.number("normal_lpdf", Calls.vector(), 0.0, 1.0)).isZero();
    Value none = Value.of(Type.INT.array(), Node.constant(), 0);
    assertThat(Calls.number("poisson_lcdf", none, 1.0)).isZero();
  }

  @Test
  void hasGradientsWhereFormulasMeet() {
    Calls.assertGradient(
        "shape 1", x -> Calls.call("gamma_lpdf", 2.0, Value.real(x), 1.0).node(), 1);
    for (String name : List.of("cauchy_lcdf", "double_exponential_lccdf", "normal_lcdf")) {
      Calls.assertGradient(name, x -> Calls.call(name, 0.0, Value.real(x), 1.0).node(), 0);
    }
    Calls.assertGradient(
        "t", x -> Calls.call("student_t_lccdf", 0.0, 3.0, Value.real(x), 1.0).node(), 0);
    Calls.assertGradient(
        "edge", x -> Calls.call("lognormal_lccdf", 0.0, Value.real(x), 1.0).node(), 0);
  }

  private static double truncation(Case c, double y, Optional<Value> lower, Optional<Value> upper) {
    return LIBRARY
        .truncation(Calls.site(new Graph()), c.name(), c.arguments(y), lower, upper)
        .node()
        .value();
  }

  /** The log of the reference's mass between two points, both included. */
  private static double logMass(Case c, double from, double to) {
    if (c.discrete()) {
      return logSum(
          DoubleStream.iterate(from, y -> y <= Math.min(to, 1500), y -> y + 1).map(c.reference()));
    }
    double kink =
        c.name().endsWith("double_exponential") ? c.parameters().get(0).doubleValue() : 0.4;
    if (from < kink && kink < to) {
      return logSum(DoubleStream.of(logMass(c, from, kink), logMass(c, kink, to)));
    }
    // The trapezoid rule in u, the log of the distance from a finite end, or its logit.
    double step = 0.05;
    return logSum(
        DoubleStream.iterate(-45, u -> u < (Double.isFinite(to - from) ? 30 : 22), u -> u + step)
            .map(
                u -> {
                  boolean finite = Double.isFinite(to - from);
                  double distance = finite ? (to - from) / (1 + exp(-u)) : exp(u);
                  double y = from > -INFINITY ? from + distance : to - distance;
                  return c.reference().applyAsDouble(y)
                      + log(step * distance)
                      - (finite ? log1p(exp(u)) : 0);
                }));
  }

  private static double logSum(DoubleStream logs) {
    double[] finite = logs.filter(Double::isFinite).toArray();
    double largest = Arrays.stream(finite).max().orElse(-INFINITY);
    return largest + log(Arrays.stream(finite).map(x -> exp(x - largest)).sum());
  }

  private static double inverseGamma(double y, double shape, double scale) {
    return shape * log(scale) - logGamma(shape) - (shape + 1) * log(y) - scale / y;
  }

  private static Case of(
      String name, AbstractRealDistribution reference, double[] points, Number... parameters) {
    return of(name, reference::logDensity, points, parameters);
  }

  private static Case of(
      String name, AbstractIntegerDistribution reference, double[] points, Number... parameters) {
    return of(name, y -> reference.logProbability((int) y), points, parameters);
  }

  private static Case of(
      String name, DoubleUnaryOperator reference, double[] points, Number... parameters) {
    return new Case(name, List.of(parameters), reference, Arrays.stream(points).boxed().toList());
  }
}
