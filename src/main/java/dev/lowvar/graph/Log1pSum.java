package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;

/**
 * The sum of log(1 + e) over elements between 0 and 1, as the log of a running product. It keeps
 * the product less one, so that small terms lose no accuracy.
 */
record Log1pSum() implements Operation {
  /** So many factors of at most 2 cannot overflow. A whole number of tiles. */
  private static final int ROWS_PER_LOG = 1024 - Schedule.TILE_ROWS;

  @Override
  public Node rebuild(Node... inputs) {
    return new Node(this, 1, inputs);
  }

  @Override
  public Step step(Site site) {
    Node input = site.node().inputs[0];
    return frame -> {
      int sum = frame.at(site.result());
      int product = sum + frame.width;
      if (frame.firstRow == 0) {
        frame.clear(sum, 2);
      }
      int rows = frame.rows(input);
      frame.blocks.compound(frame.memory, product, frame.inTile(site.input(0)), rows, frame.width);
      int done = frame.firstRow + rows;
      if (done == input.size || done % ROWS_PER_LOG == 0) {
        frame.apply(Arithmetic.LOG1P, product, product, product, 1);
        frame.apply(Arithmetic.ADD, sum, sum, product, 1);
        frame.clear(product, 1);
      }
    };
  }

  @Override
  public Flow flow(Node node) {
    return Flow.SINK;
  }

  @Override
  public int scratch(Node node) {
    return 1;
  }
}
