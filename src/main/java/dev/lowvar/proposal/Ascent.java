package dev.lowvar.proposal;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * L-BFGS (Liu and Nocedal 1989) that is told values instead of calling for them, so that many
 * ascents share a batch. Its starting matrix is diagonal, from the ratio of each coordinate's steps
 * to its changes of gradient, which copes with scales many orders of magnitude apart.
 */
final class Ascent {
  private static final int MEMORY = 8;
  private static final double FORGETTING = 0.9;
  private static final int MOST_RETREATS = 25;
  private static final double LONGEST_STRIDE = 1e15;

  @SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
  private record Pair(double[] step, double[] change, double curvature) {}

  private final int d;
  private final double tolerance;
  private final Deque<Pair> pairs = new ArrayDeque<>();
  private final double[] variance;
  private final double[] stepSquares;
  private final double[] changeSquares;
  private double[] point;
  private double[] gradient;
  private double[] direction;
  private double[] trial;
  private double value = Double.NEGATIVE_INFINITY;
  private double stride = 1;
  private int retreats;
  private int stalls;
  private boolean ended;

  /** It ends when steps gain less than the tolerance. */
  Ascent(double[] start, double tolerance) {
    this.tolerance = tolerance;
    d = start.length;
    point = start;
    trial = start;
    gradient = new double[d];
    direction = new double[d];
    variance = new double[d];
    stepSquares = new double[d];
    changeSquares = new double[d];
    Arrays.fill(variance, 1);
  }

  /** The point whose value it wants next. */
  double[] trial() {
    return trial;
  }

  double[] point() {
    return point;
  }

  /** Negative infinity if the start was rejected. */
  double value() {
    return value;
  }

  /** A rough scale for each coordinate. */
  double[] scales() {
    return Arrays.stream(variance).map(Math::sqrt).toArray();
  }

  boolean ended() {
    return ended;
  }

  void tell(double trialValue, double[] trialGradient) {
    boolean valid = Double.isFinite(trialValue + Rows.dot(trialGradient, trialGradient, d));
    if (value == Double.NEGATIVE_INFINITY) {
      ended = !valid;
      if (valid) {
        // The first step moves no coordinate by more than 1.
        Arrays.setAll(variance, j -> 1 / Math.max(1, Math.abs(trialGradient[j])));
        moveOn(trialValue, trialGradient, 1);
      }
      return;
    }
    double promised = stride * Rows.dot(gradient, direction, d);
    if (valid && trialValue >= value + 1e-4 * promised) {
      stalls = Math.max(promised, trialValue - value) < tolerance ? stalls + 1 : 0;
      ended = stalls >= 2;
      boolean curved = remember(trialGradient);
      moveOn(trialValue, trialGradient, curved ? 1 : Math.min(LONGEST_STRIDE, 4 * stride));
    } else {
      ended = ++retreats > MOST_RETREATS || promised < 1e-3 * tolerance;
      // The peak of the parabola through what is known, kept within bounds.
      double share = valid ? promised / (2 * (promised - (trialValue - value))) : 0.1;
      aim(stride * Math.max(0.05, Math.min(0.5, share)));
    }
  }

  private boolean remember(double[] trialGradient) {
    double[] step = trial.clone();
    double[] change = gradient.clone();
    Rows.addScaled(step, -1, point, d);
    Rows.addScaled(change, -1, trialGradient, d);
    double curvature = Rows.dot(step, change, d);
    if (!(curvature > 1e-3 * Rows.dot(step, gradient, d) && curvature > 0)) {
      return false;
    }
    if (pairs.size() == MEMORY) {
      pairs.removeLast();
    }
    pairs.addFirst(new Pair(step, change, curvature));
    double bend = 0;
    for (int j = 0; j < d; j++) {
      stepSquares[j] = FORGETTING * stepSquares[j] + step[j] * step[j] / curvature;
      changeSquares[j] = FORGETTING * changeSquares[j] + change[j] * change[j] / curvature;
      double ratio = Math.sqrt(stepSquares[j] / changeSquares[j]);
      variance[j] = ratio > 0 && Double.isFinite(ratio) ? ratio : variance[j];
      bend += variance[j] * change[j] * change[j];
    }
    for (int j = 0; j < d; j++) {
      variance[j] *= curvature / bend;
    }
    return true;
  }

  private void moveOn(double newValue, double[] newGradient, double newStride) {
    point = trial;
    value = newValue;
    gradient = newGradient;
    retreats = 0;
    direction = gradient.clone();
    double[] shares = new double[pairs.size()];
    int i = 0;
    for (Pair pair : pairs) {
      shares[i] = Rows.dot(pair.step, direction, d) / pair.curvature;
      Rows.addScaled(direction, -shares[i++], pair.change, d);
    }
    for (int j = 0; j < d; j++) {
      direction[j] *= variance[j];
    }
    for (var older = pairs.descendingIterator(); older.hasNext(); ) {
      Pair pair = older.next();
      double share = shares[--i] - Rows.dot(pair.change, direction, d) / pair.curvature;
      Rows.addScaled(direction, share, pair.step, d);
    }
    ended |= !(Rows.dot(gradient, direction, d) > 0);
    aim(newStride);
  }

  private void aim(double newStride) {
    stride = newStride;
    trial = point.clone();
    Rows.addScaled(trial, stride, direction, d);
  }
}
