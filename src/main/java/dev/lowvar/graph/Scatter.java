package dev.lowvar.graph;

import java.util.Objects;

/** Zeros, with each element of the input added at a fixed position: the transpose of a gather. */
record Scatter(Indices indices, int size) implements Operation {
  @Override
  public Node rebuild(Node... inputs) {
    for (int index : indices.values) {
      Objects.checkIndex(index, size);
    }
    Node input = inputs[0].broadcast(indices.size());
    return size == 1 ? input.sum() : Constants.fold(this, size, input);
  }

  @Override
  public Node stack(Node node, Iterations inputs) {
    return new Scatter(indices.stack(inputs.count, size), inputs.count * size)
        .rebuild(inputs.get(0));
  }

  @Override
  public void pullBack(Node node, Node adjoint, Adjoints adjoints) {
    adjoints.add(node.inputs[0], indices.from(adjoint));
  }

  @Override
  public Step step(Site site) {
    return frame -> {
      int to = frame.at(site.result());
      if (frame.firstRow == 0) {
        frame.clear(to, size);
      }
      frame.blocks.scatter(
          frame.memory,
          to,
          frame.inTile(site.input(0)),
          indices.values,
          frame.firstRow,
          frame.rows(site.node().inputs[0]),
          frame.width);
    };
  }

  @Override
  public Flow flow(Node node) {
    return Flow.SINK;
  }
}
