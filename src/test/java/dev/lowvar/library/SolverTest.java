package dev.lowvar.library;

import static dev.lowvar.library.Calls.INFINITY;
import static dev.lowvar.library.Calls.LIBRARY;
import static dev.lowvar.library.Calls.assertClose;
import static dev.lowvar.library.Calls.evaluate;
import static dev.lowvar.library.Calls.ints;
import static dev.lowvar.library.Calls.reals;
import static dev.lowvar.library.Calls.vector;
import static java.lang.StrictMath.exp;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lowvar.graph.Gradient;
import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Node;
import dev.lowvar.graph.Program;
import dev.lowvar.graph.Violation;
import dev.lowvar.target.Batch;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The functions that take a user's function. */
class SolverTest {
  /** y' = -k t y, which is y0 exp(-k (t^2 - t0^2) / 2). */
  private static final Callback FADING =
      (graph, x) ->
          x.get(1).with(x.get(1).node().times(x.get(0).node()).times(x.get(2).node()).negate());

  private static final Callback PREDATION =
      (graph, x) -> {
        Node y = x.get(1).node();
        Node k = x.get(2).node();
        Node prey = k.element(0).minus(k.element(1).times(y.element(1)));
        return x.get(1)
            .with(Node.concat(prey, k.element(3).times(y.element(0)).minus(k.element(2))).times(y));
      };

  private static final Callback ROBERTSON =
      (graph, x) -> {
        Node y = x.get(1).node();
        Node rates = x.get(2).node().times(Node.constant(0.04, 1e4, 3e7));
        Node first =
            rates
                .element(1)
                .times(y.element(1))
                .times(y.element(2))
                .minus(rates.element(0).times(y.element(0)));
        Node third = rates.element(2).times(y.element(1).square());
        return x.get(1).with(Node.concat(first, first.plus(third).negate(), third));
      };

  private final Graph graph = new Graph();

  @ParameterizedTest
  @ValueSource(strings = {"ode_rk45", "ode_ckrk", "ode_adams", "ode_bdf"})
  void matchesAClosedFormInValueAndEveryDerivative(String name) {
    Node x = Node.input(6);
    double[] point = {2, 0.3, 0.5, 1.5, 3, 0.8};
    Node times = x.slice(2, 3);
    Node solved =
        call(
            name,
            FADING,
            Nodes.vector(x.element(0)),
            Value.real(x.element(1)),
            reals(0, 0, 0).with(times),
            Value.real(x.element(5)));
    Node exact =
        times
            .square()
            .minus(x.element(1).square())
            .times(x.element(5))
            .times(-0.5)
            .exp()
            .times(x.element(0));
    assertThat(solved.jumps()).isFalse();
    assertClose(
        name,
        withGradient(x, solved, point),
        withGradient(x, exact, point),
        name.matches(".*(rk45|ckrk)") ? 2e-5 : 1e-8);
  }

  @Test
  void reportsTheStartAndRepeatedTimes() {
    Node x = Node.input(2);
    Node solved =
        call(
            "ode_adams",
            FADING,
            Nodes.vector(x.element(0)),
            0.0,
            reals(0, 1, 1),
            Value.real(x.element(1)));
    Node exact = Node.constant(0, -0.5, -0.5).times(x.element(1)).exp().times(x.element(0));
    assertClose("y", withGradient(x, solved, 2, 3), withGradient(x, exact, 2, 3), 1e-8);
  }

  /** The values at t = 40 are those of the test set of Hairer and Wanner. */
  @Test
  void solvesAStiffSystemInFewSteps() {
    Node k = Node.input(3);
    Node solved =
        call(
            "ode_bdf_tol",
            ROBERTSON,
            vector(1, 0, 0),
            0.0,
            reals(40),
            1e-9,
            1e-13,
            400,
            Nodes.vector(k));
    Node scaled = solved.times(Node.constant(1, 1e5, 1));
    assertClose(
        "y",
        evaluate(k, scaled, 1, 1, 1),
        new double[] {0.7158270687, 0.9185534765, 0.2841637457},
        1e-7);
    Calls.assertGradient("y", k, scaled, new double[] {1, 1, 1}, 1e-5);
  }

  @Test
  void solvesALargeStiffSystem() {
    Node k = Node.input(1);
    Node rates = Nodes.constants(30, i -> exp(i / 3.0 - 1)).times(k);
    Value ones = Nodes.vector(Node.ONE.broadcast(30));
    Node solved =
        call("ode_bdf_tol", FADING, ones, 0.0, reals(1), 1e-7, 1e-7, 200, Nodes.vector(rates));
    assertClose("y", withGradient(k, solved, 1), withGradient(k, rates.times(-0.5).exp(), 1), 1e-5);
  }

  @Test
  void explainsAFailure() {
    Node k = Node.input(3);
    call(
        "ode_rk45_tol",
        ROBERTSON,
        vector(1, 0, 0),
        0.0,
        reals(40),
        1e-6,
        1e-6,
        400,
        Nodes.vector(k));
    Violation failure =
        graph
            .takeRequirements()
            .firstViolation(k, new double[] {1, 1, 1}, 0, () -> {})
            .orElseThrow();
    assertThat(((Rule) failure.tag()).explain(failure)).contains("within 400 steps", "use ode_bdf");
  }

  @Test
  void aPointDoesNotDependOnItsNeighbours() {
    Node k = Node.input(4);
    Node solved =
        call(
            "integrate_ode_rk45",
            PREDATION,
            reals(30, 4),
            0.0,
            reals(1, 5, 20),
            reals(0, 0, 0, 0).with(k.exp()),
            reals(),
            ints(),
            1e-5,
            1e-3,
            500.0);
    Program program = Program.compile(k, Node.concat(solved, Gradient.of(solved.sum(), k)));
    Batch batch = new Batch(4, 10, 23);
    Random random = new Random(5);
    for (int p = 0; p < 23; p++) {
      batch.setPoint(
          p,
          p == 7
              ? new double[] {Double.NaN, 0, 0, 0}
              : p == 9 ? new double[] {30, 0, 0, 0} : random.doubles(4, -3, 0).toArray());
    }
    program.executor(() -> {}).run(batch.position, batch.quantities, 23);
    for (int p = 0; p < 23; p++) {
      double[] alone = program.evaluate(Batch.column(batch.position, p), 0, () -> {});
      assertThat(Batch.column(batch.quantities, p)).containsExactly(alone);
      assertThat(Double.isNaN(alone[0])).isEqualTo(p == 7 || p == 9);
    }
    Calls.assertGradient(
        "a loose solution", k, solved, new double[] {-0.6, -3.6, -0.2, -3.7}, 1e-6);
  }

  @Test
  void keepsItsGradientWhenStepsOutgrowTheTrail() {
    int n = 400;
    Node k = Node.input(1);
    Callback relaxing =
        (inner, x) -> x.get(1).with(x.get(2).node().minus(x.get(1).node()).times(3000));
    Node mean =
        call(
                "ode_rk45",
                relaxing,
                Nodes.vector(Node.ZERO.broadcast(n)),
                0.0,
                reals(3),
                Value.real(k))
            .sum()
            .divide(n);
    double[][] output = new double[1][4];
    Program.compile(k, Gradient.of(mean.square(), k))
        .executor(() -> {})
        .run(new double[][] {{1, 2, 3, 4}}, output, 4);
    assertClose("gradient", output[0], new double[] {2, 4, 6, 8}, 1e-4);
  }

  @Test
  void solvesInsideALoop() {
    Node k = Node.input(1);
    Node solved =
        graph.map(
            3,
            i ->
                call(
                    "ode_adams",
                    FADING,
                    vector(1),
                    0.0,
                    reals(0).with(i.plus(1)),
                    Value.real(k.times(i))));
    assertClose(
        "y",
        withGradient(k, solved, 0.3),
        withGradient(k, Node.constant(0, -2, -9).times(k).exp(), 0.3),
        1e-8);
  }

  @Test
  void marksOnlySwitchesThatParametersMove() {
    Node k = Node.input(1);
    Callback dose =
        (inner, x) -> x.get(1).with(x.get(0).node().less(x.get(2).node()).times(x.get(3).node()));
    assertThat(call("ode_rk45", dose, vector(0), 0.0, reals(2), 1.0, Value.real(k)).jumps())
        .isFalse();
    assertThat(call("ode_rk45", dose, vector(0), 0.0, reals(2), Value.real(k), 1.0).jumps())
        .isTrue();
  }

  @Test
  void findsARootAndItsGradient() {
    Node k = Node.input(2);
    Callback system =
        (inner, x) -> {
          Node y = x.get(0).node();
          return x.get(0)
              .with(Node.concat(y.element(0).exp(), y.products(1)).minus(x.get(1).node()));
        };
    Node exact = Node.concat(k.element(0).log(), k.element(1).divide(k.element(0).log()));
    for (Node root :
        new Node[] {
          call("solve_newton", system, vector(1, 1), Nodes.vector(k)),
          call(
              "algebra_solver",
              system,
              vector(1, 1),
              Nodes.vector(k),
              reals(),
              ints(),
              1e-10,
              1e-6,
              1e3)
        }) {
      assertClose("root", withGradient(k, root, 500, 3), withGradient(k, exact, 500, 3), 1e-12);
      assertThat(evaluate(k, root, -1, 3)[0]).isNaN();
    }
  }

  @Test
  void integratesOverEveryKindOfRange() {
    Node k = Node.input(1);
    Node half = k.times(4 / Math.PI).sqrt();
    UnaryOperator<Node> bell = x -> x.square().times(k).negate().exp();
    assertClose(
        "line",
        withGradient(k, integral(bell, -INFINITY, INFINITY).times(half), 2),
        new double[] {2, 0},
        1e-10);
    assertClose(
        "above",
        withGradient(k, integral(bell, 0.0, INFINITY).times(half), 2),
        new double[] {1, 0},
        1e-10);
    assertClose(
        "below",
        withGradient(k, integral(bell, -INFINITY, 0.0).times(half), 2),
        new double[] {1, 0},
        1e-10);
    assertClose(
        "pole",
        withGradient(k, integral(x -> Maths.inverse(x.sqrt()), 0.0, Value.real(k)), 4),
        new double[] {4, 0.5},
        1e-10);
    assertThat(evaluate(k, graph.takeRequirements().hold(), 2)).containsExactly(1);
    assertThatThrownBy(() -> integral(Maths::inverse, 0.0, 1.0))
        .isInstanceOf(Violation.Certain.class);
  }

  @Test
  void sumsAndMaps() {
    Callback partial =
        (inner, x) ->
            Value.real(
                x.get(0)
                    .node()
                    .sum()
                    .times(x.get(3).node())
                    .plus(x.get(2).node().minus(x.get(1).node())));
    assertThat(call("reduce_sum", partial, ints(1, 2, 3), 1, 10.0).values()).containsExactly(62);
    Callback job =
        (inner, x) -> x.get(1).with(x.get(1).node().times(x.get(0).node()).plus(x.get(3).node()));
    Value data = Value.of(ints().type().array(), Node.constant(100, 200), 2, 1);
    assertThat(call("map_rect", job, vector(2), Calls.vectors(2, 1, 2, 3, 4), data, data).values())
        .containsExactly(102, 104, 206, 208);
  }

  private Node integral(UnaryOperator<Node> f, Object a, Object b) {
    return call(
        "integrate_1d",
        (inner, x) -> Value.real(f.apply(x.get(0).node())),
        a,
        b,
        reals(),
        reals(),
        ints());
  }

  private Node call(String name, Callback function, Object... arguments) {
    return LIBRARY.call(Calls.site(graph), name, function, Calls.values(arguments)).node();
  }

  private static double[] withGradient(Node input, Node output, double... point) {
    Node total = output.times(Node.range(output.size()).plus(1)).sum();
    return evaluate(input, Node.concat(output, Gradient.of(total, input)), point);
  }
}
