package dev.lowvar.graph;

import java.util.List;
import java.util.stream.IntStream;

/** Operations on runs of equal length that need no primitive of their own. */
final class Segments {
  /** Runs up to this length are taken apart, so that in a loop they stay elementwise. */
  private static final int SHORT = 8;

  private Segments() {}

  static int length(Node node, int segments) {
    int length = segments == 0 ? 0 : node.size / segments;
    if (length * segments != node.size) {
      throw new IllegalArgumentException(
          node.size + " elements do not make " + segments + " equal runs.");
    }
    return length;
  }

  /** a b c becomes a b c a b c. */
  static Node tile(Node node, int times) {
    return node.size == 1
        ? node.broadcast(times)
        : Indices.of((long) times * node.size, i -> i % node.size).from(node);
  }

  /** a b c becomes a a b b c c. */
  static Node repeatEach(Node node, int times) {
    if (node.size == 1 || times == 1) {
      return node.broadcast(node.size * times);
    }
    return Indices.of((long) times * node.size, i -> i / times).from(node);
  }

  static Node logSumExps(Node node, int segments) {
    int length = length(node, segments);
    if (length <= 1) {
      return node.maxima(segments);
    }
    if (length == 2) {
      return column(node, segments, 0).logSumExp(column(node, segments, 1));
    }
    if (length <= SHORT && node.operation instanceof Concat) {
      List<Node> terms =
          IntStream.range(0, length).mapToObj(j -> column(node, segments, j)).toList();
      Node shift = shift(terms.stream().reduce(Node::max).orElseThrow());
      return terms.stream()
          .map(x -> x.minus(shift).exp())
          .reduce(Node.ZERO, Node::plus)
          .log()
          .plus(shift);
    }
    Node shift = shift(node.maxima(segments));
    return node.minus(repeatEach(shift, length)).exp().sums(segments).log().plus(shift);
  }

  /** Multiplies halves, so that the gradient is right at zeros too. */
  static Node products(Node node, int segments) {
    int length = length(node, segments);
    if (length <= 1) {
      return length == 1 ? node : Node.ONE.broadcast(segments);
    }
    int half = length / 2;
    Node left = Indices.of(half, i -> i).stack(segments, length).from(node);
    Node right = Indices.of(half, i -> half + i).stack(segments, length).from(node);
    Node paired = products(left.times(right), segments);
    return length % 2 == 0 ? paired : paired.times(column(node, segments, length - 1));
  }

  private static Node column(Node node, int segments, int column) {
    return Indices.of(segments, i -> i * (node.size / segments) + column).from(node);
  }

  private static Node shift(Node maximum) {
    return Derivatives.finiteOrZero(maximum).detach();
  }
}
