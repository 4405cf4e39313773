package dev.lowvar.numeric;

/** Plain loops: the definition of each kernel, and what runs without the vector module. */
public class PlainKernels implements Kernels {
  private static final Blocks BLOCKS = new Blocks();

  /** Chooses on first use. */
  static final class Best {
    static final Kernels INSTANCE = load();

    private Best() {}

    private static Kernels load() {
      if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
        return new PlainKernels();
      }
      try {
        return Class.forName("dev.lowvar.numeric.vector.WarmingKernels")
            .asSubclass(Kernels.class)
            .getConstructor()
            .newInstance();
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException("The vector kernels are missing from this build.", e);
      }
    }
  }

  @Override
  public int lanes() {
    return 1;
  }

  @Override
  public void warmUp() {}

  @Override
  public Blocks blocks() {
    return BLOCKS;
  }

  @Override
  public void exp(double[] in, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Elementary.exp(in[i]);
    }
  }

  @Override
  public void log(double[] in, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = Elementary.log(in[i]);
    }
  }

  @Override
  public void normalQuantile(double[] in, double[] out, int n) {
    for (int i = 0; i < n; i++) {
      out[i] = NormalQuantile.of(in[i]);
    }
  }

  @Override
  public void multiplyAdd(double[][] a, double[][] b, double[][] c, int m, int k, int n) {
    for (int i = 0; i < m; i++) {
      if (n < 8) {
        multiplyNarrow(a[i], b, c[i], k, n);
      } else {
        multiplyWide(a[i], b, c[i], k, n);
      }
    }
  }

  private static void multiplyWide(double[] a, double[][] b, double[] c, int k, int n) {
    for (int p = 0; p < k; p++) {
      double factor = a[p];
      double[] row = b[p];
      for (int j = 0; j < n; j++) {
        c[j] = Math.fma(factor, row[j], c[j]);
      }
    }
  }

  /** Four columns at a time; past the edge the last column is computed again. */
  private static void multiplyNarrow(double[] a, double[][] b, double[] c, int k, int n) {
    for (int j0 = 0; j0 < n; j0 += 4) {
      int j1 = Math.min(j0 + 1, n - 1);
      int j2 = Math.min(j0 + 2, n - 1);
      int j3 = Math.min(j0 + 3, n - 1);
      double c0 = c[j0];
      double c1 = c[j1];
      double c2 = c[j2];
      double c3 = c[j3];
      for (int p = 0; p < k; p++) {
        double[] row = b[p];
        c0 = Math.fma(a[p], row[j0], c0);
        c1 = Math.fma(a[p], row[j1], c1);
        c2 = Math.fma(a[p], row[j2], c2);
        c3 = Math.fma(a[p], row[j3], c3);
      }
      c[j0] = c0;
      c[j1] = c1;
      c[j2] = c2;
      c[j3] = c3;
    }
  }
}
