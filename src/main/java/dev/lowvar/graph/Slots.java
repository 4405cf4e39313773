package dev.lowvar.graph;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/** Hands out runs of rows, reusing the most recently freed, which is likeliest to be in cache. */
final class Slots {
  private final Map<Integer, Deque<Integer>> free = new HashMap<>();
  private long used;

  /** Rows that nothing has used before. */
  int fresh(int rows) {
    int slot = (int) used;
    used += rows;
    if (used > 2L * Node.MAX_SIZE) {
      throw new TooLarge(
          "This model holds more than " + 2L * Node.MAX_SIZE + " numbers for each point.");
    }
    return slot;
  }

  int take(int rows) {
    Integer reused = freeList(rows).poll();
    return reused != null ? reused : fresh(sizeClass(rows));
  }

  void release(int slot, int rows) {
    freeList(rows).push(slot);
  }

  int used() {
    return (int) used;
  }

  private Deque<Integer> freeList(int rows) {
    return free.computeIfAbsent(sizeClass(rows), unused -> new ArrayDeque<>());
  }

  /** Rounds up to three significant bits, so that similar sizes can share. */
  private static int sizeClass(int rows) {
    int step = Math.max(1, Integer.highestOneBit(rows) / 4);
    return (rows + step - 1) / step * step;
  }
}
