package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;
import dev.lowvar.numeric.Panel;
import java.util.Arrays;

/** Solves L X = B or L' X = B, with L lower triangular and B n by m, for each of some groups. */
record TriangularSolve(int groups, int n, int m, boolean transposed) implements Operation {
  /** Up to this order a constant L is inverted once, as a product is faster than a solve. */
  private static final int MAX_INVERTED = 500;

  @Override
  public Node rebuild(Node... inputs) {
    Node lower = inputs[0];
    Node b = inputs[1];
    if (groups == 1 && n <= MAX_INVERTED && b.size > 0 && lower.isConstant() && !b.isConstant()) {
      double[] identity = new double[n * n];
      Arrays.setAll(identity, i -> i / n == i % n ? 1 : 0);
      Node inverse =
          new TriangularSolve(1, n, n, transposed).rebuild(lower, Node.constant(identity));
      return Matrices.multiply(inverse, b, n, n, m);
    }
    return Constants.fold(this, b.size, lower, b);
  }

  @Override
  public Node stack(Node node, Iterations inputs) {
    if (groups == 1 && !inputs.varies(0)) {
      TriangularSolve wide = new TriangularSolve(1, n, inputs.count * m, transposed);
      return Product.sideBySide(
          inputs.get(1), inputs.count, m, b -> wide.rebuild(inputs.get(0), b));
    }
    return new TriangularSolve(inputs.count * groups, n, m, transposed)
        .rebuild(inputs.stacked(0), inputs.stacked(1));
  }

  /** Giles (2008), "Collected matrix derivative results", section 2.3.1. */
  @Override
  public void pullBack(Node node, Node adjoint, Adjoints adjoints) {
    Node lower = node.inputs[0];
    Node solved = new TriangularSolve(groups, n, m, !transposed).rebuild(lower, adjoint);
    // A column of B has its own column of X, and may be an iteration whose result is not used.
    Node columns =
        Derivatives.unlessUnused(
            Matrices.transposeEach(solved, n, m),
            Matrices.transposeEach(adjoint, n, m),
            groups * m);
    Node ofB = Matrices.transposeEach(columns, m, n);
    adjoints.add(node.inputs[1], ofB);
    if (adjoints.wants(lower)) {
      Node x = Derivatives.finiteOrZero(node);
      Node outer =
          new Product(groups, n, m, n)
              .rebuild(
                  transposed ? x : ofB, transposed ? columns : Matrices.transposeEach(x, n, m));
      adjoints.add(lower, Derivatives.chain(Matrices.lowerMask(groups, n, 1).negate(), outer));
    }
  }

  @Override
  public Step step(Site site) {
    if (Math.min(n, m) >= Sheet.LARGE) {
      return LargeMatrices.solve(site, this);
    }
    Panel panel = new Panel();
    panel.rows = m;
    return frame -> {
      int width = frame.width;
      int to = frame.at(site.result());
      int scale = to + site.node().size * width;
      panel.width = width;
      panel.rowStride = width;
      panel.columnStride = m * width;
      panel.vectorStride = transposed ? n * width : width;
      panel.startStride = width;
      panel.resultStride = width;
      // The result holds -X until the end, which turns each subtraction into an addition.
      for (int group = 0; group < groups; group++) {
        int lower = frame.at(site.input(0)) + group * n * n * width;
        int offset = group * n * m * width;
        for (int done = 0; done < n; done++) {
          int i = transposed ? n - 1 - done : done;
          int firstKnown = transposed ? i + 1 : 0;
          panel.columns = done;
          panel.matrix = to + offset + firstKnown * m * width;
          panel.vector = lower + (transposed ? firstKnown * n + i : i * n) * width;
          panel.start = frame.at(site.input(1)) + offset + i * m * width;
          panel.result = to + offset + i * m * width;
          frame.blocks.varyingProduct(frame.memory, panel);
          frame.minusReciprocal(scale, lower + (i * n + i) * width);
          frame.apply(Arithmetic.MULTIPLY, panel.result, panel.result, scale, m);
          frame.spend(2.0 * done * m);
        }
      }
      frame.apply(Arithmetic.NEGATE, to, to, to, site.node().size);
    };
  }

  @Override
  public int scratch(Node node) {
    return 1;
  }

  @Override
  public double work(Node node) {
    return (n + 10.0) * node.size;
  }
}
