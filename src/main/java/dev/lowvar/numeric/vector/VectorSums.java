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
import jdk.incubator.vector.VectorMask;

/** The reductions of {@link Blocks}, down one or two columns of vectors. */
final class VectorSums {
  /** Leaves the exponent field of 2^(k + 77), which is never subnormal, in the low bits. */
  private static final double ROUNDER = 0x1.8p52 + 1023 + 77;

  private VectorSums() {}

  /** Two columns; a row of one vector counts as both. */
  static void sum(double[] m, int to, int from, int rows, int width) {
    int next = Math.min(LANES, width - LANES);
    DoubleVector left = fromArray(SPECIES, m, to);
    DoubleVector right = fromArray(SPECIES, m, to + next);
    for (int i = 0; i < rows * width; i += width) {
      left = left.add(fromArray(SPECIES, m, from + i));
      right = right.add(fromArray(SPECIES, m, from + i + next));
    }
    left.intoArray(m, to);
    right.intoArray(m, to + next);
  }

  /** Two columns, like {@link #sum}. */
  static void dot(double[] m, int to, int a, int b, int rows, int width) {
    int next = Math.min(LANES, width - LANES);
    DoubleVector left = fromArray(SPECIES, m, to);
    DoubleVector right = fromArray(SPECIES, m, to + next);
    for (int i = 0; i < rows * width; i += width) {
      left = fromArray(SPECIES, m, a + i).fma(fromArray(SPECIES, m, b + i), left);
      right = fromArray(SPECIES, m, a + i + next).fma(fromArray(SPECIES, m, b + i + next), right);
    }
    left.intoArray(m, to);
    right.intoArray(m, to + next);
  }

  /** Two columns, like {@link #sum}. */
  static void recur(double[] m, int to, int a, int aStride, int b, int stride, int steps) {
    int next = Math.min(LANES, Math.abs(stride) - LANES);
    DoubleVector left = fromArray(SPECIES, m, b);
    DoubleVector right = fromArray(SPECIES, m, b + next);
    left.intoArray(m, to);
    right.intoArray(m, to + next);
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

  /**
   * Its exponential has the bits of {@link VectorElementary#exp}, in fewer steps as x is at most 0.
   */
  static void logistic(double[] m, int to, int from, int slopes, int rows, int width) {
    DoubleVector product = fromArray(SPECIES, m, to);
    DoubleVector positive = fromArray(SPECIES, m, to + width);
    for (int i = 0; i < rows * width; i += width) {
      DoubleVector in = fromArray(SPECIES, m, from + i);
      DoubleVector x = in.reinterpretAsLongs().or(Long.MIN_VALUE).reinterpretAsDoubles();
      x = x.blend(-Series.EXP_LIMIT, x.lt(-Series.EXP_LIMIT));
      DoubleVector rounded = x.fma(Series.LOG2_E, ROUNDER);
      DoubleVector k = rounded.sub(ROUNDER);
      DoubleVector r = k.fma(broadcast(SPECIES, -Series.LN2_HIGH), x);
      r = k.fma(broadcast(SPECIES, -Series.LN2_LOW), r);
      DoubleVector r2 = r.mul(r);
      DoubleVector high = r.fma(Series.E11, Series.E10).fma(r2, r.fma(Series.E9, Series.E8));
      DoubleVector low = r.fma(Series.E5, Series.E4).fma(r2, r.fma(Series.E3, Series.E2));
      DoubleVector p = high.fma(r2, r.fma(Series.E7, Series.E6)).fma(r2.mul(r2), low);
      p = p.fma(r2, r).add(1.0);
      DoubleVector decay =
          p.mul(rounded.reinterpretAsLongs().lanewise(LSHL, 52).reinterpretAsDoubles())
              .mul(0x1p-77);
      DoubleVector factor = decay.add(1.0);
      VectorMask<Double> negative = in.lt(0.0);
      product = product.fma(factor, decay);
      positive = positive.add(in.blend(0.0, negative));
      broadcast(SPECIES, 1.0).blend(decay, negative).div(factor).intoArray(m, slopes + i);
    }
    product.intoArray(m, to);
    positive.intoArray(m, to + width);
  }
}
