package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;
import java.util.Arrays;

/** The sum of each of some runs of equal length, in order. */
record Sum(int segments) implements Operation {
  @Override
  public Node rebuild(Node... inputs) {
    Node input = inputs[0];
    int length = Segments.length(input, segments);
    if (length <= 1) {
      return length == 1 ? input : Node.ZERO.broadcast(segments);
    }
    if (input.operation instanceof Broadcast) {
      return input.inputs[0].times(length).broadcast(segments);
    }
    if (segments == 1 && input.operation instanceof Concat && input.inputs.length < Scaled.LONG) {
      return Arrays.stream(input.inputs).map(Node::sum).reduce(Node.ZERO, Node::plus);
    }
    if (segments == 1 && input.isConstant()) {
      return Node.constant(compensated(input.values()));
    }
    if (segments > 1 && Elementwise.is(input, Arithmetic.MULTIPLY)) {
      for (int side = 0; side < 2; side++) {
        Node rows = input.inputs[side];
        Node other = input.inputs[1 - side];
        if (rows.isConstant() && rows.size == input.size && repeats(other, length)) {
          // What a loop makes of the product of a row of data and a vector.
          return Matrices.multiply(rows, other.slice(0, length), segments, length, 1);
        }
      }
    }
    return Constants.fold(this, segments, input);
  }

  private static boolean repeats(Node node, int period) {
    return node.operation instanceof Gather gather
        && Arrays.equals(
            gather.indices().values,
            period,
            node.size,
            gather.indices().values,
            0,
            node.size - period);
  }

  /** Neumaier (1974). */
  private static double compensated(double[] values) {
    double sum = 0;
    double lost = 0;
    for (double value : values) {
      double next = sum + value;
      lost += Math.abs(sum) >= Math.abs(value) ? (sum - next) + value : (value - next) + sum;
      sum = next;
    }
    return Double.isFinite(sum) ? sum + lost : sum;
  }

  @Override
  public Node stack(Node node, Iterations inputs) {
    return inputs.get(0).sums(inputs.count * segments);
  }

  @Override
  public void pullBack(Node node, Node adjoint, Adjoints adjoints) {
    adjoints.add(node.inputs[0], Segments.repeatEach(adjoint, node.inputs[0].size / segments));
  }

  @Override
  public Step step(Site site) {
    Node input = site.node().inputs[0];
    return frame -> {
      int to = frame.at(site.result());
      int from = frame.inTile(site.input(0));
      int rows = frame.rows(input) / segments;
      int width = frame.width;
      if (frame.firstRow == 0) {
        frame.clear(to, segments);
      }
      for (int i = 0; i < segments; i++) {
        frame.blocks.sum(frame.memory, to + i * width, from + i * rows * width, rows, width);
      }
    };
  }

  @Override
  public Flow flow(Node node) {
    return segments == 1 ? Flow.SINK : Flow.WHOLE;
  }
}
