package dev.lowvar.numeric.vector;

import static dev.lowvar.numeric.vector.Lanes.LANES;
import static dev.lowvar.numeric.vector.Lanes.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.VectorOperators.GT;
import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static jdk.incubator.vector.VectorOperators.LSHR;

import dev.lowvar.numeric.NormalQuantile;
import dev.lowvar.numeric.Series;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;

/**
 * {@link dev.lowvar.numeric.Elementary} and {@link NormalQuantile}, operation for operation. Every
 * length is a whole number of vectors.
 */
final class VectorElementary {
  private static final double[] CENTRAL = NormalQuantile.centralRatio();
  private static final double[] TAIL = NormalQuantile.tailRatio();

  private VectorElementary() {}

  /** exp(x) if {@code sign} is 0; exp(-|x|) if it is the sign bit. */
  static void exp(double[] in, int from, double[] out, int to, int length, long sign) {
    for (int i = 0; i < length; i += LANES) {
      DoubleVector x =
          fromArray(SPECIES, in, from + i).reinterpretAsLongs().or(sign).reinterpretAsDoubles();
      x = x.blend(-Series.EXP_LIMIT, x.lt(-Series.EXP_LIMIT));
      x = x.blend(Series.EXP_LIMIT, x.compare(GT, Series.EXP_LIMIT));
      DoubleVector rounded = x.fma(Series.LOG2_E, Series.ROUNDER);
      DoubleVector k = rounded.sub(Series.ROUNDER);
      DoubleVector r = k.fma(broadcast(SPECIES, -Series.LN2_HIGH), x);
      r = k.fma(broadcast(SPECIES, -Series.LN2_LOW), r);
      DoubleVector r2 = r.mul(r);
      DoubleVector high = r.fma(Series.E11, Series.E10).fma(r2, r.fma(Series.E9, Series.E8));
      DoubleVector low = r.fma(Series.E5, Series.E4).fma(r2, r.fma(Series.E3, Series.E2));
      DoubleVector p = high.fma(r2, r.fma(Series.E7, Series.E6)).fma(r2.mul(r2), low);
      p = p.fma(r2, r).add(1.0);
      LongVector bits = rounded.reinterpretAsLongs();
      LongVector half = bits.lanewise(LSHR, 1);
      p.mul(half.lanewise(LSHL, 52).reinterpretAsDoubles())
          .mul(bits.sub(half).lanewise(LSHL, 52).reinterpretAsDoubles())
          .intoArray(out, to + i);
    }
  }

  /** log(shift + x) for a shift of 0 or 1. */
  static void log(double[] in, int from, double[] out, int to, int length, double shift) {
    for (int i = 0; i < length; i += LANES) {
      DoubleVector x = fromArray(SPECIES, in, from + i);
      DoubleVector sum = x.add(shift);
      VectorMask<Double> subnormal = sum.lt(Double.MIN_NORMAL);
      LongVector bits =
          sum.blend(sum.mul(0x1p54), subnormal)
              .reinterpretAsLongs()
              .add(Series.ONE_BITS - Series.SQRT_HALF_BITS);
      LongVector exponent = bits.lanewise(LSHR, 52);
      DoubleVector bias = broadcast(SPECIES, 0x1p52 + 1023).blend(0x1p52 + 1077, subnormal);
      DoubleVector k = exponent.or(Series.INTEGER_BITS).reinterpretAsDoubles().sub(bias);
      DoubleVector mantissa =
          bits.and(Series.FRACTION_BITS).add(Series.SQRT_HALF_BITS).reinterpretAsDoubles();
      DoubleVector scale =
          exponent.broadcast(2047).sub(exponent).lanewise(LSHL, 52).reinterpretAsDoubles();
      DoubleVector f = x.sub(sum.sub(shift)).mul(0.5).fma(scale, mantissa.sub(1.0));
      DoubleVector s = f.div(f.add(2.0));
      DoubleVector z = s.mul(s);
      DoubleVector p = z.fma(Series.L7, Series.L6);
      p = p.fma(z, broadcast(SPECIES, Series.L5));
      p = p.fma(z, broadcast(SPECIES, Series.L4));
      p = p.fma(z, broadcast(SPECIES, Series.L3));
      p = p.fma(z, broadcast(SPECIES, Series.L2));
      p = p.fma(z, broadcast(SPECIES, Series.L1));
      p = s.fma(p.fma(z, f.neg()), f);
      p = k.fma(broadcast(SPECIES, Series.LN2_LOW), p);
      p = k.fma(broadcast(SPECIES, Series.LN2_HIGH), p);
      DoubleVector special =
          sum.blend(Double.NaN, sum.lt(0.0)).blend(Double.NEGATIVE_INFINITY, sum.eq(0.0));
      special
          .blend(p, sum.compare(GT, 0.0).and(sum.lt(Double.POSITIVE_INFINITY)))
          .intoArray(out, to + i);
    }
  }

  /** The smaller of p and 1 - p. */
  static void tailProbability(double[] in, double[] out, int length) {
    for (int i = 0; i < length; i += LANES) {
      DoubleVector p = fromArray(SPECIES, in, i);
      broadcast(SPECIES, 1.0).sub(p).blend(p, p.lt(0.5)).intoArray(out, i);
    }
  }

  /** Turns the log tail probabilities in {@code out} into quantiles, or NaN in the far tails. */
  static void normalQuantile(double[] in, double[] out, int length) {
    for (int i = 0; i < length; i += LANES) {
      DoubleVector q = fromArray(SPECIES, in, i).sub(0.5);
      DoubleVector r = fromArray(SPECIES, out, i).neg().sqrt();
      DoubleVector c = broadcast(SPECIES, NormalQuantile.CENTRE_SQUARED).sub(q.mul(q));
      DoubleVector t = r.sub(NormalQuantile.TAIL);
      DoubleVector centralAbove = broadcast(SPECIES, CENTRAL[0]);
      DoubleVector centralBelow = broadcast(SPECIES, CENTRAL[8]);
      DoubleVector tailAbove = broadcast(SPECIES, TAIL[0]);
      DoubleVector tailBelow = broadcast(SPECIES, TAIL[8]);
      for (int j = 1; j < 8; j++) {
        centralAbove = centralAbove.fma(c, broadcast(SPECIES, CENTRAL[j]));
        centralBelow = centralBelow.fma(c, broadcast(SPECIES, CENTRAL[8 + j]));
        tailAbove = tailAbove.fma(t, broadcast(SPECIES, TAIL[j]));
        tailBelow = tailBelow.fma(t, broadcast(SPECIES, TAIL[8 + j]));
      }
      VectorMask<Double> central = q.abs().compare(LE, NormalQuantile.CENTRE);
      tailAbove
          .blend(tailAbove.neg(), q.lt(0.0))
          .blend(centralAbove.mul(q), central)
          .div(tailBelow.blend(centralBelow, central))
          .blend(Double.NaN, r.compare(GT, NormalQuantile.FAR_TAIL))
          .intoArray(out, i);
    }
  }
}
