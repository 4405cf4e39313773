package dev.lowvar.graph;

import dev.lowvar.numeric.Panel;

/**
 * A constant m by k matrix times a k by n one: the hot loop of regression models.
 *
 * @param transposed whether the constant is stored as its transpose
 */
record ConstantProduct(int m, int k, int n, boolean transposed) implements Operation {
  /** The rows of the result made between two chances to interrupt. */
  private static final int CHUNK = 256;

  @Override
  public Node rebuild(Node... inputs) {
    return Constants.fold(this, TooLarge.product(m, n), inputs);
  }

  @Override
  public Node stack(Node node, Iterations inputs) {
    ConstantProduct wide = new ConstantProduct(m, k, inputs.count * n, transposed);
    return Product.sideBySide(inputs.get(1), inputs.count, n, b -> wide.rebuild(inputs.get(0), b));
  }

  @Override
  public void pullBack(Node node, Node adjoint, Adjoints adjoints) {
    Node matrix = Derivatives.finiteOrZero(node.inputs[0]);
    ConstantProduct back = new ConstantProduct(k, m, n, !transposed);
    adjoints.add(
        node.inputs[1],
        k < m
            ? Derivatives.linear(adjoint, x -> back.rebuild(matrix, x))
            : back.rebuild(matrix, adjoint));
  }

  /** The entry in row i and column j of the matrix. */
  double entry(Node node, int i, int j) {
    return node.inputs[0].values()[transposed ? j * m + i : i * k + j];
  }

  /** The same for a piece of its long side, which begins at that row. */
  Operation from(int row) {
    return new Part(this, row);
  }

  @Override
  public Step step(Site site) {
    return step(site, 0);
  }

  private Step step(Site site, int from) {
    Node node = site.node();
    double[] matrix = node.inputs[0].values();
    boolean sink = flow(node) == Flow.SINK;
    Panel panel = new Panel();
    panel.rowStride = transposed ? 1 : k;
    panel.columnStride = transposed ? m : 1;
    return frame -> {
      // The n columns of the other factor lie side by side, like n times as many points.
      int width = n * frame.width;
      int to = sink ? frame.at(site.result()) : frame.inTile(site.result());
      int rows = sink ? m : frame.rows(node) / n;
      int first = (from + frame.firstRow) * (sink ? panel.columnStride : panel.rowStride);
      panel.width = width;
      panel.columns = sink ? frame.rows(node.inputs[1]) : k;
      panel.vector = sink ? frame.inTile(site.input(1)) : frame.at(site.input(1));
      panel.vectorStride = width;
      panel.resultStride = width;
      panel.add = sink && frame.firstRow > 0;
      for (int row = 0; row < rows; row += CHUNK) {
        panel.rows = Math.min(CHUNK, rows - row);
        panel.matrix = first + row * panel.rowStride;
        panel.result = to + row * width;

        frame.blocks.constantProduct(matrix, frame.memory, panel);
        frame.spend((double) panel.rows * panel.columns * n);
      }
    };
  }

  @Override
  public Flow flow(Node node) {
    return n > 1 ? Flow.WHOLE : k > m ? Flow.SINK : Flow.SOURCE;
  }

  @Override
  public boolean readsConstant(int input) {
    return input == 0;
  }

  @Override
  public double work(Node node) {
    return 2.0 * node.inputs[1].size / n * node.size;
  }

  /** It reads the whole's matrix in place. */
  private record Part(ConstantProduct whole, int from) implements Operation {
    @Override
    public Node rebuild(Node... inputs) {
      throw new IllegalStateException("Pieces are made after the last rewrite.");
    }

    @Override
    public Step step(Site site) {
      return whole.step(site, from);
    }

    @Override
    public Flow flow(Node node) {
      return whole.flow(node);
    }

    @Override
    public boolean readsConstant(int input) {
      return whole.readsConstant(input);
    }

    @Override
    public double work(Node node) {
      return whole.work(node);
    }
  }
}
