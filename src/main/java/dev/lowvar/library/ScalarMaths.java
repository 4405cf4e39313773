package dev.lowvar.library;

import static dev.lowvar.library.Maths.inverse;
import static dev.lowvar.library.Maths.log1m;
import static dev.lowvar.library.Maths.log1mExp;
import static dev.lowvar.library.Maths.logInvLogit;
import static dev.lowvar.library.Maths.piecewise;

import dev.lowvar.graph.Node;
import dev.lowvar.language.Type;
import dev.lowvar.numeric.special.Logs;

/** Constants, and functions of one number that also apply to each element of a container. */
final class ScalarMaths {
  private ScalarMaths() {}

  static void register(Table table) {
    registerConstants(table);
    registerSteps(table);
    registerPowers(table);
    registerLogScale(table);
    Trigonometry.register(table);
    SpecialFunctions.register(table);
  }

  private static void registerConstants(Table table) {
    constant(table, "pi", Math.PI);
    constant(table, "e", Math.E);
    constant(table, "sqrt2", Math.sqrt(2));
    constant(table, "log2", Logs.LOG_TWO);
    constant(table, "log10", StrictMath.log(10));
    constant(table, "not_a_number", Double.NaN);
    constant(table, "positive_infinity", Double.POSITIVE_INFINITY);
    constant(table, "negative_infinity", Double.NEGATIVE_INFINITY);
    constant(table, "machine_precision", Math.ulp(1.0));
  }

  private static void registerSteps(Table table) {
    table.add("T abs(T x)", c -> c.like(0, c.node(0).abs()));
    table.unary("fabs", Node::abs);
    table.unary("floor", Node::floor);
    table.unary("ceil", Maths::ceil);
    table.unary("trunc", Maths::trunc);
    table.unary("round", x -> Maths.trunc(x.plus(halfAwayFromZero(x))));
    table.scalar("real step(real x)", c -> c.node(0).less(Node.ZERO).not());
    table.scalar("int int_step(real x)", c -> c.node(0).greater(Node.ZERO));
    table.scalar("int is_nan(real x)", c -> isNan(c.node(0)));
    table.scalar("int is_inf(real x)", c -> c.node(0).abs().equalTo(Nodes.INFINITY));
    table.add(
        Signature.returning(
            "ints to_int(real/array[] real/array[,] real x)",
            types -> new Type(Type.Base.INT, types.get(0).depth())),
        c -> {
          c.subject(0).between(Node.constant(Integer.MIN_VALUE), Node.constant(Integer.MAX_VALUE));
          return c.like(0, Maths.trunc(c.node(0)));
        });
    table.scalar(
        "real if_else(int condition, real x, real y)", c -> c.node(0).select(c.node(1), c.node(2)));
    table.binary("fmin", "x", "y", (x, y) -> ignoringNan(x, y, x.min(y)));
    table.binary("fmax", "x", "y", (x, y) -> ignoringNan(x, y, x.max(y)));
    table.binary("fdim", "x", "y", (x, y) -> x.minus(y).max(Node.ZERO));
    Primitive fmod =
        Primitive.binary(
            (x, y) -> x % y,
            (x, y) -> Node.ONE,
            (x, y) -> Maths.trunc(x.get(0).divide(x.get(1))).negate());
    table.binary("fmod", "x", "y", fmod.jumping()::of);
  }

  private static void registerPowers(Table table) {
    table.unary("sqrt", Node::sqrt);
    table.unary(
        "cbrt", Primitive.unary(StrictMath::cbrt, (x, y) -> inverse(y.square().times(3)))::of);
    table.unary("square", Node::square);
    table.unary("inv", Maths::inverse);
    table.unary("inv_sqrt", x -> inverse(x.sqrt()));
    table.unary("inv_square", x -> inverse(x.square()));
    table.unary("exp", Node::exp);
    table.unary("exp2", x -> Node.constant(2).pow(x));
    table.unary("expm1", Node::expm1);
    table.unary("log", Node::log);
    table.unary("log1p", Node::log1p);
    table.unary("log1m", Maths::log1m);
    // These two are exact at whole powers, where programs take their floor.
    table.unary("log2", Primitive.unary(ScalarMaths::log2, (x, y) -> logSlope(x, 2))::of);
    table.unary("log10", Primitive.unary(StrictMath::log10, (x, y) -> logSlope(x, 10))::of);
    table.elementwise("R pow(any x, any y)", c -> Maths.power(c.value(0), c.value(1)));
    table.binary("ldexp", "x", "n", (x, n) -> x.times(Node.constant(2).pow(n)));
    table.elementwise(
        "R fma(any x, any y, any z)", c -> c.node(0).times(c.node(1)).plus(c.node(2)));
  }

  private static void registerLogScale(Table table) {
    table.unary("logit", Maths::logit);
    table.unary("inv_logit", Node::invLogit);
    table.unary("inv_cloglog", x -> x.exp().negate().expm1().negate());
    table.unary("log_inv_logit", Maths::logInvLogit);
    table.unary("log1m_inv_logit", x -> x.log1pExp().negate());
    table.unary("log1p_exp", Node::log1pExp);
    table.unary("log1m_exp", Maths::log1mExp);
    table.binary("log_sum_exp", "x", "y", Node::logSumExp);
    table.binary("log_diff_exp", "x", "y", Maths::logDiffExp);
    table.binary(
        "log_inv_logit_diff",
        "x",
        "y",
        (x, y) -> logInvLogit(x).minus(y.log1pExp()).plus(log1mExp(y.minus(x))));
    table.binary("lmultiply", "x", "y", (x, y) -> Maths.weigh(x, y.log()));
    table.alias("multiply_log", "lmultiply");
    table.binary("binary_log_loss", "y", "y_hat", (y, p) -> y.select(p.log(), log1m(p)).negate());
    table.scalar(
        "real log_mix(real theta, real lp1, real lp2)",
        c -> {
          Node theta = c.in(0, Domain.PROBABILITY);
          return theta.log().plus(c.node(1)).logSumExp(log1m(theta).plus(c.node(2)));
        });
    table.scalar(
        "real log_mix(sequence theta, sequence/vectors lp)",
        c -> {
          int k = c.value(0).size();
          c.match(k > 0 && c.value(1).width() == k, 0, 1);
          int n = c.value(1).size() / k;
          return Nodes.asRows(c.in(0, Domain.PROBABILITY).log(), n)
              .plus(c.node(1))
              .logSumExps(n)
              .sum();
        });
  }

  private static void constant(Table table, String name, double value) {
    table.scalar("real " + name + "()", c -> Node.constant(value));
  }

  /** Just under one half, so that the number just under it does not round up. */
  private static Node halfAwayFromZero(Node x) {
    double half = Math.nextDown(0.5);
    return x.less(Node.ZERO).select(Node.constant(-half), Node.constant(half));
  }

  private static Node isNan(Node x) {
    return x.equalTo(x).not();
  }

  private static Node ignoringNan(Node x, Node y, Node otherwise) {
    return piecewise(x.equalTo(x), piecewise(y.equalTo(y), otherwise, x), y);
  }

  private static Node logSlope(Node x, double base) {
    return inverse(x.times(StrictMath.log(base)));
  }

  private static double log2(double x) {
    int exponent = Math.getExponent(x);
    return Double.isFinite(x) && x == Math.scalb(1.0, exponent)
        ? exponent
        : StrictMath.log(x) / Logs.LOG_TWO;
  }
}
