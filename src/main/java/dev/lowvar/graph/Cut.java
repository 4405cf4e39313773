package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * A way to make some consecutive rows of a node, to the same bits, from consecutive rows of its
 * inputs. Of a sink it makes the sum over those rows.
 *
 * @param rows the length that is cut
 * @param follows whether an input is cut too; the others are read whole
 * @param reach the rows of such an input that some rows need; an input of which they need none is
 *     not made, and the maker gets an empty node
 * @param drift how far those may lie from the same share of the input, as a share of its length
 * @param tiles whether a {@link Schedule} can do the same, storing no input
 */
record Cut(int rows, IntPredicate follows, Reach reach, Maker maker, double drift, boolean tiles) {
  /** Each stretch clears and adds so many rows at most, for the adjoint of a gather. */
  private static final int MAX_GROUPS = 2048;

  private static final Reach SAME = (input, rows) -> rows;

  interface Reach {
    Span of(int input, Span rows);
  }

  interface Maker {
    /** Builds nodes as they are, since a simplification might change their bits. */
    Node make(Span rows, Node[] inputs);
  }

  /** The ways to cut a node, the better first. */
  static List<Cut> ways(Node node) {
    Operation operation = node.operation;
    Maker alike = (rows, inputs) -> new Node(operation, rows.size(), inputs);
    if (Elementwise.is(node, Arithmetic.ADD)) {
      return List.of(new Cut(node.size, longInputs(node), SAME, unpadded(alike), 0, true));
    } else if (operation instanceof Broadcast) {
      return List.of(source(node, (rows, inputs) -> inputs[0].broadcast(rows.size())));
    } else if (operation instanceof ConstantProduct product) {
      return product.n() > 1 ? List.of() : List.of(product(node, product));
    } else if (operation instanceof Gather gather) {
      return gather(node, gather.indices().values);
    } else if (operation instanceof Scatter scatter) {
      return node.size > MAX_GROUPS ? List.of() : List.of(scatter(node, scatter));
    } else if (operation instanceof Slice slice) {
      double drift = 1 - (double) node.size / node.inputs[0].size;
      Reach reach = (input, rows) -> rows.shift(slice.from());
      return List.of(
          new Cut(node.size, i -> true, reach, (rows, inputs) -> inputs[0], drift, false));
    } else if (operation instanceof Concat concat) {
      return List.of(concat(node, concat.starts().values));
    } else if (operation instanceof Recurrence) {
      Reach reach = (input, rows) -> input == 0 ? new Span(rows.from(), rows.to() - 1) : rows;
      return List.of(new Cut(node.size, longInputs(node), reach, alike, 1.0 / node.size, false));
    } else if (node.size > 1 && operation instanceof Sum) {
      return segments(node, Sum::new);
    } else if (operation instanceof Maximum) {
      return segments(node, Maximum::new);
    }
    return switch (operation.flow(node)) {
      case THROUGH -> List.of(new Cut(node.size, longInputs(node), SAME, alike, 0, true));
      case SINK -> List.of(sink(node, (rows, inputs) -> new Node(operation, node.size, inputs)));
      default -> List.of();
    };
  }

  private static IntPredicate longInputs(Node node) {
    return i -> node.inputs[i].size > 1;
  }

  /** An adjoint is padded with zeros where a slice did not reach, and they need not be added. */
  private static Maker unpadded(Maker sum) {
    return (rows, inputs) -> {
      for (int i = 0; i < 2; i++) {
        if (Spread.isZero(inputs[i]) && inputs[1 - i].size == rows.size()) {
          return inputs[1 - i];
        }
      }
      return sum.make(rows, inputs);
    };
  }

  private static Cut source(Node node, Maker maker) {
    return new Cut(node.size, i -> false, SAME, maker, 0, true);
  }

  private static Cut sink(Node node, Maker maker) {
    int rows = node.inputs[node.inputs.length - 1].size;
    return new Cut(rows, i -> !node.operation.readsConstant(i), SAME, maker, 0, true);
  }

  private static Cut product(Node node, ConstantProduct product) {
    return product.flow(node) == Operation.Flow.SINK
        ? sink(node, (rows, inputs) -> new Node(product.from(rows.from()), node.size, inputs))
        : source(node, (rows, inputs) -> new Node(product.from(rows.from()), rows.size(), inputs));
  }

  private static Cut scatter(Node node, Scatter whole) {
    return sink(
        node,
        (rows, inputs) -> {
          Indices at = Indices.of(rows.size(), i -> whole.indices().values[rows.from() + i]);
          return new Node(new Scatter(at, node.size), node.size, inputs);
        });
  }

  private static List<Cut> gather(Node node, int[] at) {
    int length = node.inputs[0].size;
    double drift = 0;
    for (int i = 0; i < at.length; i++) {
      drift = Math.max(drift, Math.abs((double) at[i] / length - (double) i / at.length));
    }
    Reach reach =
        (input, rows) -> {
          IntSummaryStatistics read = Arrays.stream(at, rows.from(), rows.to()).summaryStatistics();
          return new Span(read.getMin(), read.getMax() + 1);
        };
    Cut along =
        new Cut(
            node.size, i -> true, reach, gathering(at, rows -> reach.of(0, rows)), drift, false);
    return length > MAX_GROUPS
        ? List.of(along)
        : List.of(along, source(node, gathering(at, rows -> new Span(0, length))));
  }

  private static Maker gathering(int[] at, UnaryOperator<Span> given) {
    return (rows, inputs) -> {
      int first = given.apply(rows).from();
      Indices shifted = Indices.of(rows.size(), i -> at[rows.from() + i] - first);
      return new Node(new Gather(shifted), rows.size(), inputs);
    };
  }

  /** Follows the longest part, unless the parts are the results of {@link Leg}s. */
  private static Cut concat(Node node, int[] starts) {
    Node[] parts = node.inputs;
    int longest =
        IntStream.range(0, parts.length)
            .boxed()
            .max(Comparator.comparingInt(i -> parts[i].size))
            .orElseThrow();
    boolean legs = Leg.made(parts[longest]);
    IntPredicate follows = i -> i == longest && !legs;
    Reach reach = (input, rows) -> rows.shift(-starts[input]).within(parts[input]);
    Maker maker =
        (rows, inputs) ->
            Node.concat(
                IntStream.range(0, parts.length)
                    .filter(i -> inputs[i].size > 0)
                    .mapToObj(i -> follows.test(i) ? inputs[i] : reach.of(i, rows).of(inputs[i]))
                    .toList());
    double drift = legs ? 0 : 1 - (double) parts[longest].size / node.size;
    return new Cut(node.size, follows, reach, maker, drift, false);
  }

  /** Only short runs: a piece with one long run would add it in tiles, to other bits. */
  private static List<Cut> segments(Node node, IntFunction<Operation> operation) {
    int length = node.inputs[0].size / node.size;
    Reach reach = (input, rows) -> new Span(rows.from() * length, rows.to() * length);
    Maker maker = (rows, inputs) -> new Node(operation.apply(rows.size()), rows.size(), inputs);
    return length > Schedule.TILE_ROWS
        ? List.of()
        : List.of(new Cut(node.size, i -> true, reach, maker, 0, false));
  }
}
