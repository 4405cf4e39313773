package dev.lowvar.library;

import static dev.lowvar.library.Calls.assertClose;
import static dev.lowvar.library.Calls.evaluate;

import dev.lowvar.graph.Gradient;
import dev.lowvar.graph.Node;
import java.util.function.BinaryOperator;
import org.junit.jupiter.api.Test;

/** The forms that run on vector kernels agree with the scalar functions that they replace. */
class VectorFormsTest {
  private static final double[] SHAPES = {1e-200, 1e-8, 0.3, 1, 2, 7.9, 50, 1e7, 1e15, 1e40};

  @Test
  void gammaFunctions() {
    compare((x, n) -> Stirling.logGamma(x), (x, n) -> Special.LOG_GAMMA.of(x), SHAPES, 1);
    compare(Stirling::logRising, Special.LOG_RISING::of, SHAPES, 0, 0.5, 3, 400);
    compare(Stirling::logBeta, Special.LOG_BETA::of, SHAPES, 0.3, 1, 50, 1e7);
  }

  @Test
  void powers() {
    BinaryOperator<Node> power = (x, a) -> Maths.power(Nodes.vector(x), Nodes.vector(a));
    compare(power, Node::pow, SHAPES, -0.3, 0, 1, 2.5);
    Node input = Node.input(2);
    Node result = power.apply(input.element(0), input.element(1));
    for (double x : new double[] {-2, 0, Calls.INFINITY}) {
      for (double a : new double[] {-2, 0, 0.5, 3}) {
        assertClose(x + "^" + a, evaluate(input, result, x, a)[0], StrictMath.pow(x, a), 1e-15, 0);
      }
    }
  }

  private static void compare(
      BinaryOperator<Node> vector, BinaryOperator<Node> scalar, double[] first, double... seconds) {
    int n = first.length;
    Node input = Node.input(2 * n);
    for (double second : seconds) {
      double[] point =
          Node.concat(Node.constant(first), Node.constant(second).broadcast(n)).values();
      assertClose(
          "with " + second, results(vector, input, point), results(scalar, input, point), 1e-12);
    }
  }

  /** The values, then the derivatives in the logs of the arguments. */
  private static double[] results(BinaryOperator<Node> function, Node input, double[] point) {
    int n = point.length / 2;
    Node values = function.apply(input.slice(0, n), input.slice(n, n));
    return evaluate(
        input, Node.concat(values, Gradient.of(values.sum(), input).times(input)), point);
  }
}
