package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;
import dev.lowvar.numeric.Panel;

/**
 * From a Cholesky factor L and its adjoint: minus the symmetric T for which the lower triangle of T
 * L is that of the adjoint. As dA = dL L' + L dL', T / 2 is the adjoint of the symmetric A. Each
 * column of T follows from those after it, in a third of the work of one matrix product.
 */
record CholeskyAdjoint(int groups, int n) implements Operation {
  /** The adjoint of the lower triangle that was factored. A zero adjoint gives zeros. */
  static Node of(Node lower, Node adjoint, int groups, int n) {
    return Derivatives.chain(
        Matrices.lowerMask(groups, n, 0.5).negate(),
        new CholeskyAdjoint(groups, n).rebuild(Derivatives.finiteOrZero(lower), adjoint));
  }

  @Override
  public Node rebuild(Node... inputs) {
    return Constants.fold(this, inputs[0].size, inputs);
  }

  @Override
  public Step step(Site site) {
    Panel panel = new Panel();
    return frame -> {
      int size = n * n * frame.width;
      int to = frame.at(site.result());
      for (int at = 0; at < groups * size; at += size) {
        for (int j = n - 1; j >= 0; j--) {
          int diagonal = at + j * (n + 1) * frame.width;
          column(
              frame,
              panel,
              n - 1 - j,
              frame.at(site.input(0)) + diagonal,
              frame.at(site.input(1)) + diagonal,
              to + diagonal,
              to + groups * size);
        }
      }
    };
  }

  /** The addresses are those of a diagonal entry, with so many rows below it. */
  private void column(
      Frame frame, Panel panel, int below, int lower, int adjoint, int to, int scale) {
    int width = frame.width;
    int row = n * width;
    frame.minusReciprocal(scale, lower);
    panel.width = width;
    panel.rowStride = row;
    panel.columnStride = width;
    panel.vector = lower + row;
    panel.vectorStride = row;

    // The entries right of the diagonal, from the block that is known.
    panel.rows = below;
    panel.columns = below;
    panel.matrix = to + row + width;
    multiplyAdd(frame, panel, adjoint + row, row, to + width, width);
    frame.apply(Arithmetic.CHAIN, to + width, to + width, scale, below);

    // A product of no columns copies them below the diagonal.
    panel.columns = 0;
    multiplyAdd(frame, panel, to + width, width, to + row, row);

    panel.rows = 1;
    panel.columns = below;
    panel.matrix = to + width;
    multiplyAdd(frame, panel, adjoint, row, to, row);
    frame.apply(Arithmetic.CHAIN, to, to, scale, 1);
    frame.spend(2.0 * below * below);
  }

  private static void multiplyAdd(
      Frame frame, Panel panel, int start, int startStride, int result, int resultStride) {
    panel.start = start;
    panel.startStride = startStride;
    panel.result = result;
    panel.resultStride = resultStride;
    frame.blocks.varyingProduct(frame.memory, panel);
  }

  @Override
  public int scratch(Node node) {
    return 1;
  }

  @Override
  public double work(Node node) {
    return (2 * n / 3.0 + 4) * node.size;
  }
}
