package dev.lowvar.stream;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.numeric.Kernels;
import dev.lowvar.numeric.NormalQuantile;
import java.io.Serializable;

/**
 * SplitMix64 (Steele, Lea and Flood 2014). The JDK's own cannot be saved in a checkpoint, and does
 * not promise the same normals in every release.
 */
public final class Rng implements Serializable {
  private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  private long state;

  public Rng(long seed) {
    state = seed;
  }

  /** An independent generator for each key. This one does not move. */
  public Rng fork(long key) {
    return new Rng(mix(mix(state) + GOLDEN_GAMMA * mix(key + GOLDEN_GAMMA) + 1));
  }

  public long nextLong() {
    state += GOLDEN_GAMMA;
    return mix(state);
  }

  /** Uniform, and never 0 or 1. */
  public double uniform() {
    return ((double) (nextLong() >>> 12) + 0.5) * 0x1p-52;
  }

  /** Uniform on 0 to bound - 1. */
  public int below(int bound) {
    return (int) (uniform() * bound);
  }

  public double normal() {
    return NormalQuantile.of(uniform());
  }

  /** Fills the first n places with what n calls of {@link #normal} would give, but faster. */
  public void normals(double[] out, int n) {
    double[] uniforms = new double[n];
    for (int i = 0; i < n; i++) {
      uniforms[i] = uniform();
    }
    Kernels.best().normalQuantile(uniforms, out, n);
  }

  /** A table of standard normals. */
  public double[][] normals(int rows, int n) {
    double[][] table = new double[rows][n];
    for (double[] row : table) {
      normals(row, n);
    }
    return table;
  }

  /** Gamma with rate 1 (Marsaglia and Tsang 2000). */
  public double gamma(double shape) {
    if (shape < 1) {
      return gamma(shape + 1) * Elementary.exp(Elementary.log(uniform()) / shape);
    }
    double d = shape - 1.0 / 3;
    while (true) {
      double x = normal();
      double root = 1 + x / Math.sqrt(9 * d);
      double v = root * root * root;
      if (v > 0 && Elementary.log(uniform()) < x * x / 2 + d * (1 - v + Elementary.log(v))) {
        return d * v;
      }
    }
  }

  private static long mix(long bits) {
    long z = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
