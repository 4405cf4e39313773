package dev.lowvar.proposal;

import java.io.Serializable;
import java.util.List;

/**
 * What was learnt of a target before sampling; see {@link Search}.
 *
 * @param modes a Gaussian at each mode found, weighted by its estimated mass, the heaviest first.
 *     They are diagonal in high dimension, and where no Laplace fit holds.
 * @param points a valid point for each replicate, dispersed over the modes
 * @param improper whether the density failed to fall off in some direction
 * @param incomplete whether there are signs of modes that were not found
 */
public record Start(Proposal modes, List<double[]> points, boolean improper, boolean incomplete)
    implements Serializable {
  /** A start that was chosen rather than found. */
  public Start(Proposal modes, List<double[]> points, boolean improper) {
    this(modes, points, improper, false);
  }

  /** The Gaussian at the heaviest mode. */
  public Affine fit() {
    return modes.components().get(0).shape();
  }
}
