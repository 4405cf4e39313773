package dev.lowvar.diagnostic;

import java.util.Arrays;

/**
 * Sorts doubles by their leading bits and says where each came from. Two counting passes leave few
 * values out of place, whatever their scale or tails; values that still crowd are sorted again.
 */
final class RadixOrder {
  private static final int DIGIT_BITS = 11;
  private static final int DIGIT_MASK = (1 << DIGIT_BITS) - 1;
  private static final int CROWD = 64;

  /** The values in ascending order, NaN last. */
  final double[] sorted;

  /** The index that each sorted value had. */
  final int[] origin;

  private final long[] keys;
  private final long[] spareKeys;
  private final int[] spareOrigin;
  private final int[] low = new int[1 << DIGIT_BITS];
  private final int[] high = new int[1 << DIGIT_BITS];

  RadixOrder(int size) {
    sorted = new double[size];
    origin = new int[size];
    keys = new long[size];
    spareKeys = new long[size];
    spareOrigin = new int[size];
  }

  void sort(double[] values) {
    for (int i = 0; i < keys.length; i++) {
      long bits = Double.doubleToLongBits(values[i]);
      keys[i] = bits ^ ((bits >> 63) >>> 1);
      origin[i] = i;
    }
    distribute(0, keys.length);
    insertionSort();
    for (int i = 0; i < keys.length; i++) {
      sorted[i] = values[origin[i]];
    }
  }

  /** Orders a range by the first two digits in which its keys differ. */
  private void distribute(int from, int to) {
    long least = Long.MAX_VALUE;
    long most = Long.MIN_VALUE;
    for (int i = from; i < to; i++) {
      least = Math.min(least, keys[i]);
      most = Math.max(most, keys[i]);
    }
    if (least >= most) {
      return;
    }
    int shift = Math.max(0, Long.SIZE - Long.numberOfLeadingZeros(most - least) - 2 * DIGIT_BITS);
    Arrays.fill(low, 0);
    Arrays.fill(high, 0);
    for (int i = from; i < to; i++) {
      int digits = (int) ((keys[i] - least) >>> shift);
      low[digits & DIGIT_MASK]++;
      high[digits >>> DIGIT_BITS]++;
    }
    toStarts(low, from);
    toStarts(high, from);
    for (int i = from; i < to; i++) {
      int place = low[(int) ((keys[i] - least) >>> shift) & DIGIT_MASK]++;
      spareKeys[place] = keys[i];
      spareOrigin[place] = origin[i];
    }
    for (int i = from; i < to; i++) {
      int place = high[(int) ((spareKeys[i] - least) >>> (shift + DIGIT_BITS))]++;
      keys[place] = spareKeys[i];
      origin[place] = spareOrigin[i];
    }
    distributeCrowds(from, to, least, shift);
  }

  private void distributeCrowds(int from, int to, long least, int shift) {
    int start = from;
    while (start + CROWD < to) {
      long digits = (keys[start] - least) >>> shift;
      int end = start + CROWD;
      while (end < to && (keys[end] - least) >>> shift == digits) {
        end++;
      }
      if (end > start + CROWD) {
        while (start > from && (keys[start - 1] - least) >>> shift == digits) {
          start--;
        }
        distribute(start, end);
      }
      start = end;
    }
  }

  private static void toStarts(int[] counts, int first) {
    int next = first;
    for (int digit = 0; digit < counts.length; digit++) {
      int count = counts[digit];
      counts[digit] = next;
      next += count;
    }
  }

  private void insertionSort() {
    for (int i = 1; i < keys.length; i++) {
      long key = keys[i];
      if (key < keys[i - 1]) {
        int index = origin[i];
        int place = i;
        for (; place > 0 && keys[place - 1] > key; place--) {
          keys[place] = keys[place - 1];
          origin[place] = origin[place - 1];
        }
        keys[place] = key;
        origin[place] = index;
      }
    }
  }
}
