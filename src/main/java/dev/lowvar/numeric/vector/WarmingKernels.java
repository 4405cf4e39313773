package dev.lowvar.numeric.vector;

import dev.lowvar.numeric.Blocks;
import dev.lowvar.numeric.Kernels;

/**
 * Plain loops until a thread of its own has had the vector kernels compiled, and those from then
 * on. Vector code that is not yet compiled is far slower than plain loops, and both give the same
 * bits.
 */
public final class WarmingKernels implements Kernels {
  private final Kernels vector = new VectorKernels();
  private final Thread warmer = new Thread(this::warm, "kernel-warm-up");
  private volatile Kernels current = Kernels.plain();

  public WarmingKernels() {
    warmer.setDaemon(true);
    warmer.start();
  }

  private void warm() {
    if (new WarmUp(vector).run()) {
      current = vector;
    }
  }

  @Override
  public int lanes() {
    return warmer.isAlive() ? vector.lanes() : current.lanes();
  }

  @Override
  public void warmUp() {
    try {
      warmer.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public Blocks blocks() {
    return current.blocks();
  }

  @Override
  public void exp(double[] in, double[] out, int n) {
    current.exp(in, out, n);
  }

  @Override
  public void log(double[] in, double[] out, int n) {
    current.log(in, out, n);
  }

  @Override
  public void normalQuantile(double[] in, double[] out, int n) {
    current.normalQuantile(in, out, n);
  }

  @Override
  public void multiplyAdd(double[][] a, double[][] b, double[][] c, int m, int k, int n) {
    current.multiplyAdd(a, b, c, m, k, n);
  }
}
