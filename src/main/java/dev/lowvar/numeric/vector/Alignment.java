package dev.lowvar.numeric.vector;

import static dev.lowvar.numeric.vector.Lanes.LANES;
import static dev.lowvar.numeric.vector.Lanes.SPECIES;

import jdk.incubator.vector.DoubleVector;

/**
 * Finds where vectors lie within cache lines; those that straddle two take up to twice as long.
 * Java neither aligns arrays nor tells their addresses, so this times a few stores at each offset,
 * in about two microseconds. The answer affects speed alone.
 */
final class Alignment {
  private static final int STORES = 128;
  private static final double CLEARLY_FASTER = 0.8;

  private Alignment() {}

  static int find(double[] memory, int current) {
    int best = current;
    double least = CLEARLY_FASTER * (double) nanos(memory, current);
    for (int start = 0; start < LANES; start++) {
      long nanos = nanos(memory, start);
      if (nanos < least) {
        least = (double) nanos;
        best = start;
      }
    }
    return best;
  }

  private static long nanos(double[] memory, int start) {
    long least = Long.MAX_VALUE;
    for (int trial = 0; trial < 2; trial++) {
      long before = System.nanoTime();
      store(memory, start, start / LANES, STORES);
      least = Math.min(least, System.nanoTime() - before);
    }
    return least;
  }

  /** The mask is 0; not knowing that, the JIT cannot merge the stores. */
  static void store(double[] memory, int start, int mask, int count) {
    for (int i = 0; i < count; i++) {
      DoubleVector.zero(SPECIES).intoArray(memory, start + (i & mask));
    }
  }
}
