package dev.lowvar.graph;

import java.util.Arrays;

/** Copies rows of a constant to every point, so that it need not stay in a frame. */
record Spread(Span rows) implements Operation {
  static Node of(Node constant, Span rows) {
    return new Node(new Spread(rows), rows.size(), constant);
  }

  static boolean isZero(Node node) {
    return node.operation instanceof Spread spread
        && Arrays.stream(node.inputs[0].values(), spread.rows.from(), spread.rows.to())
            .allMatch(x -> x == 0);
  }

  @Override
  public Node rebuild(Node... inputs) {
    return rows.of(inputs[0]);
  }

  @Override
  public Step step(Site site) {
    double[] values = site.node().inputs[0].values();
    return frame ->
        frame.blocks.spread(
            values,
            rows.from() + frame.firstRow,
            frame.memory,
            frame.inTile(site.result()),
            frame.rows(site.node()),
            frame.width);
  }

  @Override
  public Flow flow(Node node) {
    return Flow.SOURCE;
  }

  @Override
  public boolean readsConstant(int input) {
    return true;
  }

  @Override
  public double work(Node node) {
    return node.size;
  }
}
