package dev.lowvar.sampler.metropolis.importance;

import java.io.Serializable;

/**
 * The control variate of appendix B for one point y: the differences q(y | X) - q(y | X') between
 * successive states. Their sum telescopes, and so does the numerator of their coefficient.
 */
final class Differences implements Serializable {
  private final double first;
  private double last;
  private double squares;

  /** Starts from q(y | X) at the first {@code count} states. */
  Differences(double[] densities, int count) {
    first = densities[0];
    last = first;
    for (int i = 1; i < count; i++) {
      add(densities[i]);
    }
  }

  void add(double density) {
    squares += (last - density) * (last - density);
    last = density;
  }

  /** The sum of eq 9 over the states, held above half the plain sum since it can reach 0. */
  double correct(double sum) {
    if (squares == 0) {
      return sum;
    }
    double coefficient = 0.5 + 0.5 * (first * first - last * last) / squares;
    return Math.max(0.5 * sum, sum - coefficient * (first - last));
  }
}
