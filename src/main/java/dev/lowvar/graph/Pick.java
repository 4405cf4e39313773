package dev.lowvar.graph;

/** The elements of the first input at the positions in the second, which may differ by point. */
record Pick() implements Operation {
  @Override
  public Node rebuild(Node... inputs) {
    Node source = inputs[0];
    Node positions = inputs[1];
    if (!positions.isConstant()) {
      return new Node(this, positions.size, source, positions);
    }
    double[] at = positions.values();
    int[] indices = new int[at.length];
    int valid = 0;
    int anyValid = 0;
    for (int i = 0; i < at.length; i++) {
      if (inRange(at[i], source.size)) {
        anyValid = (int) at[i];
        valid++;
      }
      indices[i] = anyValid;
    }
    if (valid == at.length) {
      return source.gather(indices);
    }
    Node missing = Node.constant(Double.NaN);
    return valid == 0
        ? missing.broadcast(at.length)
        : inRange(positions, source.size).select(source.gather(indices), missing);
  }

  private static boolean inRange(double position, int size) {
    return position >= 0 && position < size;
  }

  private static Node inRange(Node positions, int size) {
    return positions.greaterOrEqual(Node.ZERO).and(positions.less(Node.constant(size)));
  }

  @Override
  public Node stack(Node node, Iterations inputs) {
    Node positions = inputs.stacked(1);
    if (!inputs.varies(0)) {
      return rebuild(inputs.get(0), positions);
    }
    int stride = node.inputs[0].size;
    Node offsets = Segments.repeatEach(Node.range(inputs.count).times(stride), node.size);
    return rebuild(
        inputs.get(0),
        inRange(positions, stride).smooth().select(positions.plus(offsets), Node.constant(-1)));
  }

  @Override
  public void pullBack(Node node, Node adjoint, Adjoints adjoints) {
    Node source = node.inputs[0];
    if (adjoints.wants(source)) {
      adjoints.add(source, new Transposed(source.size).rebuild(adjoint, node.inputs[1]));
    }
  }

  @Override
  public Step step(Site site) {
    int size = site.node().inputs[0].size;
    return frame -> {
      double[] memory = frame.memory;
      int width = frame.width;
      int source = frame.at(site.input(0));
      int positions = frame.at(site.input(1));
      int to = frame.at(site.result());
      for (int i = 0; i < site.node().size * width; i++) {
        double at = memory[positions + i];
        memory[to + i] =
            inRange(at, size) ? memory[source + width * (int) at + (i & (width - 1))] : Double.NaN;
      }
    };
  }

  /** Zeros, with each element of the first input added at its position in the second. */
  private record Transposed(int size) implements Operation {
    @Override
    public Node rebuild(Node... inputs) {
      return Constants.fold(this, size, inputs);
    }

    @Override
    public Step step(Site site) {
      return frame -> {
        double[] memory = frame.memory;
        int width = frame.width;
        int from = frame.at(site.input(0));
        int positions = frame.at(site.input(1));
        int to = frame.at(site.result());
        frame.clear(to, size);
        for (int i = 0; i < site.node().inputs[0].size * width; i++) {
          double at = memory[positions + i];
          if (inRange(at, size)) {
            memory[to + width * (int) at + (i & (width - 1))] += memory[from + i];
          }
        }
      };
    }
  }
}
