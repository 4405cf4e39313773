package dev.lowvar.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * One piece of each of some long nodes: the rows that were asked for, and those that they need. A
 * recurrence starts from one of its states, which an earlier stretch has kept.
 */
final class Stretch {
  record Rows(Node node, Span span) {
    static Rows one(Node node, int row) {
      return new Rows(node, new Span(row, row + 1));
    }

    static Rows ofSlice(Node slice) {
      int from = ((Slice) slice.operation).from();
      return new Rows(slice.inputs[0], new Span(from, from + slice.size));
    }
  }

  /** The states that it starts from. */
  final Map<Node, Rows> starts = new LinkedHashMap<>();

  /** The nodes that it reads and does not make. */
  final Set<Node> given = new LinkedHashSet<>();

  private final Division division;
  private final List<Node> order;
  private final Map<Node, Span> spans = new HashMap<>();

  Stretch(Division division, List<Rows> asked) {
    this.division = division;
    asked.forEach(rows -> spans.merge(rows.node, rows.span, Span::hull));
    List<Node> roots = asked.stream().map(Rows::node).toList();
    Set<Node> made = Set.copyOf(roots);
    order = Order.of(roots, node -> made.contains(node) || division.inPieces(node));
    for (int i = order.size() - 1; i >= 0; i--) {
      if (spans.containsKey(order.get(i))) {
        widenInputs(order.get(i));
      }
    }
  }

  private void widenInputs(Node node) {
    Span span = Objects.requireNonNull(spans.get(node));
    if (node.operation instanceof Recurrence recurrence) {
      span = fromStart(node, span, recurrence.backwards());
      spans.put(node, span);
    }
    Cut cut = division.cut(node);
    for (int i = 0; i < node.inputs.length; i++) {
      Node input = node.inputs[i];
      Span needed = cut.reach().of(i, span);
      if (needed.size() == 0) {
        continue;
      }
      if (cut.follows().test(i) && division.inPieces(input)) {
        spans.merge(input, needed, Span::hull);
      } else {
        given.add(input);
      }
    }
  }

  /** Begins a step earlier, at a kept state; or at the recurrence's own start, if that is near. */
  private Span fromStart(Node node, Span span, boolean backwards) {
    if ((backwards ? node.size - span.to() : span.from()) <= Schedule.TILE_ROWS) {
      return span.hull(backwards ? new Span(node.size - 2, node.size) : new Span(0, 2));
    }
    Rows start = Rows.one(node, backwards ? span.to() : span.from() - 1);
    starts.put(node, start);
    return span.hull(start.span);
  }

  /**
   * Makes the pieces, and gives any of their rows; of a sink, the sum over the rows asked for.
   *
   * @param whole gives the node that stands for one that is {@link #given}
   * @param kept gives the {@link #starts}
   */
  Function<Rows, Node> make(UnaryOperator<Node> whole, Function<Rows, Node> kept) {
    Map<Rows, Node> pieces = new HashMap<>();
    Function<Rows, Node> cutOut =
        rows -> {
          if (rows.span.size() == 0) {
            return Node.constant();
          }
          Span span = spans.get(rows.node);
          if (span == null) {
            return rows.node.isConstant()
                ? Spread.of(rows.node, rows.span)
                : rows.span.of(whole.apply(rows.node));
          }
          Node piece = Objects.requireNonNull(pieces.get(new Rows(rows.node, span)));
          return rows.span.shift(-span.from()).of(piece);
        };
    for (Node node : order) {
      Span span = spans.get(node);
      if (span == null) {
        continue;
      }
      Cut cut = division.cut(node);
      List<Node> inputs = new ArrayList<>();
      for (int i = 0; i < node.inputs.length; i++) {
        Span needed = cut.reach().of(i, span);
        inputs.add(
            cut.follows().test(i) || needed.size() == 0
                ? pieces.computeIfAbsent(new Rows(node.inputs[i], needed), cutOut)
                : whole.apply(node.inputs[i]));
      }
      if (starts.containsKey(node)) {
        inputs.add(kept.apply(starts.get(node)));
      }
      pieces.put(new Rows(node, span), cut.maker().make(span, inputs.toArray(Node[]::new)));
    }
    // A sink is asked for under the very key of its piece, so it is never cut.
    return rows -> pieces.computeIfAbsent(rows, cutOut);
  }
}
