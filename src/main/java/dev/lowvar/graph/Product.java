package dev.lowvar.graph;

import dev.lowvar.numeric.Panel;
import java.util.function.UnaryOperator;

/** The product of an m by k and a k by n matrix, for each of some groups. */
record Product(int groups, int m, int k, int n) implements Operation {
  @Override
  public Node rebuild(Node... inputs) {
    Node a = inputs[0];
    Node b = inputs[1];
    if (a.size == 0 || b.size == 0) {
      return Node.ZERO.broadcast(groups * m * n);
    }

    if (groups == 1 && k == 1) {
      return Segments.repeatEach(a, n).times(Segments.tile(b, m));
    }
    if (groups == 1 && a.isConstant()) {
      return new ConstantProduct(m, k, n, false).rebuild(a, b);
    }
    if (groups == 1 && b.isConstant()) {
      Node transposed = new ConstantProduct(n, k, m, true).rebuild(b, Matrices.transpose(a, m, k));
      return Matrices.transpose(transposed, n, m);
    }
    return m == 1 && n == 1 ? a.times(b).sums(groups) : Constants.fold(this, groups * m * n, a, b);
  }

  @Override
  public Node stack(Node node, Iterations inputs) {
    if (groups == 1 && !inputs.varies(1)) {
      return Matrices.multiply(inputs.get(0), inputs.get(1), inputs.count * m, k, n);
    }
    if (groups == 1 && !inputs.varies(0)) {
      Node a = inputs.get(0);
      return sideBySide(
          inputs.get(1), inputs.count, n, b -> Matrices.multiply(a, b, m, k, inputs.count * n));
    }
    return new Product(inputs.count * groups, m, k, n)
        .rebuild(inputs.stacked(0), inputs.stacked(1));
  }

  /** Applies an operation on columns to {@code count} matrices of n columns, joined into one. */
  static Node sideBySide(Node matrices, int count, int n, UnaryOperator<Node> operation) {
    Node joined = operation.apply(swapBlocks(matrices, count, matrices.size / count / n, n));
    return swapBlocks(joined, joined.size / count / n, count, n);
  }

  /** Transposes a matrix whose entries are runs of n elements. */
  private static Node swapBlocks(Node node, int rows, int columns, int n) {
    return Indices.of(node.size, i -> (i / n % rows * columns + i / n / rows) * n + i % n)
        .from(node);
  }

  @Override
  public void pullBack(Node node, Node adjoint, Adjoints adjoints) {
    Node a = node.inputs[0];
    Node b = node.inputs[1];
    // An operand that is not finite spoils only results whose adjoint is 0, or the point itself.
    if (adjoints.wants(a)) {
      Node bTransposed = Matrices.transposeEach(Derivatives.finiteOrZero(b), k, n);
      adjoints.add(a, new Product(groups, m, n, k).rebuild(adjoint, bTransposed));
    }
    if (adjoints.wants(b)) {
      Node aTransposed = Matrices.transposeEach(Derivatives.finiteOrZero(a), m, k);
      adjoints.add(b, new Product(groups, k, m, n).rebuild(aTransposed, adjoint));
    }
  }

  @Override
  public Step step(Site site) {
    if (Math.min(m, Math.min(k, n)) >= Sheet.LARGE) {
      return LargeMatrices.product(site, this);
    }
    Panel panel = new Panel();
    panel.rows = m;
    panel.columns = k;
    return frame -> {
      int width = frame.width;
      panel.width = width;
      panel.rowStride = k * width;
      panel.columnStride = width;
      panel.vectorStride = n * width;
      panel.resultStride = n * width;
      panel.start = frame.at(site.result()) + site.node().size * width;
      frame.clear(panel.start, 1);
      for (int group = 0; group < groups; group++) {
        panel.matrix = frame.at(site.input(0)) + group * m * k * width;
        for (int j = 0; j < n; j++) {
          panel.vector = frame.at(site.input(1)) + (group * k * n + j) * width;
          panel.result = frame.at(site.result()) + (group * m * n + j) * width;
          frame.blocks.varyingProduct(frame.memory, panel);
          frame.spend(2.0 * m * k);
        }
      }
    };
  }

  @Override
  public int scratch(Node node) {
    return 1;
  }

  @Override
  public double work(Node node) {
    return 2.0 * k * node.size;
  }
}
