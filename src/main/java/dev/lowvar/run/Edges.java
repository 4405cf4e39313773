package dev.lowvar.run;

import dev.lowvar.proposal.Start;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Target;
import dev.lowvar.target.Want;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Tells a hard edge of the support from an overflow far out in a tail. The score has mean 0 only if
 * the density has vanished by the time that it ends.
 */
final class Edges {
  private static final int CUTS = 16;
  private static final int ROUNDS = 5;
  private static final int MOST_ROUNDS = 140;

  /** An edge this far down in log density biases an estimate by less than its rounding. */
  private static final double NEGLIGIBLE = 30;

  /** Standard deviations at which a Gaussian has fallen that far. */
  private static final double REACH = 7.5;

  private static final int MOST_AXES = 500;

  private final Target target;
  private final Evaluator evaluator;

  /** Points already found harmless. */
  private final Set<double[]> cleared = Collections.newSetFromMap(new IdentityHashMap<>());

  Edges(Target target, Evaluator evaluator) {
    this.target = target;
    this.evaluator = evaluator;
  }

  /** The first of these rejected points that has a hard edge between it and the valid one. */
  Optional<double[]> first(List<double[]> rejected, double[] valid) {
    for (double[] point : rejected) {
      if (!cleared.contains(point) && between(valid, point)) {
        return Optional.of(point);
      }
      cleared.add(point);
    }
    return Optional.empty();
  }

  /** Evaluates points along each axis, so that an edge beyond the draws is seen too. */
  static void feel(Target target, Start start, Evaluator evaluator) {
    double[] centre = start.fit().location();
    double[] sd = start.fit().sd();
    Batch batch = target.batch(CUTS);
    int count = 2 * Math.min(MOST_AXES, centre.length);
    for (int from = 0; from < count; from += CUTS) {
      batch.size = Math.min(CUTS, count - from);
      for (int p = 0; p < batch.size; p++) {
        int j = (from + p) / 2;
        batch.setPoint(p, centre);
        batch.position[j][p] += (p % 2 == 0 ? REACH : -REACH) * sd[j];
      }
      evaluator.evaluate(batch, Want.DENSITY);
    }
  }

  /** Whether the density is still worth counting where it ends, between the two points. */
  private boolean between(double[] valid, double[] rejected) {
    Batch batch = target.batch(CUTS);
    double[] inside = valid;
    double[] outside = rejected;
    double floor = Double.NaN;
    int closer = 0;
    for (int round = 0; closer < ROUNDS && round < MOST_ROUNDS; round++) {
      for (int j = 0; j < valid.length; j++) {
        double from = inside[j];
        double step = (outside[j] - from) / CUTS;
        Arrays.setAll(batch.position[j], p -> from + p * step);
      }
      evaluator.evaluate(batch, Want.DENSITY);
      floor = round == 0 ? batch.logDensity[0] - NEGLIGIBLE - valid.length : floor;
      int last = 0;
      while (last + 1 < CUTS && Double.isFinite(batch.logDensity[last + 1])) {
        last++;
      }
      if (batch.logDensity[last] < floor) {
        return false;
      }
      // The rejected point may be so far off that many rounds pass before any cut is valid.
      closer += last > 0 || closer > 0 ? 1 : 0;
      inside = batch.point(last);
      outside = last + 1 < CUTS ? batch.point(last + 1) : outside;
    }
    return true;
  }
}
