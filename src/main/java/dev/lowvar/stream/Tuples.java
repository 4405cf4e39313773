package dev.lowvar.stream;

import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * One randomised run through a period: the zero tuple, then non-overlapping tuples over as many
 * passes as a tuple is long (Owen and Tribble 2005). Each coordinate has its own random shift,
 * digital or, for a congruential generator, modulo 1. So every tuple is uniform, and runs are
 * independent.
 */
public final class Tuples implements Serializable {
  private final Stream stream;
  private final int level;
  private final long[] shifts;
  private final int stride;
  private final Rng rng;
  private long next;

  public Tuples(Stream stream, int level, int width, Rng rng) {
    this.stream = stream;
    this.level = level;
    this.rng = rng;
    shifts = new long[width];
    Arrays.setAll(shifts, j -> rng.nextLong());
    // A stride coprime to the period starts a tuple at every place exactly once.
    int coprime = width;
    while (ArithmeticUtils.gcd(coprime, stream.tuples(level) - 1) != 1) {
      coprime++;
    }
    stride = coprime;
  }

  /** Writes the next n tuples as columns. No number is 0 or 1. */
  public void fill(double[][] rows, int n) {
    for (int j = 0; j < shifts.length; j++) {
      if (stream == Stream.PSEUDO) {
        for (int p = 0; p < n; p++) {
          rows[j][p] = rng.uniform();
        }
      } else {
        fillFromPeriod(j, rows[j], n);
      }
    }
    next += n;
  }

  private void fillFromPeriod(int j, double[] row, int n) {
    int[] period = stream.period(level);
    int step = stride % period.length;
    int place = Math.floorMod((next - 1) * stride + j, period.length);
    long shift = shifts[j];
    boolean digital = stream != Stream.CUD_LCG;
    for (int p = 0; p < n; p++) {
      long bits = (long) period[place] << Integer.SIZE;
      row[p] = fraction(digital ? bits ^ shift : bits + shift);
      place += step;
      place -= place >= period.length ? period.length : 0;
    }
    if (next == 0) {
      row[0] = fraction(shift);
    }
  }

  private static double fraction(long bits) {
    return (double) ((bits >>> 11) | 1) * 0x1p-53;
  }
}
