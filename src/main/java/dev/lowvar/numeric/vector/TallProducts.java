package dev.lowvar.numeric.vector;

import static dev.lowvar.numeric.vector.Lanes.LANES;
import static dev.lowvar.numeric.vector.Lanes.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;

import dev.lowvar.numeric.Panel;
import jdk.incubator.vector.DoubleVector;

/**
 * The fastest block of a {@link Panel}, for 32 vector registers and a row stride of 1. Adjacent
 * entries share their bounds checks, which would take turns on the units that multiply.
 */
final class TallProducts {
  /** Of each row of the vector and the result, with no gaps between them. */
  static final int WIDTH = 4 * LANES;

  private TallProducts() {}

  /** Twelve rows from i, by two vectors from point p. */
  static void twelveByTwo(double[] matrix, double[] m, Panel at, int i, int p) {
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
    DoubleVector a8 = zero(SPECIES);
    DoubleVector b8 = zero(SPECIES);
    DoubleVector a9 = zero(SPECIES);
    DoubleVector b9 = zero(SPECIES);
    DoubleVector a10 = zero(SPECIES);
    DoubleVector b10 = zero(SPECIES);
    DoubleVector a11 = zero(SPECIES);
    DoubleVector b11 = zero(SPECIES);
    int column = at.matrix + i;
    for (int j = 0; j < at.columns; j++) {
      int vector = at.vector + p + j * WIDTH;
      DoubleVector a = fromArray(SPECIES, m, vector);
      DoubleVector b = fromArray(SPECIES, m, vector + LANES);
      DoubleVector f0 = broadcast(SPECIES, matrix[column]);
      a0 = f0.fma(a, a0);
      b0 = f0.fma(b, b0);
      DoubleVector f1 = broadcast(SPECIES, matrix[column + 1]);
      a1 = f1.fma(a, a1);
      b1 = f1.fma(b, b1);
      DoubleVector f2 = broadcast(SPECIES, matrix[column + 2]);
      a2 = f2.fma(a, a2);
      b2 = f2.fma(b, b2);
      DoubleVector f3 = broadcast(SPECIES, matrix[column + 3]);
      a3 = f3.fma(a, a3);
      b3 = f3.fma(b, b3);
      DoubleVector f4 = broadcast(SPECIES, matrix[column + 4]);
      a4 = f4.fma(a, a4);
      b4 = f4.fma(b, b4);
      DoubleVector f5 = broadcast(SPECIES, matrix[column + 5]);
      a5 = f5.fma(a, a5);
      b5 = f5.fma(b, b5);
      DoubleVector f6 = broadcast(SPECIES, matrix[column + 6]);
      a6 = f6.fma(a, a6);
      b6 = f6.fma(b, b6);
      DoubleVector f7 = broadcast(SPECIES, matrix[column + 7]);
      a7 = f7.fma(a, a7);
      b7 = f7.fma(b, b7);
      DoubleVector f8 = broadcast(SPECIES, matrix[column + 8]);
      a8 = f8.fma(a, a8);
      b8 = f8.fma(b, b8);
      DoubleVector f9 = broadcast(SPECIES, matrix[column + 9]);
      a9 = f9.fma(a, a9);
      b9 = f9.fma(b, b9);
      DoubleVector f10 = broadcast(SPECIES, matrix[column + 10]);
      a10 = f10.fma(a, a10);
      b10 = f10.fma(b, b10);
      DoubleVector f11 = broadcast(SPECIES, matrix[column + 11]);
      a11 = f11.fma(a, a11);
      b11 = f11.fma(b, b11);
      column += at.columnStride;
    }
    int to = at.result + i * WIDTH + p;
    if (at.add) {
      a0 = a0.add(fromArray(SPECIES, m, to));
      b0 = b0.add(fromArray(SPECIES, m, to + LANES));
      a1 = a1.add(fromArray(SPECIES, m, to + WIDTH));
      b1 = b1.add(fromArray(SPECIES, m, to + WIDTH + LANES));
      a2 = a2.add(fromArray(SPECIES, m, to + 2 * WIDTH));
      b2 = b2.add(fromArray(SPECIES, m, to + 2 * WIDTH + LANES));
      a3 = a3.add(fromArray(SPECIES, m, to + 3 * WIDTH));
      b3 = b3.add(fromArray(SPECIES, m, to + 3 * WIDTH + LANES));
      a4 = a4.add(fromArray(SPECIES, m, to + 4 * WIDTH));
      b4 = b4.add(fromArray(SPECIES, m, to + 4 * WIDTH + LANES));
      a5 = a5.add(fromArray(SPECIES, m, to + 5 * WIDTH));
      b5 = b5.add(fromArray(SPECIES, m, to + 5 * WIDTH + LANES));
      a6 = a6.add(fromArray(SPECIES, m, to + 6 * WIDTH));
      b6 = b6.add(fromArray(SPECIES, m, to + 6 * WIDTH + LANES));
      a7 = a7.add(fromArray(SPECIES, m, to + 7 * WIDTH));
      b7 = b7.add(fromArray(SPECIES, m, to + 7 * WIDTH + LANES));
      a8 = a8.add(fromArray(SPECIES, m, to + 8 * WIDTH));
      b8 = b8.add(fromArray(SPECIES, m, to + 8 * WIDTH + LANES));
      a9 = a9.add(fromArray(SPECIES, m, to + 9 * WIDTH));
      b9 = b9.add(fromArray(SPECIES, m, to + 9 * WIDTH + LANES));
      a10 = a10.add(fromArray(SPECIES, m, to + 10 * WIDTH));
      b10 = b10.add(fromArray(SPECIES, m, to + 10 * WIDTH + LANES));
      a11 = a11.add(fromArray(SPECIES, m, to + 11 * WIDTH));
      b11 = b11.add(fromArray(SPECIES, m, to + 11 * WIDTH + LANES));
    }
    a0.intoArray(m, to);
    b0.intoArray(m, to + LANES);
    a1.intoArray(m, to + WIDTH);
    b1.intoArray(m, to + WIDTH + LANES);
    a2.intoArray(m, to + 2 * WIDTH);
    b2.intoArray(m, to + 2 * WIDTH + LANES);
    a3.intoArray(m, to + 3 * WIDTH);
    b3.intoArray(m, to + 3 * WIDTH + LANES);
    a4.intoArray(m, to + 4 * WIDTH);
    b4.intoArray(m, to + 4 * WIDTH + LANES);
    a5.intoArray(m, to + 5 * WIDTH);
    b5.intoArray(m, to + 5 * WIDTH + LANES);
    a6.intoArray(m, to + 6 * WIDTH);
    b6.intoArray(m, to + 6 * WIDTH + LANES);
    a7.intoArray(m, to + 7 * WIDTH);
    b7.intoArray(m, to + 7 * WIDTH + LANES);
    a8.intoArray(m, to + 8 * WIDTH);
    b8.intoArray(m, to + 8 * WIDTH + LANES);
    a9.intoArray(m, to + 9 * WIDTH);
    b9.intoArray(m, to + 9 * WIDTH + LANES);
    a10.intoArray(m, to + 10 * WIDTH);
    b10.intoArray(m, to + 10 * WIDTH + LANES);
    a11.intoArray(m, to + 11 * WIDTH);
    b11.intoArray(m, to + 11 * WIDTH + LANES);
  }
}
