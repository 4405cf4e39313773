package dev.lowvar.library;

import dev.lowvar.graph.Node;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Functions that measure a container, take part of it or reorder it. */
final class Parts {
  private static final String LISTS = " for array/vector/row_vector";

  /** The positions of the elements in ascending order; equal ones keep theirs. */
  private static final PointRoutine ORDER =
      new PointRoutine(
          1000,
          x ->
              IntStream.range(0, x.length)
                  .boxed()
                  .sorted(Comparator.comparingDouble(i -> x[i]))
                  .mapToDouble(i -> i)
                  .toArray());

  private Parts() {}

  static void register(Table table) {
    registerSizes(table);
    registerSlices(table);
    registerOrder(table);
  }

  static Node sorted(Call call, Node x) {
    return x.pick(order(call, x));
  }

  private static void registerSizes(Table table) {
    table.scalar("int size(array x)", c -> Node.constant(c.value(0).length()));
    table.scalar(
        "int size(real/vector/row_vector/matrix x)", c -> Node.constant(c.value(0).size()));
    table.scalar("int num_elements(any x)", c -> Node.constant(c.value(0).size()));
    table.scalar("int rows(vector/row_vector/matrix x)", c -> Node.constant(c.value(0).rows()));
    table.scalar("int cols(vector/row_vector/matrix x)", c -> Node.constant(c.value(0).columns()));
    table.add(
        "array[] int dims(any x)",
        c -> {
          Value x = c.value(0);
          List<Integer> sizes = new ArrayList<>(x.shape().subList(0, x.type().depth()));
          if (x.type().base().rank() > 0) {
            sizes.addAll(List.of(x.rows(), x.columns()));
          }
          return c.result(Nodes.constants(sizes.size(), sizes::get), sizes.size());
        });
  }

  private static void registerSlices(Table table) {
    table.add("T head(T x, int n)" + LISTS, c -> segment(c, Node.ZERO, 1));
    table.add(
        "T tail(T x, int n)" + LISTS,
        c -> segment(c, Node.constant(c.value(0).length() - c.size(1)), 1));
    table.add(
        "T segment(T x, int i, int n)" + LISTS,
        c -> segment(c, start(c, 1, c.size(2), c.value(0).length()), 2));
    table.add(
        "row_vector row(matrix x, int i)",
        c -> block(c, start(c, 1, 1, c.value(0).rows()), Node.ZERO, 1, c.value(0).columns()));
    table.add(
        "vector col(matrix x, int j)",
        c -> block(c, Node.ZERO, start(c, 1, 1, c.value(0).columns()), c.value(0).rows(), 1));
    table.add("vector sub_col(matrix x, int i, int j, int n)", c -> block(c, c.size(3), 1));
    table.add("row_vector sub_row(matrix x, int i, int j, int n)", c -> block(c, 1, c.size(3)));
    table.add(
        "matrix block(matrix x, int i, int j, int m, int n)", c -> block(c, c.size(3), c.size(4)));
    table.add(
        "vector diagonal(matrix x)",
        c -> Nodes.vector(Nodes.diagonal(c.node(0), c.value(0).rows(), c.value(0).columns())));
  }

  private static void registerOrder(Table table) {
    table.add(
        "T reverse(T x)" + LISTS,
        c -> {
          int n = c.value(0).length();
          int width = c.value(0).size() / Math.max(n, 1);
          return c.like(0, Nodes.table(c.node(0), n, width, (i, j) -> (n - 1 - i) * width + j));
        });
    table.add("T sort_asc(T x) for sequence", c -> c.like(0, sorted(c, c.node(0))));
    table.add("T sort_desc(T x) for sequence", c -> c.like(0, Nodes.reverse(sorted(c, c.node(0)))));
    // The floor changes nothing, but marks these indices as jumping.
    table.add(
        "array[] int sort_indices_asc(sequence x)",
        c -> c.like(0, order(c, c.node(0)).floor().plus(1)));
    table.add(
        "array[] int sort_indices_desc(sequence x)",
        c -> c.like(0, order(c, c.node(0).negate()).floor().plus(1)));
    table.scalar(
        "int rank(sequence x, int s)",
        c -> c.node(0).less(c.node(0).pick(c.subject(1).index(c.value(0).size()))).sum());
  }

  private static Node order(Call call, Node x) {
    return x.size() <= 1 ? Node.range(x.size()) : call.graph().call(ORDER, x, x.size()).detach();
  }

  /** An argument that is the first of {@code count} indices up to a limit, from 0. */
  private static Node start(Call call, int argument, int count, int limit) {
    return count == 0 ? Node.ZERO : call.subject(argument).index(limit - count + 1);
  }

  private static Value segment(Call call, Node from, int lengthArgument) {
    Value x = call.value(0);
    int length = call.size(lengthArgument);
    call.subject(lengthArgument).between(Node.ZERO, Node.constant(x.length()));
    List<Integer> shape = new ArrayList<>(x.shape());
    int width = Value.count(shape.subList(1, shape.size()));
    shape.set(0, length);
    return call.result(Nodes.stretch(x.node(), from.times(width), Value.count(shape)), shape);
  }

  private static Value block(Call call, int rows, int columns) {
    Value x = call.value(0);
    return block(
        call, start(call, 1, rows, x.rows()), start(call, 2, columns, x.columns()), rows, columns);
  }

  private static Value block(Call call, Node row, Node column, int rows, int columns) {
    int stride = call.value(0).columns();
    Node offsets =
        Nodes.constants(
            Nodes.count(rows, columns),
            k -> Math.floorDiv(k, columns) * (double) stride + k % columns);
    return call.matrix(
        call.node(0).pick(row.times(stride).plus(column).plus(offsets)), rows, columns);
  }
}
