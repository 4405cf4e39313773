package dev.lowvar.graph;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;

/**
 * Random draws as pure functions of a key, which is a 53-bit integer held in a double. Keys are
 * split and streams made with the mixer of Steele, Lea and Flood (2014), SplitMix.
 */
final class Randomness {
  private static final long GOLDEN_GAMMA = 0x9E3779B97F4A7C15L;
  private static final ScalarFunction SPLIT =
      (Keyed) x -> key(mix((long) x[0]) + GOLDEN_GAMMA * (long) x[1]);

  private Randomness() {}

  static double key(long seed) {
    return (double) (mix(seed + GOLDEN_GAMMA) >>> 11);
  }

  /** An independent key for each index. */
  static Node split(Node key, Node indices) {
    return Node.apply(SPLIT, key, indices);
  }

  static Node draw(Draw draw, Node keys, Node[] parameters) {
    int last = parameters.length;
    Node[] arguments = Arrays.copyOf(parameters, last + 1);
    arguments[last] = keys;
    return Node.apply((Keyed) x -> draw.sample(new Uniforms((long) x[last]), x), arguments);
  }

  private static long mix(long z) {
    long a = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
    long b = (a ^ (a >>> 27)) * 0x94D049BB133111EBL;
    return b ^ (b >>> 31);
  }

  /** A function of a key, which has no derivative. */
  private interface Keyed extends ScalarFunction {
    @Override
    default Node partial(int argument, List<Node> arguments, Node result) {
      return Node.ZERO;
    }
  }

  private static final class Uniforms implements DoubleSupplier {
    private long state;

    Uniforms(long key) {
      state = mix(key);
    }

    @Override
    public double getAsDouble() {
      state += GOLDEN_GAMMA;
      return ((double) (mix(state) >>> 12) + 0.5) * 0x1p-52;
    }
  }
}
