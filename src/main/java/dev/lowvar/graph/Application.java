package dev.lowvar.graph;

import java.util.List;

/** A {@link ScalarFunction} on each element. */
record Application(ScalarFunction function) implements Operation {
  /** A scalar special function costs about as much as this many vector operations a point. */
  private static final int WORK = 200;

  @Override
  public Node rebuild(Node... inputs) {
    int size = Elementwise.commonSize(inputs);
    if (size == 0) {
      return Node.constant();
    }
    if (!Constants.all(inputs)) {
      Node[] operands = Broadcast.strip(inputs);
      return new Node(this, Elementwise.commonSize(operands), operands).broadcast(size);
    }
    double[] arguments = new double[inputs.length];
    double[] result = new double[size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < arguments.length; j++) {
        arguments[j] = inputs[j].values()[inputs[j].size == 1 ? 0 : i];
      }
      result[i] = function.apply(arguments);
    }
    return Node.constant(result);
  }

  @Override
  public Node stack(Node node, Iterations inputs) {
    return rebuild(inputs.elementwise(node.size)).broadcast(inputs.count * node.size);
  }

  @Override
  public void pullBack(Node node, Node adjoint, Adjoints adjoints) {
    for (int i = 0; i < node.inputs.length; i++) {
      if (adjoints.wants(node.inputs[i])) {
        Node partial = function.partial(i, List.of(node.inputs), node);
        adjoints.addElementwise(node.inputs[i], Derivatives.chain(adjoint, partial));
      }
    }
  }

  @Override
  public Step step(Site site) {
    int arity = site.inputs().size();
    double[] arguments = new double[arity];
    int[] addresses = new int[arity];
    int[] masks = new int[arity];
    return frame -> {
      for (int j = 0; j < arity; j++) {
        addresses[j] = Tape.address(frame, site, j);
        masks[j] = Tape.mask(frame, site, j);
      }
      double[] memory = frame.memory;
      int result = frame.inTile(site.result());
      int length = frame.rows(site.node()) * frame.width;
      for (int row = 0; row < length; row += frame.width) {
        for (int i = row; i < row + frame.points; i++) {
          for (int j = 0; j < arity; j++) {
            arguments[j] = memory[addresses[j] + (i & masks[j])];
          }
          memory[result + i] = function.apply(arguments);
        }
      }
    };
  }

  @Override
  public Flow flow(Node node) {
    return Flow.THROUGH;
  }

  @Override
  public double work(Node node) {
    return (double) WORK * node.size;
  }

  @Override
  public boolean jumps(Node[] inputs) {
    return function.jumps();
  }
}
