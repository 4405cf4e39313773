package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A long node as a constant matrix times a short vector, such as the residuals of a regression,
 * however the model spells them. The matrix is never stored: its rows are made on demand.
 */
final class Affine {
  private static final int MAX_NODES = 256;

  /** Adds a term's part of one row of the matrix. */
  private interface Coefficients {
    void add(int row, double[] into, int firstColumn);
  }

  /** Row i holds weight(i) times element group(i) of the values. */
  record Groups(Node values, IntUnaryOperator group, IntToDoubleFunction weight) {}

  private record Term(Node values, Coefficients coefficients) {}

  /** Row i of the whole holds {@code scale} times weight(i) times row source(i) of some node. */
  private record Path(IntUnaryOperator source, IntToDoubleFunction weight, Node scale) {
    Path times(IntToDoubleFunction factor) {
      return new Path(
          source, i -> weight.applyAsDouble(i) * factor.applyAsDouble(source.applyAsInt(i)), scale);
    }

    Path times(Node factor) {
      if (!factor.isConstant()) {
        return new Path(source, weight, scale.times(factor));
      }
      double[] values = factor.values();
      return times(i -> values[values.length == 1 ? 0 : i]);
    }

    Path through(IntUnaryOperator index) {
      return new Path(source.andThen(index), weight, scale);
    }
  }

  final int rows;

  /** The long nodes that the product replaces. */
  final List<Node> replaced = new ArrayList<>();

  /** The columns that only indicate a group, and so are mostly zeros. */
  int indicators;

  private final Predicate<Node> mayReplace;
  private final List<Term> terms = new ArrayList<>();
  private final List<IntToDoubleFunction> offsets = new ArrayList<>();

  private final Map<Term, Groups> groupings = new LinkedHashMap<>();

  private Affine(int rows, Predicate<Node> mayReplace) {
    this.rows = rows;
    this.mayReplace = mayReplace;
  }

  /** Null unless the node is affine in at most half as many numbers as it has. */
  static @Nullable Affine of(Node node, Predicate<Node> mayReplace) {
    Affine affine = new Affine(node.size, inner -> inner.equals(node) || mayReplace.test(inner));
    boolean found = affine.expand(node, new Path(i -> i, i -> 1, Node.ONE));
    return found && affine.columns() <= node.size / 2 ? affine : null;
  }

  /** Takes out the term with the most groups, if there is one. */
  @Nullable Groups removeGroups() {
    Term largest =
        groupings.keySet().stream()
            .max(Comparator.comparingInt(term -> term.values.size))
            .orElse(null);
    if (largest == null) {
      return null;
    }
    terms.remove(largest);
    indicators -= largest.values.size;
    return groupings.remove(largest);
  }

  int columns() {
    return terms.stream().mapToInt(term -> term.values.size).sum() + (offsets.isEmpty() ? 0 : 1);
  }

  /** Ends with a 1 if there is a constant term. */
  Node vector() {
    Stream<Node> one = offsets.isEmpty() ? Stream.empty() : Stream.of(Node.ONE);
    return Node.concat(Stream.concat(terms.stream().map(Term::values), one).toList());
  }

  void addRow(int row, double[] into, int first) {
    int column = first;
    for (Term term : terms) {
      term.coefficients.add(row, into, column);
      column += term.values.size;
    }
    for (IntToDoubleFunction offset : offsets) {
      into[column] += offset.applyAsDouble(row);
    }
  }

  private boolean expand(Node node, Path path) {
    if (node.isConstant() || node.size == 1) {
      addColumn(path.times(node));
      return true;
    }
    if (node.size <= rows / 2) {
      addIndicators(node, path);
      return true;
    }
    if (replaced.size() >= MAX_NODES || !mayReplace.test(node)) {
      return false;
    }
    replaced.add(node);
    if (node.operation instanceof Elementwise elementwise) {
      return expand(elementwise.kind(), node.inputs[0], node.inputs[node.inputs.length - 1], path);
    }
    if (node.operation instanceof Gather gather) {
      return expand(node.inputs[0], path.through(i -> gather.indices().values[i]));
    }
    if (node.operation instanceof Slice slice) {
      return expand(node.inputs[0], path.through(i -> slice.from() + i));
    }
    if (node.operation instanceof ConstantProduct product && product.n() == 1) {
      addMatrix(node, product, path);
      return true;
    }
    return node.operation instanceof Broadcast && expand(node.inputs[0], path);
  }

  private boolean expand(Arithmetic kind, Node a, Node b, Path path) {
    return switch (kind) {
      case NEGATE -> expand(a, path.times(i -> -1));
      case ADD -> expand(a, path) && expand(b, path);
      case SUBTRACT -> expand(a, path) && expand(b, path.times(i -> -1));
      case MULTIPLY ->
          isFactor(a) ? expand(b, path.times(a)) : isFactor(b) && expand(a, path.times(b));
      case DIVIDE -> isFactor(b) && expand(a, path.times(Node.ONE.divide(b)));
      default -> false;
    };
  }

  private static boolean isFactor(Node node) {
    return node.isConstant() || node.size == 1;
  }

  private void addColumn(Path path) {
    if (path.scale.isConstant()) {
      offsets.add(path.weight);
    } else {
      terms.add(
          new Term(path.scale, (row, into, at) -> into[at] += path.weight.applyAsDouble(row)));
    }
  }

  /** Leaves out the elements that no row reads, as they may be NaN. */
  private void addIndicators(Node node, Path path) {
    int[] column = new int[node.size];
    IntStream.range(0, rows).map(path.source).forEach(i -> column[i] = 1);
    int[] used = IntStream.range(0, node.size).filter(i -> column[i] == 1).toArray();
    IntStream.range(0, used.length).forEach(j -> column[used[j]] = j);
    indicators += used.length;
    Groups groups =
        new Groups(
            node.gather(used).times(path.scale), path.source.andThen(i -> column[i]), path.weight);
    Term term =
        new Term(
            groups.values,
            (row, into, at) ->
                into[at + groups.group.applyAsInt(row)] += groups.weight.applyAsDouble(row));
    terms.add(term);
    groupings.put(term, groups);
  }

  private void addMatrix(Node node, ConstantProduct product, Path path) {
    terms.add(
        new Term(
            node.inputs[1].times(path.scale),
            (row, into, at) -> {
              double weight = path.weight.applyAsDouble(row);
              int source = path.source.applyAsInt(row);
              for (int j = 0; j < product.k(); j++) {
                into[at + j] += weight * product.entry(node, source, j);
              }
            }));
  }
}
