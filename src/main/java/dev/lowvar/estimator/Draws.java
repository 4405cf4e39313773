package dev.lowvar.estimator;

import java.util.Arrays;

/** Equal-weight draws of every quantity: the same number from each chain, in the order drawn. */
public final class Draws {
  private final double[][] values;
  private final int chains;
  private final int length;

  /**
   * Wraps the values without copying them.
   *
   * @param values {@code [k][chain * length + i]}: draw i of quantity k
   */
  public Draws(double[][] values, int chains, int length) {
    this.values = values;
    this.chains = chains;
    this.length = length;
  }

  public int quantities() {
    return values.length;
  }

  public int chains() {
    return chains;
  }

  /** The number of draws in each chain. */
  public int length() {
    return length;
  }

  /** All draws of quantity k, chain after chain. Not a copy. */
  public double[] of(int k) {
    return values[k];
  }

  /** Whether the other holds the same values in the same places. */
  public boolean sameAs(Draws other) {
    return chains == other.chains && Arrays.deepEquals(values, other.values);
  }

  /** At most this many draws of each chain, evenly spaced. */
  public Draws thinnedTo(int wanted) {
    if (wanted >= length) {
      return this;
    }
    double[][] kept = new double[values.length][chains * wanted];
    for (int k = 0; k < values.length; k++) {
      for (int chain = 0; chain < chains; chain++) {
        for (int i = 0; i < wanted; i++) {
          kept[k][chain * wanted + i] = values[k][chain * length + spaced(i, wanted, length)];
        }
      }
    }
    return new Draws(kept, chains, wanted);
  }

  /** The i-th of {@code wanted} evenly spaced indices below {@code available}. */
  public static int spaced(int i, int wanted, int available) {
    return (int) ((long) i * available / wanted);
  }
}
