package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes the sum of a long node apart: term by term, with scalars outside. What is then linear or
 * quadratic in a few numbers is summed over the data once, here, and not at every point.
 */
final class Totals {
  private static final int MAX_DEPTH = 6;

  private Totals() {}

  static Node of(Node terms) {
    if (terms.operation instanceof Sum) {
      return of(terms.inputs[0]);
    }
    return terms.size < Scaled.LONG ? terms.sum() : of(terms, terms.size, 0);
  }

  private static Node of(Node terms, int count, int depth) {
    if (terms.size == 1) {
      return terms.times(count);
    }
    if (terms.isConstant() || depth > MAX_DEPTH) {
      return terms.sum();
    }
    if (Elementwise.is(terms, Arithmetic.ADD) || Elementwise.is(terms, Arithmetic.SUBTRACT)) {
      return terms.operation.rebuild(
          of(terms.inputs[0], count, depth + 1), of(terms.inputs[1], count, depth + 1));
    }
    if (terms.operation instanceof Concat) {
      return bySource(terms.inputs)
          .map(part -> part.size < Scaled.LONG ? part.sum() : of(part, part.size, depth + 1))
          .reduce(Node.ZERO, Node::plus);
    }
    if (terms.operation instanceof Sum) {
      return of(terms.inputs[0], terms.inputs[0].size, depth + 1);
    }
    Scaled scaled = Scaled.of(terms);
    if (!scaled.isPlain()) {
      return of(scaled.core(), count, depth).times(scaled.scale());
    }
    Rowwise cases =
        Elementwise.is(terms, Arithmetic.SELECT) && terms.inputs[0].isConstant()
            ? Rowwise.of(terms)
            : null;
    if (cases != null && cases.entries() <= Predictors.MAX_ENTRIES) {
      return branch(cases, terms.inputs[0], true, depth)
          .plus(branch(cases, terms.inputs[0], false, depth));
    }
    boolean square = Elementwise.isSquare(terms);
    Affine affine = Affine.of(square ? terms.inputs[0] : terms, node -> true);
    Node sufficient =
        affine == null ? null : square ? LeastSquares.sumOfSquares(affine) : sum(affine);
    return sufficient != null ? sufficient : RepeatedRows.sum(terms);
  }

  /** Where data choose the branch, as with censoring, each is computed for its own rows alone. */
  private static Node branch(Rowwise cases, Node condition, boolean taken, int depth) {
    int[] rows =
        IntStream.range(0, condition.size)
            .filter(i -> (condition.values()[i] != 0) == taken)
            .toArray();
    Node terms = cases.on(rows);
    return rows.length < Scaled.LONG ? terms.sum() : of(terms, rows.length, depth + 1);
  }

  /** Joins the slices of each node, which several statements in one loop leave interleaved. */
  private static Stream<Node> bySource(Node[] parts) {
    Map<Node, List<Node>> groups = new LinkedHashMap<>();
    for (Node part : parts) {
      groups
          .computeIfAbsent(
              part.operation instanceof Slice ? part.inputs[0] : part, unused -> new ArrayList<>())
          .add(part);
    }
    return groups.values().stream().map(Node::concat);
  }

  private static @Nullable Node sum(Affine affine) {
    double[] sums = new double[affine.columns()];
    for (int row = 0; row < affine.rows; row++) {
      affine.addRow(row, sums, 0);
    }
    Node weights = Node.constant(sums);
    return Constants.finite(weights) ? weights.times(affine.vector()).sum() : null;
  }
}
