package dev.lowvar.graph;

/** Consecutive rows, up to but without {@code to}. */
record Span(int from, int to) {
  /** One of some nearly equal shares of so many rows. */
  static Span share(int rows, int index, int shares) {
    return new Span(
        (int) ((long) rows * index / shares), (int) ((long) rows * (index + 1) / shares));
  }

  int size() {
    return to - from;
  }

  Span shift(int rows) {
    return new Span(from + rows, to + rows);
  }

  /** The least span that covers both. */
  Span hull(Span other) {
    return new Span(Math.min(from, other.from), Math.max(to, other.to));
  }

  /** Those of these rows that a node has, which may be none. */
  Span within(Node node) {
    return new Span(Math.min(Math.max(from, 0), node.size), Math.min(Math.max(to, 0), node.size));
  }

  Node of(Node node) {
    return node.slice(from, size());
  }
}
