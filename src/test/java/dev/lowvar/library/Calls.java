package dev.lowvar.library;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lowvar.graph.Executor;
import dev.lowvar.graph.Gradient;
import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Node;
import dev.lowvar.graph.Program;
import dev.lowvar.language.Type;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;

/** Literals, and ways to call the library and check what it builds. */
final class Calls {
  static final Library LIBRARY = Library.STANDARD;
  static final double INFINITY = Double.POSITIVE_INFINITY;

  private Calls() {}

  static Value real(double x) {
    return Value.real(Node.constant(x));
  }

  static Value vector(double... x) {
    return Value.of(Type.VECTOR, Node.constant(x), x.length);
  }

  static Value row(double... x) {
    return Value.of(Type.ROW_VECTOR, Node.constant(x), x.length);
  }

  static Value reals(double... x) {
    return Value.of(Type.REAL.array(), Node.constant(x), x.length);
  }

  static Value ints(double... x) {
    return Value.of(Type.INT.array(), Node.constant(x), x.length);
  }

  static Value matrix(int rows, double... x) {
    return Value.of(Type.MATRIX, Node.constant(x), rows, x.length / rows);
  }

  static Value vectors(int count, double... x) {
    return Value.of(Type.VECTOR.array(), Node.constant(x), count, x.length / count);
  }

  static CallSite site(Graph graph) {
    return new CallSite(graph, "here");
  }

  /** Each argument is a value, an Integer or a Double. */
  static Value call(Graph graph, String name, Object... arguments) {
    return LIBRARY.call(site(graph), name, values(arguments));
  }

  static Value call(String name, Object... arguments) {
    return call(new Graph(), name, arguments);
  }

  static double number(String name, Object... arguments) {
    return call(name, arguments).node().value();
  }

  static List<Value> values(Object... arguments) {
    return Arrays.stream(arguments)
        .map(
            x ->
                x instanceof Integer n
                    ? Value.integer(n)
                    : x instanceof Double y ? real(y) : (Value) x)
        .toList();
  }

  static double[] evaluate(Node input, Node output, double... point) {
    return Program.compile(input, output).evaluate(point, 1, () -> {});
  }

  /** Draws of a random call, a row for each element. */
  static double[][] draws(int count, String name, Object... arguments) {
    Node result = call(name, arguments).node();
    double[][] draws = new double[result.size()][count];
    long[] seeds = LongStream.range(0, count).toArray();
    Program.compile(Node.input(0), result)
        .executor(() -> {})
        .run(new double[0][], seeds, draws, count);
    return draws;
  }

  /** Equal within a share of the expected value, or of {@code floor} if that is larger. */
  static void assertClose(String what, double actual, double expected, double share, double floor) {
    if (Double.compare(actual + 0.0, expected + 0.0) != 0) {
      double error = Math.abs(actual - expected) / Math.max(Math.abs(expected), floor);
      assertThat(error <= share).as("%s is %s, not %s", what, actual, expected).isTrue();
    }
  }

  static void assertClose(String what, double[] actual, double[] expected, double share) {
    assertThat(actual).as(what).hasSameSizeAs(expected);
    for (int i = 0; i < actual.length; i++) {
      assertClose(what + " [" + i + "]", actual[i], expected[i], share, 1);
    }
  }

  static void assertGradient(String what, UnaryOperator<Node> function, double... point) {
    Node input = Node.input(point.length);
    assertGradient(what, input, function.apply(input), point, 2e-6);
  }

  /** Compares the gradient of an uneven sum of the outputs with central differences. */
  static void assertGradient(String what, Node input, Node output, double[] point, double share) {
    Node total = output.times(Node.range(output.size()).times(0.37).plus(1)).sum();
    double[] differences = jacobian(input, total, point)[0];
    assertClose(
        "gradient of " + what,
        evaluate(input, Gradient.of(total, input), point),
        differences,
        share);
  }

  /** By central differences, a row for each output. */
  static double[][] jacobian(Node input, Node output, double[] point) {
    int n = point.length;
    double step = 2e-6;
    double[][] points = new double[n][2 * n];
    for (int j = 0; j < n; j++) {
      Arrays.fill(points[j], point[j]);
      points[j][j] += step;
      points[j][n + j] -= step;
    }
    double[][] results = new double[output.size()][2 * n];
    Executor executor = Program.compile(input, output).executor(() -> {});
    executor.run(points, results, 2 * n);
    double[][] jacobian = new double[output.size()][n];
    for (int i = 0; i < jacobian.length; i++) {
      for (int j = 0; j < n; j++) {
        jacobian[i][j] = (results[i][j] - results[i][n + j]) / (2 * step);
      }
    }
    return jacobian;
  }
}
