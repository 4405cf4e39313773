package dev.lowvar.library;

import static dev.lowvar.library.Maths.complement;
import static dev.lowvar.library.Maths.inverse;

import dev.lowvar.graph.Node;
import org.apache.commons.math3.util.FastMath;

/** Circular and hyperbolic functions. FastMath is plain Java, so its bits never vary. */
final class Trigonometry {
  static final Primitive SIN = Primitive.unary(FastMath::sin, (x, y) -> Trigonometry.COS.of(x));
  static final Primitive COS = Primitive.unary(FastMath::cos, (x, y) -> SIN.of(x).negate());
  static final Primitive ATAN2 =
      Primitive.binary(
          StrictMath::atan2,
          (x, y) -> x.get(1).divide(squaredLength(x.get(0), x.get(1))),
          (x, y) -> x.get(0).divide(squaredLength(x.get(0), x.get(1))).negate());
  static final Primitive HYPOT =
      Primitive.binary(
          StrictMath::hypot, (x, y) -> x.get(0).divide(y), (x, y) -> x.get(1).divide(y));
  static final Primitive ASINH =
      Primitive.unary(Trigonometry::asinh, (x, y) -> inverse(HYPOT.of(x, Node.ONE)));
  private static final Primitive SINH =
      Primitive.unary(StrictMath::sinh, (x, y) -> Trigonometry.COSH.of(x));
  private static final Primitive COSH = Primitive.unary(StrictMath::cosh, (x, y) -> SINH.of(x));

  private Trigonometry() {}

  static void register(Table table) {
    table.unary("sin", SIN::of);
    table.unary("cos", COS::of);
    table.unary("tan", Primitive.unary(StrictMath::tan, (x, y) -> y.square().plus(1))::of);
    table.unary("asin", Primitive.unary(StrictMath::asin, (x, y) -> arcSlope(x))::of);
    table.unary("acos", Primitive.unary(StrictMath::acos, (x, y) -> arcSlope(x).negate())::of);
    table.unary("atan", x -> ATAN2.of(x, Node.ONE));
    // The angle jumps where y changes sign on the left half-plane.
    table.binary("atan2", "y", "x", ATAN2.jumping()::of);
    table.binary("hypot", "x", "y", HYPOT::of);
    table.unary("sinh", SINH::of);
    table.unary("cosh", COSH::of);
    table.unary("tanh", Maths::tanh);
    table.unary("asinh", ASINH::of);
    table.unary("acosh", x -> x.minus(1).plus(x.minus(1).sqrt().times(x.plus(1).sqrt())).log1p());
    table.unary("atanh", Maths::atanh);
  }

  private static Node arcSlope(Node x) {
    return inverse(complement(x.square()).sqrt());
  }

  private static Node squaredLength(Node x, Node y) {
    return x.square().plus(y.square());
  }

  private static double asinh(double x) {
    double a = Math.abs(x);
    double magnitude =
        a > 1e8
            ? StrictMath.log(a) + StrictMath.log(2)
            : StrictMath.log1p(a + a * a / (1 + Math.sqrt(1 + a * a)));
    return Math.copySign(magnitude, x);
  }
}
