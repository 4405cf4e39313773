package dev.lowvar.graph;

import java.util.Arrays;
import java.util.Objects;

/** Consecutive elements. It shares its source's memory, and so costs nothing. */
record Slice(int from, int size) implements Operation {
  @Override
  public Node rebuild(Node... inputs) {
    Node source = inputs[0];
    Objects.checkFromIndexSize(from, size, source.size);
    if (size == source.size) {
      return source;
    }
    if (size == 0) {
      return Node.constant();
    }
    if (source.isConstant()) {
      return Node.constant(Arrays.copyOfRange(source.values(), from, from + size));
    }
    if (source.operation instanceof Slice outer) {
      return source.inputs[0].slice(outer.from + from, size);
    }
    if (source.operation instanceof Concat concat) {
      return concat.slice(source, from, size);
    }
    if (source.operation instanceof Gather gather) {
      return source.inputs[0].gather(
          Arrays.copyOfRange(gather.indices().values, from, from + size));
    }
    if (source.operation instanceof Broadcast) {
      return source.inputs[0].broadcast(size);
    }
    return new Node(this, size, source);
  }

  @Override
  public Node stack(Node node, Iterations inputs) {
    return Indices.of(size, i -> from + i)
        .stack(inputs.count, node.inputs[0].size)
        .from(inputs.get(0));
  }

  @Override
  public void pullBack(Node node, Node adjoint, Adjoints adjoints) {
    adjoints.addAt(node.inputs[0], from, adjoint);
  }

  @Override
  public Step step(Site site) {
    throw new IllegalStateException("A slice is a view.");
  }

  @Override
  public double work(Node node) {
    return 0;
  }
}
