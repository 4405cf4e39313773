package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Two sums over a node x: of log(1 + exp(-|x|)), and of max(x, 0). The first is the log of a
 * running product, which is kept less one so that small terms lose no accuracy. The rows are the
 * two sums with that product between them.
 */
record LogisticSums() implements Operation {
  /** So many factors of at most 2 cannot overflow. A whole number of tiles. */
  private static final int ROWS_PER_LOG = 1024 - Schedule.TILE_ROWS;

  /** The sum of log(1 + exp(x)). */
  static Node ofLog1pExp(Node x) {
    Node sums = new LogisticSums().rebuild(x);
    return sums.element(0).plus(sums.element(2));
  }

  /** The sum of log(exp(a) + exp(b)). */
  static Node ofLogSumExp(Node a, Node b) {
    return new LogisticSums()
        .rebuild(Elementwise.of(Arithmetic.GAP, a, b))
        .element(0)
        .plus(a.max(b).sum());
  }

  /** Whether one step can compute both nodes. */
  static boolean isPair(Node sums, Node slopes) {
    return sums.operation instanceof LogisticSums
        && slopes.operation instanceof InverseLogit
        && sums.inputs[0].equals(slopes.inputs[0]);
  }

  /** The nodes of a stage, with each pair moved to the place of its earlier member. */
  static List<Node> pairUp(List<Node> nodes) {
    Map<Node, List<Node>> byInput = new HashMap<>();
    for (Node node : nodes) {
      if (isMember(node)) {
        List<Node> pair = byInput.computeIfAbsent(node.inputs[0], unused -> new ArrayList<>());
        pair.add(node.operation instanceof LogisticSums ? 0 : pair.size(), node);
      }
    }
    List<Node> paired = new ArrayList<>();
    for (Node node : nodes) {
      if (!isMember(node)) {
        paired.add(node);
      } else if (byInput.containsKey(node.inputs[0])) {
        paired.addAll(byInput.remove(node.inputs[0]));
      }
    }
    return paired;
  }

  private static boolean isMember(Node node) {
    return node.operation instanceof LogisticSums || node.operation instanceof InverseLogit;
  }

  @Override
  public Node rebuild(Node... inputs) {
    return new Node(this, 3, inputs);
  }

  @Override
  public Step step(Site site) {
    return step(site, new Place(site.result().slot() + site.node().size, true));
  }

  static Step step(Site sums, Site slopes) {
    return step(sums, slopes.result());
  }

  private static Step step(Site site, Place slopes) {
    Node input = site.node().inputs[0];
    return frame -> {
      int logs = frame.at(site.result());
      int product = logs + frame.width;
      if (frame.firstRow == 0) {
        frame.clear(logs, 3);
      }
      int rows = frame.rows(input);
      frame.blocks.logistic(
          frame.memory,
          product,
          frame.inTile(site.input(0)),
          frame.inTile(slopes),
          rows,
          frame.width);
      int done = frame.firstRow + rows;
      if (done == input.size || done % ROWS_PER_LOG == 0) {
        frame.apply(Arithmetic.LOG1P, product, product, product, 1);
        frame.apply(Arithmetic.ADD, logs, logs, product, 1);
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
    return Math.min(node.inputs[0].size, Schedule.TILE_ROWS);
  }

  @Override
  public double work(Node node) {
    return 20.0 * node.inputs[0].size;
  }
}
