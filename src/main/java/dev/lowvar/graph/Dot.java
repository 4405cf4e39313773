package dev.lowvar.graph;

/**
 * The sum of the products of two nodes.
 *
 * @param chain whether a zero in the first adds nothing, whatever it meets
 */
record Dot(boolean chain) implements Operation {
  @Override
  public Node rebuild(Node... inputs) {
    return new Node(this, 1, inputs);
  }

  @Override
  public Step step(Site site) {
    Node input = site.node().inputs[0];
    return frame -> {
      int to = frame.at(site.result());
      int a = frame.inTile(site.input(0));
      int b = frame.inTile(site.input(1));
      if (frame.firstRow == 0) {
        frame.clear(to, 1);
      }
      if (chain) {
        frame.blocks.chainDot(frame.memory, to, a, b, frame.rows(input), frame.width);
      } else {
        frame.blocks.dot(frame.memory, to, a, b, frame.rows(input), frame.width);
      }
    };
  }

  @Override
  public Flow flow(Node node) {
    return Flow.SINK;
  }

  @Override
  public double work(Node node) {
    return 2.0 * node.inputs[0].size;
  }
}
