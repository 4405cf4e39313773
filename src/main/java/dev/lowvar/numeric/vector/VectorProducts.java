package dev.lowvar.numeric.vector;

import static dev.lowvar.numeric.vector.Lanes.LANES;
import static dev.lowvar.numeric.vector.Lanes.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;

import dev.lowvar.numeric.Panel;
import jdk.incubator.vector.DoubleVector;

/**
 * Register blocks of a {@link Panel}: four rows from i0, by some vectors from point p. Past the
 * edge the last row is computed again, which is safe because all loads precede all stores.
 */
final class VectorProducts {
  private VectorProducts() {}

  /** Fits 16 registers. */
  static void fourByTwo(double[] matrix, double[] m, Panel at, int i0, int p) {
    int i1 = Math.min(i0 + 1, at.rows - 1);
    int i2 = Math.min(i0 + 2, at.rows - 1);
    int i3 = Math.min(i0 + 3, at.rows - 1);
    DoubleVector a0 = zero(SPECIES);
    DoubleVector b0 = zero(SPECIES);
    DoubleVector a1 = zero(SPECIES);
    DoubleVector b1 = zero(SPECIES);
    DoubleVector a2 = zero(SPECIES);
    DoubleVector b2 = zero(SPECIES);
    DoubleVector a3 = zero(SPECIES);
    DoubleVector b3 = zero(SPECIES);
    int vector = at.vector + p;
    int column = at.matrix;
    for (int j = 0; j < at.columns; j++) {
      DoubleVector a = fromArray(SPECIES, m, vector);
      DoubleVector b = fromArray(SPECIES, m, vector + LANES);
      DoubleVector f0 = broadcast(SPECIES, matrix[column + i0 * at.rowStride]);
      a0 = f0.fma(a, a0);
      b0 = f0.fma(b, b0);
      DoubleVector f1 = broadcast(SPECIES, matrix[column + i1 * at.rowStride]);
      a1 = f1.fma(a, a1);
      b1 = f1.fma(b, b1);
      DoubleVector f2 = broadcast(SPECIES, matrix[column + i2 * at.rowStride]);
      a2 = f2.fma(a, a2);
      b2 = f2.fma(b, b2);
      DoubleVector f3 = broadcast(SPECIES, matrix[column + i3 * at.rowStride]);
      a3 = f3.fma(a, a3);
      b3 = f3.fma(b, b3);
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
      a1 = a1.add(fromArray(SPECIES, m, to1));
      b1 = b1.add(fromArray(SPECIES, m, to1 + LANES));
      a2 = a2.add(fromArray(SPECIES, m, to2));
      b2 = b2.add(fromArray(SPECIES, m, to2 + LANES));
      a3 = a3.add(fromArray(SPECIES, m, to3));
      b3 = b3.add(fromArray(SPECIES, m, to3 + LANES));
    }
    a0.intoArray(m, to0);
    b0.intoArray(m, to0 + LANES);
    a1.intoArray(m, to1);
    b1.intoArray(m, to1 + LANES);
    a2.intoArray(m, to2);
    b2.intoArray(m, to2 + LANES);
    a3.intoArray(m, to3);
    b3.intoArray(m, to3 + LANES);
  }

  /** For the narrowest batches. */
  static void fourByOne(double[] matrix, double[] m, Panel at, int i0, int p) {
    int i1 = Math.min(i0 + 1, at.rows - 1);
    int i2 = Math.min(i0 + 2, at.rows - 1);
    int i3 = Math.min(i0 + 3, at.rows - 1);
    DoubleVector a0 = zero(SPECIES);
    DoubleVector a1 = zero(SPECIES);
    DoubleVector a2 = zero(SPECIES);
    DoubleVector a3 = zero(SPECIES);
    int vector = at.vector + p;
    int column = at.matrix;
    for (int j = 0; j < at.columns; j++) {
      DoubleVector a = fromArray(SPECIES, m, vector);
      a0 = broadcast(SPECIES, matrix[column + i0 * at.rowStride]).fma(a, a0);
      a1 = broadcast(SPECIES, matrix[column + i1 * at.rowStride]).fma(a, a1);
      a2 = broadcast(SPECIES, matrix[column + i2 * at.rowStride]).fma(a, a2);
      a3 = broadcast(SPECIES, matrix[column + i3 * at.rowStride]).fma(a, a3);
      vector += at.vectorStride;
      column += at.columnStride;
    }
    int to0 = at.result + i0 * at.resultStride + p;
    int to1 = at.result + i1 * at.resultStride + p;
    int to2 = at.result + i2 * at.resultStride + p;
    int to3 = at.result + i3 * at.resultStride + p;
    if (at.add) {
      a0 = a0.add(fromArray(SPECIES, m, to0));
      a1 = a1.add(fromArray(SPECIES, m, to1));
      a2 = a2.add(fromArray(SPECIES, m, to2));
      a3 = a3.add(fromArray(SPECIES, m, to3));
    }
    a0.intoArray(m, to0);
    a1.intoArray(m, to1);
    a2.intoArray(m, to2);
    a3.intoArray(m, to3);
  }

  /** Loads, not arithmetic, limit this one, so a wider block gains nothing. */
  static void varying(double[] m, Panel at, int i0, int p) {
    int i1 = Math.min(i0 + 1, at.rows - 1);
    int i2 = Math.min(i0 + 2, at.rows - 1);
    int i3 = Math.min(i0 + 3, at.rows - 1);
    DoubleVector a0 = fromArray(SPECIES, m, at.start + i0 * at.startStride + p);
    DoubleVector a1 = fromArray(SPECIES, m, at.start + i1 * at.startStride + p);
    DoubleVector a2 = fromArray(SPECIES, m, at.start + i2 * at.startStride + p);
    DoubleVector a3 = fromArray(SPECIES, m, at.start + i3 * at.startStride + p);
    int vector = at.vector + p;
    int column = at.matrix + p;
    for (int j = 0; j < at.columns; j++) {
      DoubleVector a = fromArray(SPECIES, m, vector);
      a0 = fromArray(SPECIES, m, column + i0 * at.rowStride).fma(a, a0);
      a1 = fromArray(SPECIES, m, column + i1 * at.rowStride).fma(a, a1);
      a2 = fromArray(SPECIES, m, column + i2 * at.rowStride).fma(a, a2);
      a3 = fromArray(SPECIES, m, column + i3 * at.rowStride).fma(a, a3);
      vector += at.vectorStride;
      column += at.columnStride;
    }
    a0.intoArray(m, at.result + i0 * at.resultStride + p);
    a1.intoArray(m, at.result + i1 * at.resultStride + p);
    a2.intoArray(m, at.result + i2 * at.resultStride + p);
    a3.intoArray(m, at.result + i3 * at.resultStride + p);
  }
}
