package dev.lowvar.numeric.vector;

import static dev.lowvar.numeric.vector.Lanes.LANES;
import static dev.lowvar.numeric.vector.Lanes.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;

import dev.lowvar.numeric.Blocks;
import dev.lowvar.numeric.Series;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;

/** The reductions of {@link Blocks}, down one or two columns of vectors. */
final class VectorSums {
  /** Added to the bits of -|x|, it keeps the order of magnitudes but puts NaN below them all. */
  private static final long WRAP = Long.MIN_VALUE + Series.FRACTION_BITS;

  private static final long LIMIT = Double.doubleToRawLongBits(-Series.DECAY_LIMIT) + WRAP;

  private VectorSums() {}

  static void sum(double[] m, int to, int from, int rows, int width) {
    DoubleVector sum0 = fromArray(SPECIES, m, to);
    DoubleVector sum1 = zero(SPECIES);
    DoubleVector sum2 = zero(SPECIES);
    DoubleVector sum3 = zero(SPECIES);
    int i = 0;
    for (; i < (rows & -4) * width; i += 4 * width) {
      sum0 = sum0.add(fromArray(SPECIES, m, from + i));
      sum1 = sum1.add(fromArray(SPECIES, m, from + i + width));
      sum2 = sum2.add(fromArray(SPECIES, m, from + i + 2 * width));
      sum3 = sum3.add(fromArray(SPECIES, m, from + i + 3 * width));
    }
    sum0 = sum0.add(sum1).add(sum2.add(sum3));
    for (; i < rows * width; i += width) {
      sum0 = sum0.add(fromArray(SPECIES, m, from + i));
    }
    sum0.intoArray(m, to);
  }

  static void dot(double[] m, int to, int a, int b, int rows, int width) {
    DoubleVector sum0 = fromArray(SPECIES, m, to);
    DoubleVector sum1 = zero(SPECIES);
    DoubleVector sum2 = zero(SPECIES);
    DoubleVector sum3 = zero(SPECIES);
    int i = 0;
    for (; i < (rows & -4) * width; i += 4 * width) {
      sum0 = fromArray(SPECIES, m, a + i).fma(fromArray(SPECIES, m, b + i), sum0);
      sum1 = fromArray(SPECIES, m, a + i + width).fma(fromArray(SPECIES, m, b + i + width), sum1);
      sum2 =
          fromArray(SPECIES, m, a + i + 2 * width)
              .fma(fromArray(SPECIES, m, b + i + 2 * width), sum2);
      sum3 =
          fromArray(SPECIES, m, a + i + 3 * width)
              .fma(fromArray(SPECIES, m, b + i + 3 * width), sum3);
    }
    sum0 = sum0.add(sum1).add(sum2.add(sum3));
    for (; i < rows * width; i += width) {
      sum0 = fromArray(SPECIES, m, a + i).fma(fromArray(SPECIES, m, b + i), sum0);
    }
    sum0.intoArray(m, to);
  }

  /** Two columns; a row of one vector counts as both. */
  static void recur(double[] m, int to, int a, int aStride, int b, int stride, int steps) {
    int next = Math.min(LANES, Math.abs(stride) - LANES);
    DoubleVector left = fromArray(SPECIES, m, to);
    DoubleVector right = fromArray(SPECIES, m, to + next);
    for (int t = 1; t <= steps; t++) {
      int factor = a + (t - 1) * aStride;
      left = left.fma(fromArray(SPECIES, m, factor), fromArray(SPECIES, m, b + t * stride));
      right =
          right.fma(
              fromArray(SPECIES, m, factor + next), fromArray(SPECIES, m, b + t * stride + next));
      left.intoArray(m, to + t * stride);
      right.intoArray(m, to + t * stride + next);
    }
  }

  static void chainDot(double[] m, int to, int a, int b, int rows, int width) {
    DoubleVector sum = fromArray(SPECIES, m, to);
    for (int i = 0; i < rows * width; i += width) {
      DoubleVector adjoint = fromArray(SPECIES, m, a + i);
      sum = adjoint.fma(fromArray(SPECIES, m, b + i).blend(0.0, adjoint.eq(0.0)), sum);
    }
    sum.intoArray(m, to);
  }

  static void multiply(double[] m, int to, int from, int rows, int width) {
    DoubleVector product = fromArray(SPECIES, m, to);
    LongVector exponents = fromArray(SPECIES, m, to + width).add(0x1p52).reinterpretAsLongs();
    LongVector odd = zero(SPECIES).reinterpretAsLongs();
    for (int i = 0; i < rows * width; i += width) {
      LongVector bits = fromArray(SPECIES, m, from + i).reinterpretAsLongs();
      LongVector exponent = bits.lanewise(LSHR, 52);
      exponents = exponents.add(exponent);
      odd = odd.or(exponent.add(1)).or(exponent.sub(1));
      product =
          product.mul(bits.and(Series.FRACTION_BITS).or(Series.ONE_BITS).reinterpretAsDoubles());
    }
    // Bit 11 is set by an exponent field of 0 or 2047, or by a sign.
    DoubleVector flag = odd.and(2048).lanewise(LSHL, 50).reinterpretAsDoubles();
    product.blend(Double.NaN, flag.compare(GT, 0.0)).intoArray(m, to);
    exponents.reinterpretAsDoubles().sub(0x1p52).intoArray(m, to + width);
  }

  /** Choices are made by comparing bits as whole numbers, as masks cost the JIT of Java 17 more. */
  static void logistic(double[] m, int to, int from, int slopes, int rows, int width) {
    DoubleVector kept = broadcast(SPECIES, 1.0);
    DoubleVector lost = zero(SPECIES);
    DoubleVector positive = fromArray(SPECIES, m, to + width);
    for (int i = 0; i < rows * width; i += width) {
      LongVector bits = fromArray(SPECIES, m, from + i).reinterpretAsLongs();
      DoubleVector x =
          bits.or(Long.MIN_VALUE).add(WRAP).min(LIMIT).sub(WRAP).reinterpretAsDoubles();
      DoubleVector rounded = x.fma(Series.LOG2_E, Series.SINGLE_ROUNDER);
      DoubleVector k = rounded.sub(Series.SINGLE_ROUNDER);
      DoubleVector r = k.fma(broadcast(SPECIES, -Series.LN2_HIGH), x);
      r = k.fma(broadcast(SPECIES, -Series.LN2_LOW), r);
      DoubleVector r2 = r.mul(r);
      DoubleVector even = r2.fma(Series.R4, Series.R2).fma(r2, broadcast(SPECIES, 1.0));
      DoubleVector odd = r2.fma(Series.R5, Series.R3).fma(r2, broadcast(SPECIES, 0.5)).mul(r);
      DoubleVector above =
          even.add(odd).mul(rounded.reinterpretAsLongs().lanewise(LSHL, 52).reinterpretAsDoubles());
      DoubleVector small = above.div(even.sub(odd).add(above));
      DoubleVector large = broadcast(SPECIES, 1.0).sub(small);
      lost = kept.fma(small, lost);
      kept = kept.mul(large);
      positive = positive.add(bits.max(0L).reinterpretAsDoubles());
      bits.and(Long.MIN_VALUE)
          .or(large.reinterpretAsLongs())
          .max(small.reinterpretAsLongs())
          .reinterpretAsDoubles()
          .intoArray(m, slopes + i);
    }
    fromArray(SPECIES, m, to).add(lost).div(kept).intoArray(m, to);
    positive.intoArray(m, to + width);
  }
}
