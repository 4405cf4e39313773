package dev.lowvar.graph;

import java.util.Arrays;

/** A scalar repeated. Elementwise operations look through it, so it is seldom stored. */
record Broadcast(int size) implements Operation {
  /** The operands, with each that repeats one value replaced by that scalar. */
  static Node[] strip(Node[] operands) {
    Node[] stripped = new Node[operands.length];
    Arrays.setAll(stripped, i -> strip(operands[i]));
    return stripped;
  }

  static Node strip(Node node) {
    if (node.operation instanceof Broadcast) {
      return node.inputs[0];
    }
    boolean uniform =
        node.size > 1 && Constants.allMatch(node, x -> Double.compare(x, node.value()) == 0);
    return uniform ? Node.constant(node.value()) : node;
  }

  @Override
  public Node rebuild(Node... inputs) {
    Node scalar = inputs[0];
    if (scalar.size == size) {
      return scalar;
    }
    if (scalar.size != 1) {
      throw new IllegalArgumentException("Sizes " + size + " and " + scalar.size + " differ.");
    }
    if (size > 0 && !scalar.isConstant()) {
      return new Node(this, size, scalar);
    }
    double[] values = new double[TooLarge.check(size)];
    Arrays.setAll(values, i -> scalar.value());
    return Node.constant(values);
  }

  @Override
  public Node stack(Node node, Iterations inputs) {
    return Segments.repeatEach(inputs.get(0), size);
  }

  @Override
  public void pullBack(Node node, Node adjoint, Adjoints adjoints) {
    adjoints.add(node.inputs[0], adjoint.sum());
  }

  @Override
  public Step step(Site site) {
    return frame -> {
      int to = frame.inTile(site.result());
      for (int i = 0; i < frame.rows(site.node()); i++) {
        frame.copy(to + i * frame.width, frame.at(site.input(0)), 1);
      }
    };
  }

  @Override
  public Flow flow(Node node) {
    return Flow.SOURCE;
  }
}
