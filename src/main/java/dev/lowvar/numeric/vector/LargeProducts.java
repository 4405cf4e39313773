package dev.lowvar.numeric.vector;

import static dev.lowvar.numeric.vector.Lanes.LANES;
import static dev.lowvar.numeric.vector.Lanes.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;

import dev.lowvar.numeric.Panel;
import jdk.incubator.vector.DoubleVector;

/** As {@link VectorProducts}, by four vectors. All the rows must exist. */
final class LargeProducts {
  private LargeProducts() {}

  /** Needs 32 vector registers. */
  static void fourByFour(double[] matrix, double[] m, Panel at, int i, int p) {
    DoubleVector a0 = zero(SPECIES);
    DoubleVector b0 = zero(SPECIES);
    DoubleVector c0 = zero(SPECIES);
    DoubleVector d0 = zero(SPECIES);
    DoubleVector a1 = zero(SPECIES);
    DoubleVector b1 = zero(SPECIES);
    DoubleVector c1 = zero(SPECIES);
    DoubleVector d1 = zero(SPECIES);
    DoubleVector a2 = zero(SPECIES);
    DoubleVector b2 = zero(SPECIES);
    DoubleVector c2 = zero(SPECIES);
    DoubleVector d2 = zero(SPECIES);
    DoubleVector a3 = zero(SPECIES);
    DoubleVector b3 = zero(SPECIES);
    DoubleVector c3 = zero(SPECIES);
    DoubleVector d3 = zero(SPECIES);
    int vector = at.vector + p;
    int column = at.matrix + i * at.rowStride;
    for (int end = vector + at.columns * at.vectorStride; vector < end; vector += at.vectorStride) {
      DoubleVector a = fromArray(SPECIES, m, vector);
      DoubleVector b = fromArray(SPECIES, m, vector + LANES);
      DoubleVector c = fromArray(SPECIES, m, vector + 2 * LANES);
      DoubleVector d = fromArray(SPECIES, m, vector + 3 * LANES);
      DoubleVector f0 = broadcast(SPECIES, matrix[column]);
      a0 = f0.fma(a, a0);
      b0 = f0.fma(b, b0);
      c0 = f0.fma(c, c0);
      d0 = f0.fma(d, d0);
      DoubleVector f1 = broadcast(SPECIES, matrix[column + at.rowStride]);
      a1 = f1.fma(a, a1);
      b1 = f1.fma(b, b1);
      c1 = f1.fma(c, c1);
      d1 = f1.fma(d, d1);
      DoubleVector f2 = broadcast(SPECIES, matrix[column + 2 * at.rowStride]);
      a2 = f2.fma(a, a2);
      b2 = f2.fma(b, b2);
      c2 = f2.fma(c, c2);
      d2 = f2.fma(d, d2);
      DoubleVector f3 = broadcast(SPECIES, matrix[column + 3 * at.rowStride]);
      a3 = f3.fma(a, a3);
      b3 = f3.fma(b, b3);
      c3 = f3.fma(c, c3);
      d3 = f3.fma(d, d3);
      column += at.columnStride;
    }
    int to0 = at.result + i * at.resultStride + p;
    int to1 = to0 + at.resultStride;
    int to2 = to1 + at.resultStride;
    int to3 = to2 + at.resultStride;
    if (at.add) {
      a0 = a0.add(fromArray(SPECIES, m, to0));
      b0 = b0.add(fromArray(SPECIES, m, to0 + LANES));
      c0 = c0.add(fromArray(SPECIES, m, to0 + 2 * LANES));
      d0 = d0.add(fromArray(SPECIES, m, to0 + 3 * LANES));
      a1 = a1.add(fromArray(SPECIES, m, to1));
      b1 = b1.add(fromArray(SPECIES, m, to1 + LANES));
      c1 = c1.add(fromArray(SPECIES, m, to1 + 2 * LANES));
      d1 = d1.add(fromArray(SPECIES, m, to1 + 3 * LANES));
      a2 = a2.add(fromArray(SPECIES, m, to2));
      b2 = b2.add(fromArray(SPECIES, m, to2 + LANES));
      c2 = c2.add(fromArray(SPECIES, m, to2 + 2 * LANES));
      d2 = d2.add(fromArray(SPECIES, m, to2 + 3 * LANES));
      a3 = a3.add(fromArray(SPECIES, m, to3));
      b3 = b3.add(fromArray(SPECIES, m, to3 + LANES));
      c3 = c3.add(fromArray(SPECIES, m, to3 + 2 * LANES));
      d3 = d3.add(fromArray(SPECIES, m, to3 + 3 * LANES));
    }
    a0.intoArray(m, to0);
    b0.intoArray(m, to0 + LANES);
    c0.intoArray(m, to0 + 2 * LANES);
    d0.intoArray(m, to0 + 3 * LANES);
    a1.intoArray(m, to1);
    b1.intoArray(m, to1 + LANES);
    c1.intoArray(m, to1 + 2 * LANES);
    d1.intoArray(m, to1 + 3 * LANES);
    a2.intoArray(m, to2);
    b2.intoArray(m, to2 + LANES);
    c2.intoArray(m, to2 + 2 * LANES);
    d2.intoArray(m, to2 + 3 * LANES);
    a3.intoArray(m, to3);
    b3.intoArray(m, to3 + LANES);
    c3.intoArray(m, to3 + 2 * LANES);
    d3.intoArray(m, to3 + 3 * LANES);
  }

  /** Fits 16 registers. The four vectors lie side by side, and so share their bounds checks. */
  static void twoByFour(double[] matrix, double[] m, Panel at, int i, int p) {
    DoubleVector a0 = zero(SPECIES);
    DoubleVector b0 = zero(SPECIES);
    DoubleVector c0 = zero(SPECIES);
    DoubleVector d0 = zero(SPECIES);
    DoubleVector a1 = zero(SPECIES);
    DoubleVector b1 = zero(SPECIES);
    DoubleVector c1 = zero(SPECIES);
    DoubleVector d1 = zero(SPECIES);
    int vector = at.vector + p;
    int column = at.matrix + i * at.rowStride;
    for (int end = vector + at.columns * at.vectorStride; vector < end; vector += at.vectorStride) {
      DoubleVector f0 = broadcast(SPECIES, matrix[column]);
      DoubleVector f1 = broadcast(SPECIES, matrix[column + at.rowStride]);
      DoubleVector a = fromArray(SPECIES, m, vector);
      a0 = f0.fma(a, a0);
      a1 = f1.fma(a, a1);
      DoubleVector b = fromArray(SPECIES, m, vector + LANES);
      b0 = f0.fma(b, b0);
      b1 = f1.fma(b, b1);
      DoubleVector c = fromArray(SPECIES, m, vector + 2 * LANES);
      c0 = f0.fma(c, c0);
      c1 = f1.fma(c, c1);
      DoubleVector d = fromArray(SPECIES, m, vector + 3 * LANES);
      d0 = f0.fma(d, d0);
      d1 = f1.fma(d, d1);
      column += at.columnStride;
    }
    int to0 = at.result + i * at.resultStride + p;
    int to1 = to0 + at.resultStride;
    if (at.add) {
      a0 = a0.add(fromArray(SPECIES, m, to0));
      b0 = b0.add(fromArray(SPECIES, m, to0 + LANES));
      c0 = c0.add(fromArray(SPECIES, m, to0 + 2 * LANES));
      d0 = d0.add(fromArray(SPECIES, m, to0 + 3 * LANES));
      a1 = a1.add(fromArray(SPECIES, m, to1));
      b1 = b1.add(fromArray(SPECIES, m, to1 + LANES));
      c1 = c1.add(fromArray(SPECIES, m, to1 + 2 * LANES));
      d1 = d1.add(fromArray(SPECIES, m, to1 + 3 * LANES));
    }
    a0.intoArray(m, to0);
    b0.intoArray(m, to0 + LANES);
    c0.intoArray(m, to0 + 2 * LANES);
    d0.intoArray(m, to0 + 3 * LANES);
    a1.intoArray(m, to1);
    b1.intoArray(m, to1 + LANES);
    c1.intoArray(m, to1 + 2 * LANES);
    d1.intoArray(m, to1 + 3 * LANES);
  }

  /** For the rows that the others leave. */
  static void oneByFour(double[] matrix, double[] m, Panel at, int i, int p) {
    DoubleVector a0 = zero(SPECIES);
    DoubleVector b0 = zero(SPECIES);
    DoubleVector c0 = zero(SPECIES);
    DoubleVector d0 = zero(SPECIES);
    int vector = at.vector + p;
    int column = at.matrix + i * at.rowStride;
    for (int end = vector + at.columns * at.vectorStride; vector < end; vector += at.vectorStride) {
      DoubleVector a = fromArray(SPECIES, m, vector);
      DoubleVector b = fromArray(SPECIES, m, vector + LANES);
      DoubleVector c = fromArray(SPECIES, m, vector + 2 * LANES);
      DoubleVector d = fromArray(SPECIES, m, vector + 3 * LANES);
      DoubleVector f0 = broadcast(SPECIES, matrix[column]);
      a0 = f0.fma(a, a0);
      b0 = f0.fma(b, b0);
      c0 = f0.fma(c, c0);
      d0 = f0.fma(d, d0);
      column += at.columnStride;
    }
    int to0 = at.result + i * at.resultStride + p;
    if (at.add) {
      a0 = a0.add(fromArray(SPECIES, m, to0));
      b0 = b0.add(fromArray(SPECIES, m, to0 + LANES));
      c0 = c0.add(fromArray(SPECIES, m, to0 + 2 * LANES));
      d0 = d0.add(fromArray(SPECIES, m, to0 + 3 * LANES));
    }
    a0.intoArray(m, to0);
    b0.intoArray(m, to0 + LANES);
    c0.intoArray(m, to0 + 2 * LANES);
    d0.intoArray(m, to0 + 3 * LANES);
  }
}
