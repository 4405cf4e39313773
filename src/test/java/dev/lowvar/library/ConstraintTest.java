package dev.lowvar.library;

import static dev.lowvar.library.Calls.INFINITY;
import static dev.lowvar.library.Calls.assertClose;
import static dev.lowvar.library.Calls.evaluate;
import static dev.lowvar.library.Calls.site;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Node;
import dev.lowvar.graph.Violation;
import dev.lowvar.language.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ConstraintTest {
  /** Densities are per volume in the elements that {@code counted} passes. */
  record Case(String name, Constraint constraint, List<Integer> shape, IntPredicate counted) {
    @Override
    public String toString() {
      return name + shape;
    }
  }

  static List<Case> cases() {
    Optional<Node> lower = Optional.of(Node.constant(-1, -INFINITY, 2, -INFINITY));
    Optional<Node> upper = Optional.of(Node.constant(3, 1, INFINITY, INFINITY));
    return List.of(
        new Case("bounds", Constraint.bounds(lower, upper), List.of(4), k -> true),
        new Case(
            "unit",
            Constraint.bounds(Optional.of(Node.ZERO), Optional.of(Node.ONE)),
            List.of(2, 2),
            k -> true),
        new Case("none", Constraint.NONE, List.of(2), k -> true),
        new Case(
            "affine",
            Constraint.affine(Optional.of(Node.ONE), Optional.of(Node.constant(3))),
            List.of(3),
            k -> true),
        named("ordered", k -> true, 2, 4),
        named("positive_ordered", k -> true, 4),
        named("simplex", k -> k % 4 < 3, 4),
        named("simplex", k -> k % 2 < 1, 2, 3, 2),
        named("sum_to_zero_vector", k -> true, 2, 5),
        named("sum_to_zero_matrix", k -> true, 3, 4),
        named("row_stochastic_matrix", k -> k % 3 < 2, 2, 2, 3),
        named("column_stochastic_matrix", k -> k < 4, 3, 2),
        named("cholesky_factor_cov", k -> k % 3 <= k / 3, 4, 3),
        named("cov_matrix", k -> k % 3 <= k / 3 % 3, 2, 3, 3),
        named("cholesky_factor_corr", k -> k % 4 < k / 4 % 4, 2, 4, 4),
        named("corr_matrix", k -> k % 4 < k / 4, 4, 4));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void matchesTheNumericalDeterminantAndInverts(Case c) {
    Graph graph = new Graph();
    Node free = Node.input(c.constraint().freeSize(c.shape()));
    double[] point = new Random(3).doubles(free.size(), -1.5, 1.5).toArray();
    Constraint.Transformed made = c.constraint().constrain(site(graph), free, c.shape());
    Node counted =
        made.elements()
            .gather(IntStream.range(0, made.elements().size()).filter(c.counted()).toArray());
    RealMatrix jacobian = MatrixUtils.createRealMatrix(Calls.jacobian(free, counted, point));
    double squaredVolume =
        new LUDecomposition(jacobian.transpose().multiply(jacobian)).getDeterminant();
    assertClose(
        "log Jacobian",
        evaluate(free, made.logJacobian(), point)[0],
        StrictMath.log(squaredVolume) / 2,
        1e-7,
        1);

    Node all = Node.concat(made.elements(), made.logJacobian());
    assertThat(all.jumps()).isFalse();
    Calls.assertGradient(c.name(), free, all, point, 1e-6);
    Node elements = Node.constant(evaluate(free, made.elements(), point));
    c.constraint().check(site(graph), "x", value(c.shape(), elements), Constraint.EXACT);
    assertClose(
        "inverse", c.constraint().unconstrain(graph, elements, c.shape()).values(), point, 1e-10);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void takesTheSmallestSizes(Case c) {
    if (c.constraint() instanceof Structured structured) {
      for (int count : new int[] {0, 1, 2}) {
        List<Integer> shape = structured.rank() == 1 ? List.of(count, 1) : List.of(count, 1, 1);
        Node free = Node.ONE.broadcast(structured.freeSize(shape));
        Node elements = structured.constrain(site(new Graph()), free, shape).elements();
        structured.check(site(new Graph()), "x", value(shape, elements), Constraint.EXACT);
        assertClose(
            "inverse",
            structured.unconstrain(new Graph(), elements, shape).values(),
            free.values(),
            1e-12);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void refusesAValueOutside(Case c) {
    if (!c.name().matches("none|affine")) {
      Value falling = value(c.shape(), Node.range(Value.count(c.shape())).plus(2).negate());
      assertThatThrownBy(
              () -> c.constraint().check(site(new Graph()), "x", falling, Constraint.ROUNDED))
          .isInstanceOf(Violation.Certain.class);
    }
  }

  @Test
  void aUnitVectorCoversTheSphereOnce() {
    Node radius = Node.input(1);
    Constraint unit = Constraint.named("unit_vector").orElseThrow();
    Constraint.Transformed made =
        unit.constrain(site(new Graph()), radius.times(Node.constant(0.6, 0, 0.8)), List.of(3));
    assertClose(
        "direction", evaluate(radius, made.elements(), 7), new double[] {0.6, 0, 0.8}, 1e-15);
    Node shell = made.logJacobian().exp().times(radius.square());
    double mass =
        IntStream.range(1, 40).mapToDouble(i -> evaluate(radius, shell, i / 4.0)[0] / 4).sum();
    assertClose("mass along a ray", mass, 1, 1e-10, 1);
  }

  @Test
  void aRoundedSimplexIsAStartButNotData() {
    Constraint simplex = Constraint.named("simplex").orElseThrow();
    Value rounded = Calls.vector(0.333333, 0.666666, 0);
    simplex.check(site(new Graph()), "theta", rounded, Constraint.ROUNDED);
    Node free = simplex.unconstrain(new Graph(), rounded.node(), List.of(3));
    assertClose(
        "start",
        simplex.constrain(site(new Graph()), free, List.of(3)).elements().values(),
        new double[] {1.0 / 3, 2.0 / 3, 0},
        1e-12);
    assertThatThrownBy(() -> simplex.check(site(new Graph()), "theta", rounded, Constraint.EXACT))
        .isInstanceOfSatisfying(
            Violation.Certain.class,
            e ->
                assertThat(((Rule) e.violation().tag()).explain(e.violation()))
                    .isEqualTo("The sum of theta is 0.999999, but must be 1."));
  }

  @Test
  void boundsMayDependOnOtherParameters() {
    Node input = Node.input(3);
    Graph graph = new Graph();
    Constraint between =
        Constraint.bounds(Optional.of(input.element(0)), Optional.of(input.element(1)));
    Constraint.Transformed made = between.constrain(site(graph), input.element(2), List.of());
    Node all = Node.concat(made.elements(), made.logJacobian());
    assertThat(all.jumps()).isFalse();
    assertClose("centre", evaluate(input, all, 1, 5, 0), new double[] {3, 0}, 1e-15);
    Calls.assertGradient("bounds", input, all, new double[] {1, 5, 0.3}, 1e-7);
    assertThat(evaluate(input, graph.takeRequirements().hold(), 5, 1, 0)).containsExactly(0);
  }

  private static Value value(List<Integer> shape, Node elements) {
    return new Value(new Type(Type.Base.REAL, shape.size()), shape, elements);
  }

  private static Case named(String keyword, IntPredicate counted, Integer... shape) {
    return new Case(
        keyword, Constraint.named(keyword).orElseThrow(), Arrays.asList(shape), counted);
  }
}
