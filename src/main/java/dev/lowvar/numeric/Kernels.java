package dev.lowvar.numeric;

/** Operations on rows of points. Every implementation gives the same bits. Safe to share. */
public interface Kernels {
  /** Vector kernels if the JVM has the module jdk.incubator.vector, else {@link #plain}. */
  static Kernels best() {
    return PlainKernels.Best.INSTANCE;
  }

  static Kernels plain() {
    return new PlainKernels();
  }

  /** The doubles in one vector; 1 for plain loops. */
  int lanes();

  /**
   * Waits until the JIT has compiled the vector kernels, two seconds or so after the first call of
   * {@link #best}. Until then plain loops stand in for them.
   */
  void warmUp();

  /** The kernels of the batch evaluator: the same object each time, but for the end of warm-up. */
  Blocks blocks();

  /** out[i] = exp(in[i]) for i below n. The arrays may be the same. */
  void exp(double[] in, double[] out, int n);

  /** out[i] = log(in[i]) for i below n. The arrays may be the same. */
  void log(double[] in, double[] out, int n);

  /** out[i] = {@link NormalQuantile#of}(in[i]) for i below n. Faster if the arrays differ. */
  void normalQuantile(double[] in, double[] out, int n);

  /**
   * c += a b, where a is m by k and b is k by n. Each entry of c is one chain of fused
   * multiply-adds in the order of k. The rows of c must not be rows of a or b.
   */
  void multiplyAdd(double[][] a, double[][] b, double[][] c, int m, int k, int n);
}
