package dev.lowvar.graph;

import java.util.Arrays;
import java.util.Objects;

/** The elements at fixed positions. */
record Gather(Indices indices) implements Operation {
  @Override
  public Node rebuild(Node... inputs) {
    Node source = inputs[0];
    int[] at = indices.values;
    if (at.length == 0) {
      return Node.constant();
    }
    int least = at[0];
    int most = at[0];
    boolean consecutive = true;
    for (int i = 0; i < at.length; i++) {
      least = Math.min(least, Objects.checkIndex(at[i], source.size));
      most = Math.max(most, at[i]);
      consecutive &= at[i] == at[0] + i;
    }
    if (consecutive) {
      return source.slice(least, at.length);
    }
    if (least == most || source.operation instanceof Broadcast) {
      return source.element(least).broadcast(at.length);
    }
    if (source.isConstant()) {
      double[] values = new double[at.length];
      Arrays.setAll(values, i -> source.values()[at[i]]);
      return Node.constant(values);
    }
    if (source.operation instanceof Gather inner) {
      return Indices.of(at.length, i -> inner.indices.values[at[i]]).from(source.inputs[0]);
    }
    if (source.operation instanceof Concat concat && concat.partAt(least) == concat.partAt(most)) {
      int part = concat.partAt(least);
      return Indices.of(at.length, i -> at[i] - concat.starts().values[part])
          .from(source.inputs[part]);
    }
    if (source.operation instanceof Concat && isFew(at.length, source)) {
      return Node.concat(Arrays.stream(at).mapToObj(source::element).toList());
    }
    return new Node(this, at.length, source);
  }

  /** Whether single elements cost less than joining all the parts, and their adjoints, would. */
  private static boolean isFew(int elements, Node concat) {
    return elements < concat.inputs.length
        || (elements <= Schedule.TILE_ROWS && elements * Schedule.TILE_ROWS < concat.size);
  }

  @Override
  public Node stack(Node node, Iterations inputs) {
    return indices.stack(inputs.count, node.inputs[0].size).from(inputs.get(0));
  }

  @Override
  public void pullBack(Node node, Node adjoint, Adjoints adjoints) {
    adjoints.addAt(node.inputs[0], indices, adjoint);
  }

  @Override
  public Step step(Site site) {
    return frame ->
        frame.blocks.gather(
            frame.memory,
            frame.inTile(site.result()),
            frame.at(site.input(0)),
            indices.values,
            frame.firstRow,
            frame.rows(site.node()),
            frame.width);
  }

  @Override
  public Flow flow(Node node) {
    return Flow.SOURCE;
  }

  @Override
  public double work(Node node) {
    return node.size;
  }
}
