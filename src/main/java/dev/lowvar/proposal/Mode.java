package dev.lowvar.proposal;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Want;
import java.util.Arrays;

/** A Gaussian fit, with what a few of its draws said of it. */
final class Mode {
  private static final int TEST_POINTS = 32;

  final Affine fit;

  /** The highest point known of it. */
  final double[] summit;

  /** The evidence lower bound of the fit, cut down to the support. */
  final double bound;

  final double logMass;

  /** The ascents that ended here. */
  int visits = 1;

  /** Whether it is a true peak, and not just a Gaussian that covers part of a funnel or ridge. */
  boolean peaked;

  Mode(Affine fit, double[] summit, Rng rng, Probe probe) {
    this.fit = fit;
    this.summit = summit;
    Sample test =
        Sample.draw(
            Proposal.of(fit, Component.GAUSSIAN), TEST_POINTS, Want.DENSITY, rng, probe.workers);
    double mean = Arrays.stream(test.logWeight, 0, test.size()).average().orElse(-1e300);
    bound = mean + Elementary.log(Math.max(0.5, test.size()) / TEST_POINTS);
    logMass = Math.max(-1e300, test.logMeanWeight());
  }

  /** Whether its draws found about the mass that the curvature at the summit promised. */
  boolean bearsOut(Laplace laplace) {
    return Math.abs(laplace.logMass() - bound) < 1.5 + 0.05 * summit.length;
  }

  /** Whether the point lies within the bulk of the fit. */
  boolean covers(double[] point) {
    double[] z = fit.whiten(point);
    return Rows.dot(z, z, z.length) < 4 + z.length;
  }

  boolean adrift() {
    return !peaked && !covers(summit);
  }

  /** The squared distance of a point from the summit, in the fit's units. */
  double distanceTo(double[] point) {
    double[] z = fit.movedTo(summit).whiten(point);
    return Rows.dot(z, z, z.length);
  }
}
