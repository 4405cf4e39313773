package dev.lowvar.sampler.metropolis.importance;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.stream.Rng;
import java.io.Serializable;
import org.apache.commons.math3.special.Gamma;

/**
 * A Student-t over the whole target, of which subsets hold a few points (a defensive mixture, after
 * Hesterberg). Gaussian kernels alone never reach the far part of a heavy tail, so the estimate
 * would leave it out, and no weight would show that.
 */
public final class Defence implements Serializable {
  /** Each chain draws one such point in this many steps. */
  public static final int INTERVAL = 32;

  private static final double FREEDOM = 3;

  private final double[] centre;
  private final double scale;
  private final double logPeak;

  /** In preconditioned coordinates. */
  public Defence(double[] centre, double scale) {
    this.centre = centre;
    this.scale = scale;
    logPeak =
        Gamma.logGamma((FREEDOM + centre.length) / 2)
            - Gamma.logGamma(FREEDOM / 2)
            - centre.length * Elementary.log(scale * Math.sqrt(FREEDOM * Math.PI));
  }

  /** Fills lane p of the table. */
  public void draw(double[][] points, int p, Rng rng) {
    double stretch = scale * Math.sqrt(FREEDOM / 2 / rng.gamma(FREEDOM / 2));
    for (int j = 0; j < centre.length; j++) {
      points[j][p] = centre[j] + stretch * rng.normal();
    }
  }

  double logDensity(double[] point) {
    double radius2 = 0;
    for (int j = 0; j < centre.length; j++) {
      double z = (point[j] - centre[j]) / scale;
      radius2 += z * z;
    }
    return logPeak - (FREEDOM + centre.length) / 2 * Elementary.log1p(radius2 / FREEDOM);
  }
}
