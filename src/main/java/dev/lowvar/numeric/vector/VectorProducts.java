package dev.lowvar.numeric.vector;

import static dev.lowvar.numeric.vector.Lanes.LANES;
import static dev.lowvar.numeric.vector.Lanes.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import dev.lowvar.numeric.Panel;
import jdk.incubator.vector.DoubleVector;

/**
 * Register blocks of a {@link Panel}: four rows from i0, by some vectors from point p. Past the
 * edge the last row is computed again, which is safe because all loads precede all stores.
 */
final class VectorProducts {
  private VectorProducts() {}

  /** Needs 21 registers. */
  static void constantByFour(double[] matrix, double[] m, Panel at, int i0, int p) {
    int i1 = Math.min(i0 + 1, at.rows - 1);
    int i2 = Math.min(i0 + 2, at.rows - 1);
    int i3 = Math.min(i0 + 3, at.rows - 1);
    int start0 = at.start + i0 * at.startStride + p;
    DoubleVector a0 = fromArray(SPECIES, m, start0);
    DoubleVector b0 = fromArray(SPECIES, m, start0 + LANES);
    DoubleVector c0 = fromArray(SPECIES, m, start0 + 2 * LANES);
    DoubleVector d0 = fromArray(SPECIES, m, start0 + 3 * LANES);
    int start1 = at.start + i1 * at.startStride + p;
    DoubleVector a1 = fromArray(SPECIES, m, start1);
    DoubleVector b1 = fromArray(SPECIES, m, start1 + LANES);
    DoubleVector c1 = fromArray(SPECIES, m, start1 + 2 * LANES);
    DoubleVector d1 = fromArray(SPECIES, m, start1 + 3 * LANES);
    int start2 = at.start + i2 * at.startStride + p;
    DoubleVector a2 = fromArray(SPECIES, m, start2);
    DoubleVector b2 = fromArray(SPECIES, m, start2 + LANES);
    DoubleVector c2 = fromArray(SPECIES, m, start2 + 2 * LANES);
    DoubleVector d2 = fromArray(SPECIES, m, start2 + 3 * LANES);
    int start3 = at.start + i3 * at.startStride + p;
    DoubleVector a3 = fromArray(SPECIES, m, start3);
    DoubleVector b3 = fromArray(SPECIES, m, start3 + LANES);
    DoubleVector c3 = fromArray(SPECIES, m, start3 + 2 * LANES);
    DoubleVector d3 = fromArray(SPECIES, m, start3 + 3 * LANES);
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
    int result0 = at.result + i0 * at.resultStride + p;
    a0.intoArray(m, result0);
    b0.intoArray(m, result0 + LANES);
    c0.intoArray(m, result0 + 2 * LANES);
    d0.intoArray(m, result0 + 3 * LANES);
    int result1 = at.result + i1 * at.resultStride + p;
    a1.intoArray(m, result1);
    b1.intoArray(m, result1 + LANES);
    c1.intoArray(m, result1 + 2 * LANES);
    d1.intoArray(m, result1 + 3 * LANES);
    int result2 = at.result + i2 * at.resultStride + p;
    a2.intoArray(m, result2);
    b2.intoArray(m, result2 + LANES);
    c2.intoArray(m, result2 + 2 * LANES);
    d2.intoArray(m, result2 + 3 * LANES);
    int result3 = at.result + i3 * at.resultStride + p;
    a3.intoArray(m, result3);
    b3.intoArray(m, result3 + LANES);
    c3.intoArray(m, result3 + 2 * LANES);
    d3.intoArray(m, result3 + 3 * LANES);
  }

  /** Needs 11 registers. */
  static void constantByTwo(double[] matrix, double[] m, Panel at, int i0, int p) {
    int i1 = Math.min(i0 + 1, at.rows - 1);
    int i2 = Math.min(i0 + 2, at.rows - 1);
    int i3 = Math.min(i0 + 3, at.rows - 1);
    int start0 = at.start + i0 * at.startStride + p;
    DoubleVector a0 = fromArray(SPECIES, m, start0);
    DoubleVector b0 = fromArray(SPECIES, m, start0 + LANES);
    int start1 = at.start + i1 * at.startStride + p;
    DoubleVector a1 = fromArray(SPECIES, m, start1);
    DoubleVector b1 = fromArray(SPECIES, m, start1 + LANES);
    int start2 = at.start + i2 * at.startStride + p;
    DoubleVector a2 = fromArray(SPECIES, m, start2);
    DoubleVector b2 = fromArray(SPECIES, m, start2 + LANES);
    int start3 = at.start + i3 * at.startStride + p;
    DoubleVector a3 = fromArray(SPECIES, m, start3);
    DoubleVector b3 = fromArray(SPECIES, m, start3 + LANES);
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
    int result0 = at.result + i0 * at.resultStride + p;
    a0.intoArray(m, result0);
    b0.intoArray(m, result0 + LANES);
    int result1 = at.result + i1 * at.resultStride + p;
    a1.intoArray(m, result1);
    b1.intoArray(m, result1 + LANES);
    int result2 = at.result + i2 * at.resultStride + p;
    a2.intoArray(m, result2);
    b2.intoArray(m, result2 + LANES);
    int result3 = at.result + i3 * at.resultStride + p;
    a3.intoArray(m, result3);
    b3.intoArray(m, result3 + LANES);
  }

  /** For the narrowest batches. */
  static void constantByOne(double[] matrix, double[] m, Panel at, int i0, int p) {
    int i1 = Math.min(i0 + 1, at.rows - 1);
    int i2 = Math.min(i0 + 2, at.rows - 1);
    int i3 = Math.min(i0 + 3, at.rows - 1);
    DoubleVector a0 = fromArray(SPECIES, m, at.start + i0 * at.startStride + p);
    DoubleVector a1 = fromArray(SPECIES, m, at.start + i1 * at.startStride + p);
    DoubleVector a2 = fromArray(SPECIES, m, at.start + i2 * at.startStride + p);
    DoubleVector a3 = fromArray(SPECIES, m, at.start + i3 * at.startStride + p);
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
    a0.intoArray(m, at.result + i0 * at.resultStride + p);
    a1.intoArray(m, at.result + i1 * at.resultStride + p);
    a2.intoArray(m, at.result + i2 * at.resultStride + p);
    a3.intoArray(m, at.result + i3 * at.resultStride + p);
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
