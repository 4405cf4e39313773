package dev.lowvar.sampler.metropolis.importance;

import java.io.Serializable;
import java.util.Arrays;

/** One replicate's importance weights and weighted quantities, in fixed memory. */
public final class Tally implements Serializable {
  /** The largest weights are kept for the fit of their tail: at least this many. */
  static final int TAIL = 64;

  final double[] origin;
  final double[] first;
  final double[] second;

  final Resample resample;
  long count;
  double weights;
  double squares;
  double fourths;
  double influence;
  private final double[] largest;
  private int kept;
  private double threshold;

  /** Sums of deviations from {@code origin}, and a resample of {@code draws} points. */
  Tally(double[] origin, int draws) {
    this.origin = origin;
    first = new double[origin.length];
    second = new double[origin.length];

    resample = new Resample(draws);
    largest = new double[2 * TAIL];
  }

  Tally(Tally other) {
    origin = other.origin;
    first = other.first.clone();
    second = other.second.clone();

    resample = other.resample.copy();
    count = other.count;
    weights = other.weights;
    squares = other.squares;
    fourths = other.fourths;
    influence = other.influence;
    largest = other.largest.clone();
    kept = other.kept;
    threshold = other.threshold;
  }

  /**
   * Adds a point. One of weight 0 counts towards the evidence, and its values are not read.
   *
   * @param share how much of its mixture density one more kernel on top of it would be
   */
  void add(double weight, double share, double[] values) {
    count++;
    if (!(weight > 0)) {
      return;
    }
    weights += weight;
    squares += weight * weight;
    fourths += weight * weight * weight * weight;
    influence += weight * share;
    for (int k = 0; k < first.length; k++) {
      double deviation = values[k] - origin[k];
      first[k] += weight * deviation;
      second[k] += weight * deviation * deviation;
    }
    resample.add(weight, values);
    if (weight > threshold) {
      largest[kept++] = weight;
      if (kept == largest.length) {
        Arrays.sort(largest);
        System.arraycopy(largest, TAIL, largest, 0, TAIL);
        kept = TAIL;
        threshold = largest[0];
      }
    }
  }

  double[] largest() {
    return Arrays.copyOf(largest, kept);
  }
}
