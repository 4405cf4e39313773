package dev.lowvar.sampler.nuts;

import dev.lowvar.numeric.Elementary;
import java.io.Serializable;

/**
 * Finds the step size at which the mean acceptance of all chains meets its target, by stochastic
 * approximation. The gain falls only when the error changes sign (Kesten 1958), so a step that is
 * wrong by orders of magnitude is mended quickly.
 */
final class StepSize implements Serializable {
  /** Bounds the step where every step is accepted, as on a flat density. */
  private static final double LOG_LARGEST = 3;

  private double target;
  private double logStep;
  private double lastError;
  private int reversals;
  private int sameSign;

  StepSize(double initial, double target) {
    logStep = Elementary.log(initial);
    this.target = target;
  }

  double value() {
    return Elementary.exp(logStep);
  }

  double target() {
    return target;
  }

  /** The loss of acceptance goes about as the square of the step, hence the halves here. */
  void retarget(double acceptance) {
    logStep += Elementary.log((1 - acceptance) / (1 - target)) / 2;
    target = acceptance;
    restart();
  }

  /** Takes large moves again, because the metric has changed. */
  void restart() {
    reversals = 0;
    sameSign = 0;
    lastError = 0;
  }

  void update(double acceptance) {
    double error = (acceptance - target) / (1 - target) / 2;
    if (error * lastError < 0) {
      reversals++;
      sameSign = 0;
    } else if (++sameSign % 4 == 0) {
      reversals /= 2;
    }
    lastError = error;
    // When next to nothing is lost, or everything, the error understates the distance to go.
    boolean far = reversals == 0 && (error > 0.48 || acceptance < 0.02);
    double move = far ? 1.5 * Math.signum(error) : Math.max(-1, error / (1 + reversals));
    logStep = Math.min(LOG_LARGEST, logStep + move);
  }
}
