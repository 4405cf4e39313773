package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;

/** The largest element of each of some runs of equal length. Ties share the gradient. */
record Maximum(int segments) implements Operation {
  @Override
  public Node rebuild(Node... inputs) {
    int length = Segments.length(inputs[0], segments);
    if (length <= 1) {
      return length == 1 ? inputs[0] : Node.constant(Double.NEGATIVE_INFINITY).broadcast(segments);
    }
    return Constants.fold(this, segments, inputs);
  }

  @Override
  public Node stack(Node node, Iterations inputs) {
    return inputs.get(0).maxima(inputs.count * segments);
  }

  @Override
  public void pullBack(Node node, Node adjoint, Adjoints adjoints) {
    Node input = node.inputs[0];
    int length = input.size / segments;
    Node largest = input.equalTo(Segments.repeatEach(node, length));
    Node share = Segments.repeatEach(adjoint.divide(largest.sums(segments)), length);
    adjoints.add(input, largest.select(share, Node.ZERO));
  }

  @Override
  public Step step(Site site) {
    int length = site.node().inputs[0].size / segments;
    return frame -> {
      int width = frame.width;
      for (int segment = 0; segment < segments; segment++) {
        int to = frame.at(site.result()) + segment * width;
        int from = frame.at(site.input(0)) + segment * length * width;
        for (int i = 1; i < length; i++) {
          frame.apply(Arithmetic.MAX, to, i == 1 ? from : to, from + i * width, 1);
        }
      }
    };
  }
}
