package dev.lowvar.library;

import static dev.lowvar.library.Calls.LIBRARY;
import static dev.lowvar.library.Calls.assertClose;
import static dev.lowvar.library.Calls.evaluate;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Matrices;
import dev.lowvar.graph.Node;
import dev.lowvar.graph.Violation;
import dev.lowvar.language.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;

/** What must hold for every entry of the registry, whatever it computes. */
class ContractTest {
  private static final List<Type> TYPES =
      Stream.of(Type.INT, Type.REAL, Type.VECTOR, Type.ROW_VECTOR, Type.MATRIX)
          .flatMap(type -> Stream.of(type, type.array(), type.array().array()))
          .toList();

  private final Random random = new Random(1);

  @Test
  void foldsRunsMapsAndDifferentiatesAlike() {
    SoftAssertions all = new SoftAssertions();
    for (Signature signature : signatures()) {
      all.assertThatCode(() -> checkOnValidArguments(signature))
          .as(signature.text())
          .doesNotThrowAnyException();
    }
    all.assertAll();
  }

  @Test
  void refusesOddSizesAndValuesCleanly() {
    double[] odd = {0, 1, 2, 3, -1, 0.5, 1e300, Double.NaN, Calls.INFINITY, -Calls.INFINITY};
    SoftAssertions all = new SoftAssertions();
    for (Signature signature : signatures()) {
      all.assertThatCode(
              () -> {
                for (int trial = 0; trial < 24; trial++) {
                  int usual = random.nextInt(3);
                  boolean wild = trial % 2 == 0;
                  List<Value> arguments = new ArrayList<>();
                  for (Value x :
                      arguments(
                          signature, () -> random.nextInt(5) > 0 ? usual : random.nextInt(4))) {
                    int choices = x.type().isIntegral() ? 5 : odd.length;
                    Node given =
                        wild
                            ? Nodes.constants(x.size(), i -> odd[random.nextInt(choices)])
                            : x.node();
                    boolean varies = trial % 3 == 0 && !x.type().isIntegral() && x.size() > 0;
                    arguments.add(x.with(varies ? Node.input(x.size()) : given));
                  }
                  works(signature, arguments);
                }
              })
          .as(signature.text())
          .doesNotThrowAnyException();
    }
    all.assertAll();
  }

  private void checkOnValidArguments(Signature signature) {
    String name = signature.name();
    for (int attempt = 0; attempt < 200; attempt++) {
      List<Value> arguments = arguments(signature, () -> 3);
      if (works(signature, arguments)) {
        if (!name.endsWith("_rng")) {
          compareForms(name, arguments);
        }
        return;
      }
    }
    // These need arguments that fit each other, and have tests of their own.
    assertThat(name).matches("csr_.*|to_matrix|hmm_.*|wiener.*");
  }

  private static void compareForms(String name, List<Value> arguments) {
    double[] folded = LIBRARY.call(Calls.site(new Graph()), name, arguments).constants();
    Node point =
        Node.concat(
            arguments.stream().filter(x -> !x.type().isIntegral()).map(Value::node).toList());
    if (point.size() == 0 || name.matches("csr_extract.*|svd.*|singular.*")) {
      return;
    }
    Node input = Node.input(point.size());
    Node result = callOn(new Graph(), name, arguments, input);
    assertClose(name, evaluate(input, result, point.values()), folded, 1e-11);
    if (Arrays.stream(folded).allMatch(Double::isFinite) && !result.jumps()) {
      Calls.assertGradient(name, input, result, point.values(), 1e-5);
    }
    Graph graph = new Graph();
    Node twice = Node.input(2 * point.size());
    Node mapped = Nodes.each(graph, twice, 2, part -> callOn(graph, name, arguments, part));
    double[] both = evaluate(twice, mapped, Node.concat(point.times(0.99), point).values());
    assertClose(
        name + " in a loop", Arrays.copyOfRange(both, folded.length, both.length), folded, 1e-11);
  }

  /** With the real arguments taken from a node. Symmetric ones stay so. */
  private static Node callOn(Graph graph, String name, List<Value> arguments, Node source) {
    List<Value> varying = new ArrayList<>();
    int used = 0;
    for (Value x : arguments) {
      Node part = x.type().isIntegral() ? x.node() : source.slice(used, x.size());
      used += x.type().isIntegral() ? 0 : x.size();
      varying.add(x.with(name.startsWith("eigen") ? Nodes.mirror(part, 3) : part));
    }
    return LIBRARY.call(Calls.site(graph), name, varying).node();
  }

  private static boolean works(Signature signature, List<Value> arguments) {
    try {
      Value result = LIBRARY.call(Calls.site(new Graph()), signature.name(), arguments);
      assertThat(LIBRARY.resultType(signature.name(), arguments.stream().map(Value::type).toList()))
          .contains(result.type());
      return true;
    } catch (Misuse | NotKnown refusal) {
      return false;
    } catch (Violation.Certain certain) {
      assertThat(((Rule) certain.violation().tag()).explain(certain.violation()))
          .doesNotContain("{}");
      return false;
    }
  }

  private static List<Signature> signatures() {
    return LIBRARY.names().stream()
        .flatMap(name -> LIBRARY.table().overloads(name).stream())
        .map(Table.Overload::signature)
        .distinct()
        .toList();
  }

  private List<Value> arguments(Signature signature, IntSupplier size) {
    List<List<Type>> choices =
        signature.parameters().stream().map(name -> choices(signature, name)).toList();
    List<Type> types;
    do {
      types = choices.stream().map(some -> some.get(random.nextInt(some.size()))).toList();
    } while (signature.typing().apply(types).isEmpty());
    List<Value> values = new ArrayList<>();
    for (int i = 0; i < types.size(); i++) {
      List<Integer> shape = IntStream.generate(size).limit(types.get(i).rank()).boxed().toList();
      values.add(
          new Value(
              types.get(i), shape, elements(types.get(i), shape, signature.parameters().get(i))));
    }
    return values;
  }

  /** The types that one parameter takes. Integers are left out where reals will do. */
  private static List<Type> choices(Signature signature, String name) {
    String text = signature.text().replace(" | ", ", ").replace(")", ", )");
    String before = text.substring(0, text.indexOf(" " + name + ", ", text.indexOf('(')));
    String written =
        before.substring(Math.max(before.indexOf('(') + 1, before.lastIndexOf(", ") + 2));
    Signature alone =
        Signature.of("real f(" + written + " x)" + text.substring(text.indexOf(')') + 1));
    List<Type> fitting =
        TYPES.stream().filter(type -> alone.typing().apply(List.of(type)).isPresent()).toList();
    return fitting.stream()
        .filter(type -> !type.isIntegral() || !fitting.contains(type.promoted()))
        .toList();
  }

  /** Vectors are rising simplexes; matrices are correlations, or their factors if named L. */
  private Node elements(Type type, List<Integer> shape, String name) {
    int count = Value.count(shape);
    if (type.isIntegral()) {
      return Nodes.constants(count, i -> 1 + random.nextInt(name.equals("y") ? 1 : 3));
    }
    if (type.isScalar()) {
      return Node.constant(random.nextDouble() * 0.8 + (name.equals("nu") ? 4 : 0.1));
    }
    int n = shape.get(shape.size() - 1);
    if (type.base() == Type.Base.MATRIX) {
      double rho = 0.2 + 0.4 * random.nextDouble();
      Node x = Nodes.constants(count, k -> StrictMath.pow(rho, Math.abs(k / n % n - k % n)));
      boolean factor = name.startsWith("L") && shape.equals(Collections.nCopies(2, n)) && n > 0;
      return factor ? Matrices.cholesky(x, n) : x;
    }
    Node rising = Nodes.constants(count, k -> k % n + 1 + 0.8 * random.nextDouble());
    return count == 0 ? rising : rising.divide(Nodes.asColumns(rising.sums(count / n), n));
  }
}
