package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;

/** The running sums within each of some runs of equal length, from its start or from its end. */
record CumulativeSum(int segments, boolean backwards) implements Operation {
  @Override
  public Node rebuild(Node... inputs) {
    return Segments.length(inputs[0], segments) <= 1
        ? inputs[0]
        : Constants.fold(this, inputs[0].size, inputs);
  }

  @Override
  public Node stack(Node node, Iterations inputs) {
    return new CumulativeSum(inputs.count * segments, backwards).rebuild(inputs.get(0));
  }

  @Override
  public void pullBack(Node node, Node adjoint, Adjoints adjoints) {
    adjoints.add(node.inputs[0], new CumulativeSum(segments, !backwards).rebuild(adjoint));
  }

  @Override
  public Step step(Site site) {
    int length = site.node().size / segments;
    return frame -> {
      int stride = backwards ? -frame.width : frame.width;
      for (int segment = 0; segment < segments; segment++) {
        int first = (segment * length + (backwards ? length - 1 : 0)) * frame.width;
        int to = frame.at(site.result()) + first;
        int from = frame.at(site.input(0)) + first;
        frame.copy(to, from, 1);
        for (int i = 1; i < length; i++) {
          frame.apply(Arithmetic.ADD, to + i * stride, to + (i - 1) * stride, from + i * stride, 1);
        }
      }
    };
  }
}
