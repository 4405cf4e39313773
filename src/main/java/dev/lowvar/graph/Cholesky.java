package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;
import dev.lowvar.numeric.Panel;

/** The lower Cholesky factor of each of some n by n matrices. */
record Cholesky(int groups, int n) implements Operation {
  @Override
  public Node rebuild(Node... inputs) {
    return n == 1 ? inputs[0].sqrt() : Constants.fold(this, inputs[0].size, inputs);
  }

  @Override
  public Node stack(Node node, Iterations inputs) {
    return new Cholesky(inputs.count * groups, n).rebuild(inputs.get(0));
  }

  @Override
  public void pullBack(Node node, Node adjoint, Adjoints adjoints) {
    adjoints.add(
        node.inputs[0],
        n >= Sheet.LARGE
            ? new LargeMatrices.CholeskyAdjoint(groups, n).rebuild(node, adjoint)
            : CholeskyAdjoint.of(node, adjoint, groups, n));
  }

  @Override
  public Step step(Site site) {
    if (n >= Sheet.LARGE) {
      return LargeMatrices.cholesky(site, groups, n);
    }
    Panel panel = new Panel();
    return frame -> {
      int to = frame.at(site.result());
      int size = n * n * frame.width;
      frame.clear(to, site.node().size);
      for (int group = 0; group < groups; group++) {
        factor(
            frame,
            panel,
            frame.at(site.input(0)) + group * size,
            to + group * size,
            to + groups * size);
      }
    };
  }

  /** Column by column. The scratch holds minus row j, then column j before it is scaled. */
  private void factor(Frame frame, Panel panel, int matrix, int lower, int scratch) {
    int width = frame.width;
    int row = n * width;
    panel.width = width;
    panel.rowStride = row;
    panel.columnStride = width;
    panel.vector = scratch;
    panel.vectorStride = width;
    panel.startStride = row;
    panel.resultStride = width;
    for (int j = 0; j < n; j++) {
      int diagonal = lower + j * row + j * width;
      int column = scratch + j * width;
      frame.apply(Arithmetic.NEGATE, scratch, lower + j * row, lower, j);
      panel.rows = n - j;
      panel.columns = j;
      panel.matrix = lower + j * row;
      panel.start = matrix + j * row + j * width;
      panel.result = column;
      frame.blocks.varyingProduct(frame.memory, panel);
      frame.apply(Arithmetic.SQRT, diagonal, column, column, 1);
      for (int i = 1; i < n - j; i++) {
        frame.apply(Arithmetic.DIVIDE, diagonal + i * row, column + i * width, diagonal, 1);
      }
      frame.spend(2.0 * j * (n - j));
    }
  }

  @Override
  public int scratch(Node node) {
    return n;
  }

  @Override
  public double work(Node node) {
    return (n / 3.0 + 4) * node.size;
  }
}
