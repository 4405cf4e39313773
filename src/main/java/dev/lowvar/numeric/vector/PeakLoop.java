package dev.lowvar.numeric.vector;

import static dev.lowvar.numeric.vector.Lanes.SPECIES;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/**
 * Multiply-adds that nothing holds up: the benchmarks' yardstick for the kernels. It lies here
 * because only this package is compiled with the vector module.
 */
public final class PeakLoop {
  public static final int LANES = Lanes.LANES;

  /** Enough independent chains to fill two units with a latency of up to six cycles. */
  public static final int CHAINS = 12;

  private PeakLoop() {}

  /** Reads {@code LANES + CHAINS} numbers, and does {@code CHAINS} vector operations a turn. */
  public static void run(double[] numbers, double[] sums, int turns) {
    DoubleVector x = fromArray(SPECIES, numbers, CHAINS);
    DoubleVector a = fromArray(SPECIES, numbers, 0);
    DoubleVector b = fromArray(SPECIES, numbers, 1);
    DoubleVector c = fromArray(SPECIES, numbers, 2);
    DoubleVector d = fromArray(SPECIES, numbers, 3);
    DoubleVector e = fromArray(SPECIES, numbers, 4);
    DoubleVector f = fromArray(SPECIES, numbers, 5);
    DoubleVector g = fromArray(SPECIES, numbers, 6);
    DoubleVector h = fromArray(SPECIES, numbers, 7);
    DoubleVector i = fromArray(SPECIES, numbers, 8);
    DoubleVector j = fromArray(SPECIES, numbers, 9);
    DoubleVector k = fromArray(SPECIES, numbers, 10);
    DoubleVector l = fromArray(SPECIES, numbers, 11);
    for (int turn = 0; turn < turns; turn++) {
      a = x.fma(x, a);
      b = x.fma(x, b);
      c = x.fma(x, c);
      d = x.fma(x, d);
      e = x.fma(x, e);
      f = x.fma(x, f);
      g = x.fma(x, g);
      h = x.fma(x, h);
      i = x.fma(x, i);
      j = x.fma(x, j);
      k = x.fma(x, k);
      l = x.fma(x, l);
    }
    a.add(b)
        .add(c)
        .add(d)
        .add(e)
        .add(f)
        .add(g)
        .add(h)
        .add(i)
        .add(j)
        .add(k)
        .add(l)
        .intoArray(sums, 0);
  }
}
