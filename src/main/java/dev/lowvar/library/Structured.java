package dev.lowvar.library;

import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Loop;
import dev.lowvar.graph.Matrices;
import dev.lowvar.graph.Node;
import dev.lowvar.language.Type;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Applies the transform of one vector or matrix to each in an array.
 *
 * @param rank 1 for vectors, 2 for matrices
 */
record Structured(Transform transform, int rank) implements Constraint {
  /** The constraint on one m by n matrix. A vector is one row. */
  interface Transform {
    int freeSize(int m, int n);

    Transformed constrain(Graph graph, Node free, int m, int n);

    Node unconstrain(Graph graph, Node x, int m, int n);

    void check(Subject x, int m, int n);
  }

  static Optional<Constraint> named(String keyword) {
    return Stream.<Constraint>concat(
            Stream.of(VectorTransform.values())
                .filter(transform -> is(transform, keyword))
                .map(transform -> new Structured(transform, 1)),
            Stream.of(MatrixTransform.values())
                .filter(transform -> is(transform, keyword))
                .map(transform -> new Structured(transform, 2)))
        .findFirst();
  }

  /** Transforms each of {@code count} equal runs of free numbers. */
  static Transformed each(Graph graph, Node free, int count, Function<Node, Transformed> one) {
    if (count <= 1) {
      return count == 0 ? new Transformed(free, Node.ZERO) : one.apply(free);
    }
    try (Loop loop = graph.loop(count)) {
      Transformed body = one.apply(Nodes.run(free, loop.index(), free.size() / count));
      Transformed all = new Transformed(loop.stack(body.elements()), loop.sum(body.logJacobian()));
      loop.commit();
      return all;
    }
  }

  @Override
  public int freeSize(List<Integer> shape) {
    Value.count(shape);
    return Nodes.count(count(shape), transform.freeSize(rows(shape), columns(shape)));
  }

  @Override
  public Transformed constrain(CallSite site, Node free, List<Integer> shape) {
    Graph graph = site.graph();
    return each(
        graph, free, count(shape), y -> transform.constrain(graph, y, rows(shape), columns(shape)));
  }

  @Override
  public Node unconstrain(Graph graph, Node elements, List<Integer> shape) {
    return Nodes.each(
        graph,
        elements,
        count(shape),
        x -> transform.unconstrain(graph, x, rows(shape), columns(shape)));
  }

  @Override
  public void check(CallSite site, String name, Value value, double tolerance) {
    List<Integer> shape = value.shape();
    int m = rows(shape);
    int n = columns(shape);
    transform.freeSize(m, n);
    String description = shape.size() > rank ? "An element of " + name : name;
    Nodes.each(
        site.graph(),
        value.node(),
        count(shape),
        x -> {
          transform.check(
              new Subject(site, description, -1, Value.of(Type.MATRIX, x, m, n), tolerance), m, n);
          return Node.ZERO;
        });
  }

  static Subject transposed(Subject x, int m, int n) {
    return x.with(Value.of(Type.MATRIX, Matrices.transpose(x.node(), m, n), n, m));
  }

  private static boolean is(Enum<?> transform, String keyword) {
    return transform.name().toLowerCase(Locale.ROOT).equals(keyword);
  }

  private int count(List<Integer> shape) {
    return Value.count(shape.subList(0, shape.size() - rank));
  }

  private int rows(List<Integer> shape) {
    return rank == 1 ? 1 : shape.get(shape.size() - 2);
  }

  private static int columns(List<Integer> shape) {
    return shape.get(shape.size() - 1);
  }
}
