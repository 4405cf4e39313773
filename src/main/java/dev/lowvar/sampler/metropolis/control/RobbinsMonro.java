package dev.lowvar.sampler.metropolis.control;

import java.io.Serializable;

/**
 * The recursion theta += gain H of eq 3, with the averaging of section 3.2 and the projection of
 * section 3.3.
 */
final class RobbinsMonro implements Serializable {
  /** Above 5 / 7, so that gains of i^-0.7 meet the conditions of section 3.3. */
  private static final double ETA = 0.8;

  /**
   * The gains first i^-decay.
   *
   * @param longest the longest first step; the cap then falls as the gain to the power 1 - eta
   * @param kesten whether i grows only when H turns round (Kesten 1958), so that a start which is
   *     far off does not use the gains up
   */
  record Gains(double first, double decay, double longest, boolean kesten) implements Serializable {
    /** Makes theta the running mean of theta + H. */
    static final Gains MEAN = new Gains(1, 1, Double.POSITIVE_INFINITY, false);

    static Gains slow(double first, double longest, boolean kesten) {
      return new Gains(first, 0.7, longest, kesten);
    }
  }

  private final Gains gains;
  private final double[] start;
  private final double[] value;
  private final double[] average;
  private final double[] previous;
  private final long averageAfter;
  private double radius;
  private long updates;
  private long index;

  /**
   * A recursion that starts at {@code start}.
   *
   * @param radius half the width of the first box about the start. On leaving a box, theta goes
   *     back to the start and the box doubles.
   * @param averageAfter how many updates are left out of the average
   */
  RobbinsMonro(double[] start, Gains gains, double radius, long averageAfter) {
    this.gains = gains;
    this.start = start.clone();
    this.radius = radius;
    this.averageAfter = averageAfter;
    value = start.clone();
    average = start.clone();
    previous = new double[start.length];
  }

  /** Takes a step along H. One that is not finite is skipped. */
  void update(double[] field) {
    double length2 = 0;
    double turn = 0;
    for (int i = 0; i < value.length; i++) {
      length2 += field[i] * field[i];
      turn += field[i] * previous[i];
    }
    if (Double.isFinite(length2)) {
      System.arraycopy(field, 0, previous, 0, previous.length);
      index += gains.kesten && turn > 0 ? 0 : 1;
      double decayed = StrictMath.pow((double) index, -gains.decay);
      double cap = gains.longest * StrictMath.pow(decayed, 1 - ETA);
      move(field, Math.min(gains.first * decayed, cap / Math.sqrt(length2)));
    }
    double rate = 1.0 / (double) Math.max(1, ++updates - averageAfter);
    for (int i = 0; i < value.length; i++) {
      average[i] += rate * (value[i] - average[i]);
    }
  }

  private void move(double[] field, double gain) {
    boolean outside = false;
    for (int i = 0; i < value.length; i++) {
      value[i] += gain * field[i];
      outside |= Math.abs(value[i] - start[i]) > radius;
    }
    if (outside) {
      System.arraycopy(start, 0, value, 0, value.length);
      radius *= 2;
    }
  }

  /** The latest theta. Not a copy. */
  double[] value() {
    return value;
  }

  /** The average of theta; the latest until averaging begins. Not a copy. */
  double[] average() {
    return average;
  }
}
