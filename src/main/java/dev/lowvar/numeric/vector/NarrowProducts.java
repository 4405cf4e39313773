package dev.lowvar.numeric.vector;

import static dev.lowvar.numeric.vector.Lanes.LANES;
import static dev.lowvar.numeric.vector.Lanes.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;

import dev.lowvar.numeric.Panel;
import jdk.incubator.vector.DoubleVector;

/**
 * Eight whole rows of a {@link Panel} that is one or two vectors wide, with no gaps in the vector
 * or the result. Constant strides let the JIT check those bounds once.
 */
final class NarrowProducts {
  private NarrowProducts() {}

  /** Needs 32 vector registers. */
  static void eightByTwo(double[] matrix, double[] m, Panel at, int i) {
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
    int column = at.matrix + i * at.rowStride;
    for (int j = 0; j < at.columns; j++) {
      int vector = at.vector + j * 2 * LANES;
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
      column += at.columnStride;
    }
    int to0 = at.result + i * 2 * LANES;
    int to1 = to0 + 2 * LANES;
    int to2 = to1 + 2 * LANES;
    int to3 = to2 + 2 * LANES;
    int to4 = to3 + 2 * LANES;
    int to5 = to4 + 2 * LANES;
    int to6 = to5 + 2 * LANES;
    int to7 = to6 + 2 * LANES;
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

  /** Eight chains keep both units busy. */
  static void eightByOne(double[] matrix, double[] m, Panel at, int i) {
    DoubleVector a0 = zero(SPECIES);
    DoubleVector a1 = zero(SPECIES);
    DoubleVector a2 = zero(SPECIES);
    DoubleVector a3 = zero(SPECIES);
    DoubleVector a4 = zero(SPECIES);
    DoubleVector a5 = zero(SPECIES);
    DoubleVector a6 = zero(SPECIES);
    DoubleVector a7 = zero(SPECIES);
    int column = at.matrix + i * at.rowStride;
    for (int j = 0; j < at.columns; j++) {
      int vector = at.vector + j * LANES;
      DoubleVector a = fromArray(SPECIES, m, vector);
      DoubleVector f0 = broadcast(SPECIES, matrix[column]);
      a0 = f0.fma(a, a0);
      DoubleVector f1 = broadcast(SPECIES, matrix[column + at.rowStride]);
      a1 = f1.fma(a, a1);
      DoubleVector f2 = broadcast(SPECIES, matrix[column + 2 * at.rowStride]);
      a2 = f2.fma(a, a2);
      DoubleVector f3 = broadcast(SPECIES, matrix[column + 3 * at.rowStride]);
      a3 = f3.fma(a, a3);
      DoubleVector f4 = broadcast(SPECIES, matrix[column + 4 * at.rowStride]);
      a4 = f4.fma(a, a4);
      DoubleVector f5 = broadcast(SPECIES, matrix[column + 5 * at.rowStride]);
      a5 = f5.fma(a, a5);
      DoubleVector f6 = broadcast(SPECIES, matrix[column + 6 * at.rowStride]);
      a6 = f6.fma(a, a6);
      DoubleVector f7 = broadcast(SPECIES, matrix[column + 7 * at.rowStride]);
      a7 = f7.fma(a, a7);
      column += at.columnStride;
    }
    int to0 = at.result + i * LANES;
    int to1 = to0 + LANES;
    int to2 = to1 + LANES;
    int to3 = to2 + LANES;
    int to4 = to3 + LANES;
    int to5 = to4 + LANES;
    int to6 = to5 + LANES;
    int to7 = to6 + LANES;
    if (at.add) {
      a0 = a0.add(fromArray(SPECIES, m, to0));
      a1 = a1.add(fromArray(SPECIES, m, to1));
      a2 = a2.add(fromArray(SPECIES, m, to2));
      a3 = a3.add(fromArray(SPECIES, m, to3));
      a4 = a4.add(fromArray(SPECIES, m, to4));
      a5 = a5.add(fromArray(SPECIES, m, to5));
      a6 = a6.add(fromArray(SPECIES, m, to6));
      a7 = a7.add(fromArray(SPECIES, m, to7));
    }
    a0.intoArray(m, to0);
    a1.intoArray(m, to1);
    a2.intoArray(m, to2);
    a3.intoArray(m, to3);
    a4.intoArray(m, to4);
    a5.intoArray(m, to5);
    a6.intoArray(m, to6);
    a7.intoArray(m, to7);
  }
}
