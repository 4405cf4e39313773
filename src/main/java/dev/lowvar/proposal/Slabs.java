package dev.lowvar.proposal;

import dev.lowvar.stream.Rng;
import dev.lowvar.target.Want;
import java.util.Optional;

/**
 * Looks for a wide, low slab under a narrow spike. It may hold most of the mass and yet have no
 * peak of its own, so that every ascent passes over it and the spike's Gaussian seems a perfect
 * fit.
 */
final class Slabs {
  private static final double[] WIDENINGS = {20, 200, 2000};
  private static final int POINTS = 16;

  /** Beyond this, a few points could not tell a slab from nothing. */
  private static final int LARGEST_DIMENSION = 30;

  private Slabs() {}

  /** A Gaussian much wider than the spike, if one fits what lies around it. */
  static Optional<Affine> under(Affine spike, double logMass, Rng rng, Probe probe) {
    int d = spike.dimension();
    for (int i = 0;
        i < WIDENINGS.length && d <= LARGEST_DIMENSION && !probe.farIsCostly && !probe.spent();
        i++) {
      Affine wide = spike.scaled(WIDENINGS[i]);
      Sample sample =
          Sample.draw(
              Proposal.of(wide, Component.GAUSSIAN), POINTS, Want.DENSITY, rng, probe.workers);
      double[] lengths =
          Rows.squaredLengths(spike.whiten(sample.position, sample.size()), sample.size());
      boolean mass = false;
      for (int p = 0; p < lengths.length; p++) {
        mass |= lengths[p] > 64 + 4 * d && sample.logWeight[p] > logMass - 8 - 2 * d;
      }
      if (mass) {
        // On a mere heavy tail the fit shrinks back to the spike.
        Affine fit = new MeanField(d, rng, probe).fit(wide.location(), wide.sd());
        if (fit.logDeterminant() > spike.logDeterminant() + 2 + d / 2.0) {
          return Optional.of(fit);
        }
      }
    }
    return Optional.empty();
  }
}
