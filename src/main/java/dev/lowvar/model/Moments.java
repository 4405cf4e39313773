package dev.lowvar.model;

import java.util.Arrays;

/** A column's mean and sample standard deviation (divisor n - 1). */
record Moments(double mean, double sd) {
  /** In two passes, so that a large mean does not cancel a small spread. */
  static Moments of(double[] values) {
    double mean = sum(values) / values.length;
    double squares = sum(Arrays.stream(values).map(x -> (x - mean) * (x - mean)).toArray());
    return new Moments(mean, Math.sqrt(squares / (values.length - 1)));
  }

  /** In a fixed order: the rounding of a stream's own sum differs between JDK releases. */
  static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }
}
