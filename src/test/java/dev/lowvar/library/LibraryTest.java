package dev.lowvar.library;

import static dev.lowvar.library.Calls.LIBRARY;
import static dev.lowvar.library.Calls.call;
import static dev.lowvar.library.Calls.ints;
import static dev.lowvar.library.Calls.matrix;
import static dev.lowvar.library.Calls.vector;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Node;
import dev.lowvar.graph.Violation;
import dev.lowvar.language.Type;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Types, refusals and their messages, and what is marked as jumping. */
class LibraryTest {
  @Test
  void typesCallsAsStanDoes() {
    Type reals = Type.REAL.array();
    assertThat(LIBRARY.resultType("/", List.of(Type.INT, Type.INT))).contains(Type.INT);
    assertThat(LIBRARY.resultType("^", List.of(Type.INT, Type.INT))).contains(Type.REAL);
    assertThat(LIBRARY.resultType("max", List.of(Type.INT, Type.REAL))).contains(Type.REAL);
    assertThat(LIBRARY.resultType("exp", List.of(Type.INT.array()))).contains(reals);
    assertThat(LIBRARY.resultType("pow", List.of(Type.INT.array(), Type.VECTOR)))
        .contains(Type.VECTOR);
    assertThat(LIBRARY.resultType("normal_rng", List.of(Type.VECTOR, Type.INT))).contains(reals);
    assertThat(LIBRARY.resultType("append_array", List.of(Type.INT.array(), reals)))
        .contains(reals);
    assertThat(LIBRARY.resultType("*", List.of(Type.VECTOR, Type.VECTOR))).isEmpty();
    assertThat(LIBRARY.resultType("+", List.of(Type.VECTOR, Type.ROW_VECTOR))).isEmpty();
    assertThat(LIBRARY.resultType("+", List.of(reals, reals))).isEmpty();
    assertThat(LIBRARY.resultType("poisson_lpmf", List.of(Type.REAL, Type.REAL))).isEmpty();
  }

  @Test
  void neverRepeatsAVectorOfOneElement() {
    assertThatThrownBy(() -> call("normal_lpdf", vector(1, 2), vector(0), 1.0))
        .isInstanceOf(Misuse.class)
        .hasMessage("Sizes do not match in normal_lpdf: y is vector[2], and mu is vector[1].");
    assertThatThrownBy(() -> call("+", vector(1, 2), vector(0))).isInstanceOf(Misuse.class);
    assertThatThrownBy(() -> call(".*", matrix(1, 1, 2), matrix(2, 1, 2)))
        .isInstanceOf(Misuse.class);
  }

  @Test
  void explainsWhatDataBreak() {
    assertThat(refusal("bernoulli_lpmf", ints(0, 2), 0.5))
        .isEqualTo(
            "The argument y of bernoulli_lpmf is 2 at element 2, but must be between 0 and 1.");
    assertThat(refusal("normal_lpdf", 0.0, 0.0, -1.5))
        .isEqualTo("The argument sigma of normal_lpdf is -1.5, but must be positive.");
    assertThat(refusal("normal_lpdf", Double.NaN, 0.0, 1.0))
        .contains("is NaN, but must be a number");
    assertThat(refusal("cholesky_decompose", matrix(2, 1, 2, 2, 1))).contains("positive definite");
    assertThat(refusal("cholesky_decompose", matrix(2, 1, 0.5, 0, 1))).contains("symmetric");
    assertThat(refusal("categorical_lpmf", 1, vector(0.5, 0.6)))
        .contains("sum of the argument theta", "1.1");
    assertThat(refusal("segment", vector(1, 2, 3), 3, 2))
        .contains("is 3, but must be between 1 and 2");
    assertThat(refusal("/", 1, 0)).contains("integer division");
  }

  @Test
  void suggestsTheDeclarationThatAVariateLacks() {
    assertThat(suggestion("gamma_lpdf", 1.0, 1.0)).isEqualTo("<lower=0>");
    assertThat(suggestion("lognormal_lpdf", 1.0, 1.0)).isEqualTo("<lower=0>");
    assertThat(suggestion("uniform_lpdf", 100.0, 101.0)).isEqualTo("<lower=100, upper=101>");
    assertThat(suggestion("dirichlet_lpdf", vector(1, 1))).isEqualTo("simplex");
  }

  @Test
  void aBranchNotTakenRequiresNothing() {
    Graph graph = new Graph();
    Node x = Node.input(1);
    graph.setMask(x.greater(Node.ZERO));
    call(graph, "normal_lpdf", 0.0, 0.0, -1.0);
    Node hold = graph.takeRequirements().hold();
    assertThat(Calls.evaluate(x, hold, -1)).containsExactly(1);
    assertThat(Calls.evaluate(x, hold, 1)).containsExactly(0);
  }

  @Test
  void marksJumpsAndNothingElse() {
    Value x = Value.real(Node.input(1));
    Value v = Nodes.vector(Node.input(3));
    for (String name :
        List.of("step", "int_step", "floor", "ceil", "round", "trunc", "to_int", "!")) {
      assertThat(call(name, x).node().jumps()).as(name).isTrue();
    }
    for (String name : List.of("<", "==", "fmod", "atan2")) {
      assertThat(call(name, x, 1.0).node().jumps()).as(name).isTrue();
    }
    assertThat(call("sort_indices_asc", v).node().jumps()).isTrue();
    for (String name :
        List.of("abs", "tanh", "max", "sort_asc", "softmax", "log_sum_exp", "log1m_exp")) {
      assertThat(call(name, v).node().jumps()).as(name).isFalse();
    }
    for (String name : List.of("fmax", "fdim", "lmultiply", "log_diff_exp")) {
      assertThat(call(name, x, 1.0).node().jumps()).as(name).isFalse();
    }
  }

  @Test
  void decompositionsRebuildTheirMatrix() {
    Value s = matrix(3, 4, 1, 0.5, 1, 3, -0.8, 0.5, -0.8, 2);
    Value tall = matrix(3, 1, -2, 0.5, 3, 2, 1.5);
    Value vectors = call("eigenvectors_sym", s);
    assertProduct(
        s, call("diag_post_multiply", vectors, call("eigenvalues_sym", s)), call("'", vectors));
    assertProduct(tall, call("qr_Q", tall), call("qr_R", tall));
    for (Value a : List.of(tall, call("'", tall))) {
      assertProduct(
          a,
          call("diag_post_multiply", call("svd_U", a), call("singular_values", a)),
          call("'", call("svd_V", a)));
      assertProduct(a, call("qr_thin_Q", a), call("qr_thin_R", a));
    }
  }

  private static void assertProduct(Value expected, Value a, Value b) {
    Calls.assertClose("product", call("*", a, b).constants(), expected.constants(), 1e-13);
  }

  private static String refusal(String name, Object... arguments) {
    try {
      return "accepted: " + call(name, arguments);
    } catch (Violation.Certain certain) {
      return ((Rule) certain.violation().tag()).explain(certain.violation());
    }
  }

  private static String suggestion(String name, Object... parameters) {
    Graph graph = new Graph();
    Node x = Node.input(2);
    LIBRARY.score(
        Calls.site(graph),
        name,
        HigherOrder.join(List.of(Nodes.vector(x)), Calls.values(parameters)));
    Violation found =
        graph.takeRequirements().firstViolation(x, new double[] {1, -1}, 0, () -> {}).orElseThrow();
    Rule rule = (Rule) found.tag();
    assertThat(rule.argument()).isZero();
    return rule.suggestedDeclaration(found);
  }
}
