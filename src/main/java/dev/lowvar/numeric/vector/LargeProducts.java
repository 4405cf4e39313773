package dev.lowvar.numeric.vector;

import static dev.lowvar.numeric.vector.Lanes.LANES;
import static dev.lowvar.numeric.vector.Lanes.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;

import dev.lowvar.numeric.Panel;
import jdk.incubator.vector.DoubleVector;

/** As {@link VectorProducts}, for processors with 32 vector registers. */
final class LargeProducts {
  private LargeProducts() {}

  /** The fastest, as it loads least. */
  static void fourByFour(double[] matrix, double[] m, Panel at, int i0, int p) {
    int i1 = Math.min(i0 + 1, at.rows - 1);
    int i2 = Math.min(i0 + 2, at.rows - 1);
    int i3 = Math.min(i0 + 3, at.rows - 1);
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
    int column = at.matrix;
    for (int j = 0; j < at.columns; j++) {
      DoubleVector a = fromArray(SPECIES, m, vector);
      DoubleVector b = fromArray(SPECIES, m, vector + LANES);
      DoubleVector c = fromArray(SPECIES, m, vector + 2 * LANES);
      DoubleVector d = fromArray(SPECIES, m, vector + 3 * LANES);
      DoubleVector f0 = broadcast(SPECIES, matrix[column + i0 * at.rowStride]);
      a0 = f0.fma(a, a0);
      b0 = f0.fma(b, b0);
      c0 = f0.fma(c, c0);
      d0 = f0.fma(d, d0);
      DoubleVector f1 = broadcast(SPECIES, matrix[column + i1 * at.rowStride]);
      a1 = f1.fma(a, a1);
      b1 = f1.fma(b, b1);
      c1 = f1.fma(c, c1);
      d1 = f1.fma(d, d1);
      DoubleVector f2 = broadcast(SPECIES, matrix[column + i2 * at.rowStride]);
      a2 = f2.fma(a, a2);
      b2 = f2.fma(b, b2);
      c2 = f2.fma(c, c2);
      d2 = f2.fma(d, d2);
      DoubleVector f3 = broadcast(SPECIES, matrix[column + i3 * at.rowStride]);
      a3 = f3.fma(a, a3);
      b3 = f3.fma(b, b3);
      c3 = f3.fma(c, c3);
      d3 = f3.fma(d, d3);
      vector += at.vectorStride;
      column += at.columnStride;
    }
    int to0 = at.result + i0 * at.resultStride + p;
    int to1 = at.result + i1 * at.resultStride + p;
    int to2 = at.result + i2 * at.resultStride + p;
    int to3 = at.result + i3 * at.resultStride + p;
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

  /** All eight rows must exist. */
  static void eightByTwo(double[] matrix, double[] m, Panel at, int i0, int p) {
    DoubleVector a0 = zero(SPECIES);
    DoubleVector b0 = zero(SPECIES);
    DoubleVector a1 = zero(SPECIES);
    DoubleVector b1 = zero(SPECIES);
    DoubleVector a2 = zero(SPECIES);
    DoubleVector b2 = zero(SPECIES);
    DoubleVector a3 = zero(SPECIES);
    DoubleVector b3 = zero(SPECIES);
    DoubleVector a4 = zero(SPECIES);
    DoubleVector b4 = zero(SPECIES);
    DoubleVector a5 = zero(SPECIES);
    DoubleVector b5 = zero(SPECIES);
    DoubleVector a6 = zero(SPECIES);
    DoubleVector b6 = zero(SPECIES);
    DoubleVector a7 = zero(SPECIES);
    DoubleVector b7 = zero(SPECIES);
    int vector = at.vector + p;
    int column = at.matrix + i0 * at.rowStride;
    for (int j = 0; j < at.columns; j++) {
      DoubleVector a = fromArray(SPECIES, m, vector);
      DoubleVector b = fromArray(SPECIES, m, vector + LANES);
      DoubleVector f0 = broadcast(SPECIES, matrix[column]);
      a0 = f0.fma(a, a0);
      b0 = f0.fma(b, b0);
      DoubleVector f1 = broadcast(SPECIES, matrix[column + at.rowStride]);
      a1 = f1.fma(a, a1);
      b1 = f1.fma(b, b1);
      DoubleVector f2 = broadcast(SPECIES, matrix[column + 2 * at.rowStride]);
      a2 = f2.fma(a, a2);
      b2 = f2.fma(b, b2);
      DoubleVector f3 = broadcast(SPECIES, matrix[column + 3 * at.rowStride]);
      a3 = f3.fma(a, a3);
      b3 = f3.fma(b, b3);
      DoubleVector f4 = broadcast(SPECIES, matrix[column + 4 * at.rowStride]);
      a4 = f4.fma(a, a4);
      b4 = f4.fma(b, b4);
      DoubleVector f5 = broadcast(SPECIES, matrix[column + 5 * at.rowStride]);
      a5 = f5.fma(a, a5);
      b5 = f5.fma(b, b5);
      DoubleVector f6 = broadcast(SPECIES, matrix[column + 6 * at.rowStride]);
      a6 = f6.fma(a, a6);
      b6 = f6.fma(b, b6);
      DoubleVector f7 = broadcast(SPECIES, matrix[column + 7 * at.rowStride]);
      a7 = f7.fma(a, a7);
      b7 = f7.fma(b, b7);
      vector += at.vectorStride;
      column += at.columnStride;
    }
    int to0 = at.result + i0 * at.resultStride + p;
    int to1 = to0 + at.resultStride;
    int to2 = to1 + at.resultStride;
    int to3 = to2 + at.resultStride;
    int to4 = to3 + at.resultStride;
    int to5 = to4 + at.resultStride;
    int to6 = to5 + at.resultStride;
    int to7 = to6 + at.resultStride;
    if (at.add) {
      a0 = a0.add(fromArray(SPECIES, m, to0));
      b0 = b0.add(fromArray(SPECIES, m, to0 + LANES));
      a1 = a1.add(fromArray(SPECIES, m, to1));
      b1 = b1.add(fromArray(SPECIES, m, to1 + LANES));
      a2 = a2.add(fromArray(SPECIES, m, to2));
      b2 = b2.add(fromArray(SPECIES, m, to2 + LANES));
      a3 = a3.add(fromArray(SPECIES, m, to3));
      b3 = b3.add(fromArray(SPECIES, m, to3 + LANES));
      a4 = a4.add(fromArray(SPECIES, m, to4));
      b4 = b4.add(fromArray(SPECIES, m, to4 + LANES));
      a5 = a5.add(fromArray(SPECIES, m, to5));
      b5 = b5.add(fromArray(SPECIES, m, to5 + LANES));
      a6 = a6.add(fromArray(SPECIES, m, to6));
      b6 = b6.add(fromArray(SPECIES, m, to6 + LANES));
      a7 = a7.add(fromArray(SPECIES, m, to7));
      b7 = b7.add(fromArray(SPECIES, m, to7 + LANES));
    }
    a0.intoArray(m, to0);
    b0.intoArray(m, to0 + LANES);
    a1.intoArray(m, to1);
    b1.intoArray(m, to1 + LANES);
    a2.intoArray(m, to2);
    b2.intoArray(m, to2 + LANES);
    a3.intoArray(m, to3);
    b3.intoArray(m, to3 + LANES);
    a4.intoArray(m, to4);
    b4.intoArray(m, to4 + LANES);
    a5.intoArray(m, to5);
    b5.intoArray(m, to5 + LANES);
    a6.intoArray(m, to6);
    b6.intoArray(m, to6 + LANES);
    a7.intoArray(m, to7);
    b7.intoArray(m, to7 + LANES);
  }
}
