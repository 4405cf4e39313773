package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;
import dev.lowvar.numeric.Elementary;
import dev.lowvar.numeric.Series;

/** The sum of the logs of a node's elements, with one log for the product of each tile. */
record LogSum() implements Operation {
  @Override
  public Node rebuild(Node... inputs) {
    return new Node(this, 1, inputs);
  }

  @Override
  public Step step(Site site) {
    Node input = site.node().inputs[0];
    return frame -> {
      double[] memory = frame.memory;
      int width = frame.width;
      int sum = frame.at(site.result());
      int product = sum + width;
      int from = frame.inTile(site.input(0));
      int rows = frame.rows(input);
      if (frame.firstRow == 0) {
        frame.clear(sum, 1);
      }
      frame.blocks.spread(Node.ONE.values(), 0, memory, product, 1, width);
      frame.clear(product + width, 1);
      frame.blocks.multiply(memory, product, from, rows, width);
      frame.apply(Arithmetic.LOG, product, product, product, 1);
      for (int p = 0; p < frame.points; p++) {
        double exponent = memory[product + width + p] - (double) Double.MAX_EXPONENT * rows;
        double log = Math.fma(exponent, Series.LN2_HIGH, memory[product + p]);
        memory[sum + p] += Double.isNaN(log) ? oneByOne(memory, from + p, rows, width) : log;
      }
    };
  }

  private static double oneByOne(double[] memory, int from, int rows, int width) {
    double sum = 0;
    for (int i = 0; i < rows; i++) {
      sum += Elementary.log(memory[from + i * width]);
    }
    return sum;
  }

  @Override
  public Flow flow(Node node) {
    return Flow.SINK;
  }

  @Override
  public int scratch(Node node) {
    return 2;
  }

  @Override
  public double work(Node node) {
    return 6.0 * node.inputs[0].size;
  }
}
