package dev.lowvar.sampler.metropolis.importance;

import dev.lowvar.estimator.Draws;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * Systematic resampling of a stream in bounded memory: a draw each time the total weight passes a
 * multiple of the spacing, which doubles whenever the sample is full.
 */
final class Resample implements Serializable {
  private final int wanted;
  private final List<double[]> kept = new ArrayList<>();
  private double spacing;
  private double credit;

  Resample(int wanted) {
    this.wanted = wanted;
  }

  Resample copy() {
    Resample copy = new Resample(wanted);
    copy.kept.addAll(kept);
    copy.spacing = spacing;
    copy.credit = credit;
    return copy;
  }

  void add(double weight, double[] values) {
    if (wanted == 0 || !Double.isFinite(weight)) {
      return;
    }
    if (spacing == 0) {
      spacing = weight / wanted;
    }
    credit += weight;
    while (credit >= spacing && spacing > 0) {
      kept.add(values);
      credit -= spacing;
      if (kept.size() == 2 * wanted) {
        for (int i = 0; i < wanted; i++) {
          kept.set(i, kept.get(2 * i + 1));
        }
        kept.subList(wanted, kept.size()).clear();
        spacing *= 2;
      }
    }
  }

  /** At most {@code most} evenly spaced draws of each. */
  static Draws draws(List<Resample> samples, int quantities, long most) {
    int available =
        samples.stream().mapToInt(s -> Math.min(s.kept.size(), s.wanted)).min().orElseThrow();
    int length = (int) Math.min(most, available);
    double[][] values = new double[quantities][samples.size() * length];
    for (int r = 0; r < samples.size(); r++) {
      List<double[]> kept = samples.get(r).kept;
      for (int i = 0; i < length; i++) {
        double[] draw = kept.get((int) ((i + 0.5) * kept.size() / length));
        for (int k = 0; k < quantities; k++) {
          values[k][r * length + i] = draw[k];
        }
      }
    }
    return new Draws(values, samples.size(), length);
  }
}
