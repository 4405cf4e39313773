package dev.lowvar.graph;

/** The inverse logit of a long node. It comes free with that node's {@link LogisticSums}. */
record InverseLogit() implements Operation {
  @Override
  public Node rebuild(Node... inputs) {
    return new Node(this, inputs[0].size, inputs);
  }

  @Override
  public Step step(Site site) {
    return frame ->
        frame.blocks.logistic(
            frame.memory,
            frame.waste(),
            frame.inTile(site.input(0)),
            frame.inTile(site.result()),
            frame.rows(site.node()),
            frame.width);
  }

  @Override
  public Flow flow(Node node) {
    return Flow.THROUGH;
  }

  @Override
  public double work(Node node) {
    return 10.0 * node.size;
  }
}
