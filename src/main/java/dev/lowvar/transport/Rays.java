package dev.lowvar.transport;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.numeric.Elementary;
import dev.lowvar.proposal.Rows;
import dev.lowvar.target.Workers;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Follows a map into the tails that draws seldom reach. From each of a few draws it moves the
 * drivers straight outwards, holding the straightened values, until the density has fallen far.
 *
 * <p>Either the posterior ends there, or the map has lost it. Chains cannot tell which, and would
 * report a posterior with its tail cut off. So each point also gives a Laplace estimate of the
 * drivers' marginal density, which does not trust the map's centre or width.
 */
final class Rays {
  /**
   * How far a map went.
   *
   * @param points those passed, in the target's own coordinates
   * @param leak the marginal density where a ray ended, over its peak: the mean of all rays
   */
  record Reach(Points points, double leak) {}

  private static final int COUNT = 40;

  /** The distances from the drivers' mean, in their sds. */
  private static final double[] RADII = {1, 2, 2.5, 3, 3.6, 4.3, 5, 6, 7, 8, 9.5, 11, 13};

  /** The rays' steps differ by up to this share, so that their points do not bunch. */
  private static final double STAGGER = 0.2;

  /** Of the log density. A point that fell further would mislead the next fit. */
  private static final double FALL = 13;

  private final Points origins;
  private final int[] drivers;
  private final double[] centre;

  /** [driver][ray]: the move for about one sd. */
  private final double[][] direction;

  Rays(Points draws, int[] drivers) {
    this.drivers = drivers;
    origins = draws.thinned(COUNT);
    int n = origins.size();
    centre = new double[drivers.length];
    direction = new double[drivers.length][n];
    double[] sd = new double[drivers.length];
    for (int i = 0; i < drivers.length; i++) {
      centre[i] = Moments.mean(draws.position()[drivers[i]]);
      sd[i] = Moments.sd(draws.position()[drivers[i]]);
      for (int p = 0; p < n; p++) {
        direction[i][p] = (origins.position()[drivers[i]][p] - centre[i]) / sd[i];
      }
    }
    double[] squaredLengths = Rows.squaredLengths(direction, n);
    for (int i = 0; i < drivers.length; i++) {
      for (int p = 0; p < n; p++) {
        direction[i][p] *=
            (1 + STAGGER * p / n) * sd[i] / Math.sqrt(squaredLengths[p] + Double.MIN_NORMAL);
      }
    }
  }

  Reach follow(Transport transport, Workers workers) {
    Points straight = transport.straightened(origins);
    Points passed = origins.columns(new int[0]);
    double[] peak = new double[origins.size()];
    Arrays.fill(peak, Double.NEGATIVE_INFINITY);
    double[] logLeak = new double[peak.length];
    int[] going = IntStream.range(0, peak.length).toArray();
    for (int step = 0; step < RADII.length && going.length > 0; step++) {
      int[] rays = going;
      Points reached;
      Points middle;
      try {
        reached = at(moved(straight, rays, RADII[step]), transport, workers);
        middle = at(centred(moved(straight, rays, RADII[step]), transport), transport, workers);
      } catch (InvalidInput fatal) {
        // No chain came here, so the model's objection must not end the job.
        break;
      }
      Points outer = transport.straightened(reached);
      Points inner = transport.straightened(middle);
      for (int p = 0; p < rays.length; p++) {
        double marginal = logMarginal(transport, outer, inner, p);
        if (Double.isFinite(marginal)) {
          peak[rays[p]] = step < 2 ? Math.max(peak[rays[p]], marginal) : peak[rays[p]];
          logLeak[rays[p]] = Math.min(logLeak[rays[p]], marginal - peak[rays[p]]);
        }
      }
      int[] kept =
          IntStream.range(0, rays.length)
              .filter(reached::isFinite)
              .filter(p -> outer.logDensity()[p] > straight.logDensity()[rays[p]] - FALL)
              .toArray();
      passed = passed.and(reached.columns(kept));
      going = Arrays.stream(kept).map(p -> rays[p]).toArray();
    }
    return new Reach(passed, Arrays.stream(logLeak).map(Elementary::exp).average().orElse(1));
  }

  /**
   * Integrates out the straightened values, as normals whose common precision is the change of
   * their scores between the two points. Not finite where that says nothing.
   */
  private static double logMarginal(Transport transport, Points outer, Points inner, int p) {
    double squaredLength = 0;
    double change = 0;
    double squaredScore = 0;
    for (Conditional conditional : transport.conditionals) {
      int j = conditional.coordinate();
      double w = outer.position()[j][p];
      double score = inner.gradient()[j][p];
      squaredLength += w * w;
      change += w * (score - outer.gradient()[j][p]);
      squaredScore += score * score;
    }
    double precision = change / squaredLength;
    return inner.logDensity()[p]
        + (squaredScore / precision - transport.size() * Elementary.log(precision)) / 2;
  }

  private double[][] moved(Points straight, int[] rays, double radius) {
    double[][] position = straight.columns(rays).position();
    for (int i = 0; i < drivers.length; i++) {
      for (int p = 0; p < rays.length; p++) {
        position[drivers[i]][p] = centre[i] + radius * direction[i][rays[p]];
      }
    }
    return position;
  }

  private static double[][] centred(double[][] straight, Transport transport) {
    for (Conditional conditional : transport.conditionals) {
      Arrays.fill(straight[conditional.coordinate()], 0);
    }
    return straight;
  }

  private static Points at(double[][] straight, Transport transport, Workers workers) {
    transport.bend(straight);
    return Points.at(straight, workers);
  }
}
