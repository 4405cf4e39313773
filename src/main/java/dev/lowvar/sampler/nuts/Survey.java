package dev.lowvar.sampler.nuts;

import dev.lowvar.stream.Rng;
import dev.lowvar.target.Workers;
import dev.lowvar.transport.Flare;
import dev.lowvar.transport.Points;
import dev.lowvar.transport.Transport;
import dev.lowvar.transport.TransportFit;
import java.io.Serializable;
import java.util.function.Function;

/** Decides after each window of warm-up which transport the chains go on under. */
final class Survey implements Serializable {
  /** Coordinates to sample in: a transport, and a metric fitted after it. */
  record Geometry(Transport transport, MetricFit.Fitted fitted) {
    double cost() {
      return fitted.cost();
    }
  }

  /** About what a review takes, most of them along a fit's rays. */
  static final int EVALUATIONS = 5000;

  /** With less bend than this no new transport would repay its cost. */
  private static final double STRAIGHT = 1.5;

  /**
   * A transport that leaves this much has the wrong shape, and may wall off part of the posterior.
   */
  private static final double STILL_BENT = 4;

  /** A full transport is judged on draws that it was fitted to, so it must promise this much. */
  private static final double CLEAR_GAIN = 0.6;

  /** A flare, or a later window's transport, is better in the tails, which the cost hardly sees. */
  private static final double AS_GOOD = 1.3;

  /**
   * Up to this dimension a fit is cheap. Above it, a fit costs several times what its draws did.
   */
  private static final int SMALL = 24;

  private static final int MOST_REFUSALS = 2;

  /** Whether the transport in use is a full one, and not a {@link Flare} or none. */
  private boolean full;

  private int refusals;

  /**
   * The cheapest on a window's draws: the geometry in use, a flare, or a new full transport.
   *
   * @param metric the one under which the draws were made
   * @param workers in the target's own coordinates
   */
  Geometry review(Geometry kept, Window window, Metric metric, Workers workers, Rng rng) {
    boolean small = metric.dimension() <= SMALL;
    if (window.size() < TransportFit.FEWEST_DRAWS
        || (kept.fitted.bend() < STRAIGHT && !(small && full))) {
      return kept;
    }
    double[][] positions = window.positions(metric);
    kept.transport.bend(positions);
    Points draws = Points.at(positions, workers).finite();
    if (draws.size() < TransportFit.FEWEST_DRAWS) {
      return kept;
    }
    Function<Transport, Geometry> fit =
        transport -> geometry(transport, draws, metric, workers, rng);
    Geometry linear = kept.transport.size() == 0 ? kept : fit.apply(Transport.NONE);
    boolean wasFull = full;
    full &= kept.cost() <= linear.cost();
    Geometry best = full ? kept : linear;
    double bar = (full ? AS_GOOD : CLEAR_GAIN) * best.cost();
    // A full fit goes far into the tails, which may take a solver very long.
    if (!workers.target().iterative() && (small || refusals < MOST_REFUSALS)) {
      Transport next = TransportFit.of(draws, wasFull ? kept.transport : Transport.NONE, workers);
      Geometry fresh = next.size() == 0 ? null : fit.apply(next);
      if (fresh != null && fresh.cost() < bar && fresh.fitted.bend() < STILL_BENT) {
        full = true;
        return fresh;
      }
      refusals++;
    }
    // A flare makes its coordinates stiffer, which only among many others costs next to nothing.
    Transport flare = full || small ? Transport.NONE : Flare.of(draws);
    // A window that missed the tail says nothing against an earlier window's flare.
    Geometry flared = flare.size() > 0 ? fit.apply(flare) : wasFull ? best : kept;
    return flared.cost() < AS_GOOD * best.cost() ? flared : best;
  }

  private static Geometry geometry(
      Transport transport, Points draws, Metric previous, Workers workers, Rng rng) {
    Points straight = transport.straightened(draws);
    double work = workers.target().work() + transport.work();
    return new Geometry(
        transport, MetricFit.of(straight.position(), straight.gradient()).fit(previous, work, rng));
  }
}
