package dev.lowvar.proposal;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What was learnt of a target before sampling; see {@link Search}.
 *
 * @param modes a Gaussian at each mode found, weighted by its estimated mass, the heaviest first.
 *     They are diagonal in high dimension, and where no Laplace fit holds.
 * @param peaks how many of them valleys part from each other
 * @param points a valid point for each replicate, dispersed over the modes
 * @param tailPower in some direction the density falls no faster than this power of the distance
 * @param incomplete whether there are signs of modes that were not found
 * @param neck whether an ascent ran down the neck of a funnel
 */
public record Start(
    Proposal modes,
    int peaks,
    List<double[]> points,
    double tailPower,
    boolean incomplete,
    boolean neck)
    implements Serializable {
  /** A mode with more weight than this gets a point, if there are enough to go round. */
  static final double FAINT = 1e-3;

  /** A start that was chosen rather than found. */
  public Start(Proposal modes, List<double[]> points) {
    this(modes, modes.components().size(), points, Double.POSITIVE_INFINITY, false, false);
  }

  /** Whether the density seems to have no integral. */
  public boolean improper() {
    return tailPower < 1.1;
  }

  /** Whether some coordinate seems to have no variance. */
  public boolean heavyTailed() {
    return tailPower < 3.05;
  }

  /** How far, in standard deviations, the modes that got no point could move a mean. */
  public double pullOfModesWithoutPoints() {
    double[] centre = fit().location();
    double[] sd = fit().sd();
    double pull = 0;
    for (int c = 1; c < modes.components().size(); c++) {
      Component mode = modes.components().get(c);
      double[] location = mode.shape().location();
      double distance =
          IntStream.range(0, sd.length)
              .mapToDouble(j -> Math.abs(location[j] - centre[j]) / sd[j])
              .max()
              .orElse(0);
      pull += mode.weight() <= FAINT || c >= points.size() ? mode.weight() * distance : 0;
    }
    return pull;
  }

  /** The Gaussian at the heaviest mode. */
  public Affine fit() {
    return modes.components().get(0).shape();
  }
}
