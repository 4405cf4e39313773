package dev.lowvar.graph;

/**
 * For the inputs a and b: x[0] = b[0] and x[t + 1] = a[t] x[t] + b[t + 1]; or, backwards from the
 * end, x[t] = a[t] x[t + 1] + b[t]. The first input is a scalar, or one shorter than the second. A
 * piece of a longer one has a third, the state that it starts from in place of b's.
 */
record Recurrence(boolean backwards) implements Operation {
  @Override
  public Node rebuild(Node... inputs) {
    return Constants.fold(this, inputs[1].size, Broadcast.strip(inputs[0]), inputs[1]);
  }

  @Override
  public void pullBack(Node node, Node adjoint, Adjoints adjoints) {
    Node a = node.inputs[0];
    Node ofB = new Recurrence(!backwards).rebuild(Derivatives.finiteOrZero(a), adjoint);
    adjoints.add(node.inputs[1], ofB);
    int steps = node.size - 1;
    adjoints.addElementwise(
        a,
        Derivatives.chain(
            ofB.slice(backwards ? 0 : 1, steps), node.slice(backwards ? 1 : 0, steps)));
  }

  @Override
  public Step step(Site site) {
    int steps = site.node().size - 1;
    boolean scalar = site.node().inputs[0].size == 1;
    boolean resumed = site.inputs().size() > 2;
    return frame -> {
      int stride = backwards ? -frame.width : frame.width;
      int first = backwards ? steps * frame.width : 0;
      int a = frame.at(site.input(0)) + (backwards && !scalar ? first + stride : 0);
      int b = frame.at(site.input(1)) + first;
      int to = frame.at(site.result()) + first;
      frame.copy(to, resumed ? frame.at(site.input(2)) : b, 1);
      frame.blocks.recur(frame.memory, to, a, scalar ? 0 : stride, b, stride, steps);
    };
  }

  @Override
  public double work(Node node) {
    return 4.0 * node.size;
  }
}
