package dev.lowvar.graph;

/**
 * The slot of a value in each iteration of a {@link Scan}, in the order in which they run.
 *
 * @param stride from one iteration to the next but one
 */
record Track(int first, int second, int stride) {
  int slot(int iteration) {
    return ((iteration & 1) == 0 ? first : second) + (iteration >> 1) * stride;
  }

  boolean moves() {
    return first != second;
  }
}
