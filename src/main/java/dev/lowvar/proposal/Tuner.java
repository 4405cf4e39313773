package dev.lowvar.proposal;

import dev.lowvar.stream.Rng;
import dev.lowvar.target.Want;
import dev.lowvar.target.Workers;
import java.io.Serializable;

/**
 * Improves an independent proposal on pilot runs, a round at a time: first a Gaussian for each
 * mode, then, where that leaves the weights uneven, mixtures of ever more components. Each
 * candidate is judged on points that it was not fitted to.
 */
public final class Tuner implements Serializable {
  private static final int MOST_ROUNDS = 12;
  private static final int MOST_COMPONENTS = 8;
  private static final int LARGEST_SPLIT = 30;
  private static final double RIDGE_MISFIT = 5;
  private static final double RIDGE_EFFICIENCY = 0.3;

  /** Inflation and the defensive tail leave a perfect fit with an efficiency of about 0.7. */
  private static final double GOOD = 0.5;

  /** A candidate and its pilot run. */
  private record Trial(Proposal core, Proposal modes, Sample sample, double efficiency)
      implements Serializable {}

  private final Rng rng;
  private final boolean smooth;
  private long budget;
  private Trial best;
  private Trial latest;
  private int rounds;
  private int stalls;
  private boolean splitting;

  /** Runs the first pilot, on the modes as they were found. */
  public Tuner(Proposal modes, long budget, Rng rng, Workers workers) {
    this.rng = rng;
    this.budget = budget;
    smooth = workers.target().continuous();
    Proposal start =
        modes.dimension() > Search.LARGEST_DENSE
            ? modes
            : new Proposal(
                modes.components().stream()
                    .map(
                        c ->
                            new Component(
                                c.weight(),
                                Affine.dense(c.shape().location(), c.shape().factor()),
                                c.freedom()))
                    .toList());
    int size = (int) Math.min(smallestPilot(start), Math.max(32, budget / 4));
    best = trial(start, start, size, rng, workers);
    latest = best;
    this.budget -= size;
  }

  /**
   * Tries another candidate. False, and nothing done, once there is no more to gain or to spend.
   */
  public boolean improve(Workers workers) {
    int d = best.core.dimension();
    boolean stuck =
        stalls >= (best.efficiency < 0.1 && d <= LARGEST_SPLIT ? 2 : 1) || rounds >= MOST_ROUNDS;
    if (rounds > 0 && best.efficiency >= GOOD) {
      return false;
    }
    if (stuck && !splitting && d <= LARGEST_SPLIT && best.efficiency > 0.005) {
      splitting = true;
      stalls = 0;
      rounds = 1;
      latest = best;
    } else if (stuck) {
      return false;
    }
    int size =
        splitting
            ? Math.max(2048, 256 * d)
            : smallestPilot(best.core) * (best.efficiency < 0.2 && d <= LARGEST_SPLIT ? 3 : 1);
    if (size > budget || latest.sample.size() < 8) {
      return false;
    }
    budget -= size;
    rounds++;
    boolean split = splitting && rounds > 2;
    Proposal core =
        splitting
            ? mixture(split)
            : Refit.towards(latest.core, latest.sample, smooth && whole(latest.sample));
    latest = trial(core, splitting ? best.modes : core, size, rng, workers);
    // A larger pilot sees more of the rare large weights, so only equal sizes compare.
    boolean larger = latest.sample.offered() > best.sample.offered();
    stalls = larger || latest.efficiency > 1.15 * best.efficiency ? 0 : stalls + 1;
    best = larger || latest.efficiency > 0.85 * best.efficiency ? latest : best;
    return true;
  }

  private Proposal mixture(boolean split) {
    double[] weights = Refit.tempered(latest.sample);
    Proposal core = latest.core;
    int count = core.components().size();
    int d = core.dimension();
    if (split
        && 2 * count <= MOST_COMPONENTS
        && Sample.effectiveSize(weights) > 2 * count * 6.0 * d) {
      return Mixtures.fit(Mixtures.split(core, latest.sample, weights), latest.sample, weights, 8);
    }
    return Mixtures.fit(core, latest.sample, weights, count == 1 ? 1 : 4);
  }

  /** The best fit, with the tails that suit this sample; see {@link Tails#choose}. */
  public Proposal proposal(Sample sample, int power) {
    Tails tails =
        sample.size() < 32 ? Tails.PILOT : Tails.choose(best.core, best.modes, sample, power);
    return tails.widen(best.core, best.modes);
  }

  /** Sought only in few dimensions, and if the budget allows. */
  public BlindSpot blindSpot(Proposal proposal, Workers workers) {
    return proposal.dimension() <= LARGEST_SPLIT && budget >= BlindSpot.EVALUATIONS
        ? BlindSpot.of(proposal, best.core, best.sample, rng, workers)
        : BlindSpot.NONE;
  }

  /** Whether a single mode took several components, and they fit badly or it is far from one. */
  public boolean followsRidge() {
    return best.modes.components().size() == 1
        && best.core.components().size() > 1
        && (best.efficiency < RIDGE_EFFICIENCY
            || best.sample.misfit(best.modes.mainShape()) > RIDGE_MISFIT);
  }

  /** The best fit as it is, without tails. */
  public Proposal fit() {
    return best.core;
  }

  /** The best Gaussian at each mode. */
  public Proposal modes() {
    return best.modes;
  }

  /** The best candidate's pilot run, with gradients and quantities. */
  public Sample sample() {
    return best.sample;
  }

  /** Its effective points as a share of those evaluated. */
  public double efficiency() {
    return best.efficiency;
  }

  /** The evaluations that it may still spend. */
  public long budget() {
    return budget;
  }

  private static int smallestPilot(Proposal proposal) {
    int d = proposal.dimension();
    return d > Search.LARGEST_DENSE
        ? 256
        : Math.max(256 * Math.min(4, proposal.components().size()), 64 * (d / 4));
  }

  private static boolean whole(Sample sample) {
    return sample.size() > 0.98 * sample.offered();
  }

  private static Trial trial(Proposal core, Proposal modes, int size, Rng rng, Workers workers) {
    Sample sample =
        Sample.draw(Tails.PILOT.widen(core, modes), size, Want.EVERYTHING, rng, workers);
    return new Trial(core, modes, sample, Sample.effectiveSize(sample.weights(1)) / size);
  }
}
