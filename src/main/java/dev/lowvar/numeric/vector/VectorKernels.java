package dev.lowvar.numeric.vector;

import static dev.lowvar.numeric.vector.Lanes.LANES;
import static dev.lowvar.numeric.vector.Lanes.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import dev.lowvar.numeric.Blocks;
import dev.lowvar.numeric.Elementary;
import dev.lowvar.numeric.NormalQuantile;
import dev.lowvar.numeric.PlainKernels;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/** Row operations on the Vector API. What does not fill a vector is left to scalar code. */
public final class VectorKernels extends PlainKernels {
  private static final Blocks BLOCKS = new VectorBlocks();

  @Override
  public int lanes() {
    return LANES;
  }

  @Override
  public Blocks blocks() {
    return BLOCKS;
  }

  @Override
  public void exp(double[] in, double[] out, int n) {
    int whole = n & -LANES;
    VectorElementary.exp(in, 0, out, 0, whole, 0);
    for (int i = whole; i < n; i++) {
      out[i] = Elementary.exp(in[i]);
    }
  }

  @Override
  public void log(double[] in, double[] out, int n) {
    int whole = n & -LANES;
    VectorElementary.log(in, 0, out, 0, whole, 0);
    for (int i = whole; i < n; i++) {
      out[i] = Elementary.log(in[i]);
    }
  }

  @Override
  public void normalQuantile(double[] in, double[] out, int n) {
    quantiles(in == out ? Arrays.copyOf(in, n) : in, out, n);
  }

  private static void quantiles(double[] p, double[] out, int n) {
    int whole = n & -LANES;
    VectorElementary.tailProbability(p, out, whole);
    VectorElementary.log(out, 0, out, 0, whole, 0);
    VectorElementary.normalQuantile(p, out, whole);
    for (int i = 0; i < n; i++) {
      if (i >= whole || Double.isNaN(out[i])) {
        out[i] = NormalQuantile.of(p[i]);
      }
    }
  }

  @Override
  public void multiplyAdd(double[][] a, double[][] b, double[][] c, int m, int k, int n) {
    if (n < LANES) {
      super.multiplyAdd(a, b, c, m, k, n);
      return;
    }
    // The last vector may overlap the one before it, so the two must share a block.
    int vectors = (n + LANES - 1) / LANES;
    int single = vectors & 1;
    for (int i = 0; i < m; i += 4) {
      for (int v = -single; v < vectors; v += 2) {
        block(a, b, c, i, m - 1, k, Math.max(v, 0) * LANES, Math.min((v + 1) * LANES, n - LANES));
      }
    }
  }

  /** Four rows by two vectors. All loads precede all stores, so rows and columns may repeat. */
  private static void block(
      double[][] a, double[][] b, double[][] c, int i0, int last, int k, int left, int right) {
    int i1 = Math.min(i0 + 1, last);
    int i2 = Math.min(i0 + 2, last);
    int i3 = Math.min(i0 + 3, last);
    double[] a0 = a[i0];
    double[] a1 = a[i1];
    double[] a2 = a[i2];
    double[] a3 = a[i3];
    DoubleVector left0 = fromArray(SPECIES, c[i0], left);
    DoubleVector right0 = fromArray(SPECIES, c[i0], right);
    DoubleVector left1 = fromArray(SPECIES, c[i1], left);
    DoubleVector right1 = fromArray(SPECIES, c[i1], right);
    DoubleVector left2 = fromArray(SPECIES, c[i2], left);
    DoubleVector right2 = fromArray(SPECIES, c[i2], right);
    DoubleVector left3 = fromArray(SPECIES, c[i3], left);
    DoubleVector right3 = fromArray(SPECIES, c[i3], right);
    for (int p = 0; p < k; p++) {
      DoubleVector x = fromArray(SPECIES, b[p], left);
      DoubleVector y = fromArray(SPECIES, b[p], right);
      DoubleVector f0 = broadcast(SPECIES, a0[p]);
      left0 = f0.fma(x, left0);
      right0 = f0.fma(y, right0);
      DoubleVector f1 = broadcast(SPECIES, a1[p]);
      left1 = f1.fma(x, left1);
      right1 = f1.fma(y, right1);
      DoubleVector f2 = broadcast(SPECIES, a2[p]);
      left2 = f2.fma(x, left2);
      right2 = f2.fma(y, right2);
      DoubleVector f3 = broadcast(SPECIES, a3[p]);
      left3 = f3.fma(x, left3);
      right3 = f3.fma(y, right3);
    }
    left0.intoArray(c[i0], left);
    right0.intoArray(c[i0], right);
    left1.intoArray(c[i1], left);
    right1.intoArray(c[i1], right);
    left2.intoArray(c[i2], left);
    right2.intoArray(c[i2], right);
    left3.intoArray(c[i3], left);
    right3.intoArray(c[i3], right);
  }
}
