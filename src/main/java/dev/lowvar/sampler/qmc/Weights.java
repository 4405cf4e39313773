package dev.lowvar.sampler.qmc;

import dev.lowvar.diagnostic.LargestWeights;
import dev.lowvar.diagnostic.Warning;
import dev.lowvar.estimator.Pool;
import dev.lowvar.numeric.Elementary;
import dev.lowvar.proposal.BlindSpot;
import dev.lowvar.proposal.NeckRisk;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The health of a run's importance weights.
 *
 * @param efficiency effective points as a share of all
 * @param largest the largest weight over the mean weight
 * @param unseen the part of the posterior that the run may well have missed
 * @param mayMissNeck see {@link NeckRisk}
 * @param scoreFails whether the mean score is not 0, though no edge of the support explains that
 */
public record Weights(
    double paretoK,
    double efficiency,
    double largest,
    long count,
    Pool.Missed unseen,
    boolean mayMissNeck,
    boolean scoreFails) {
  /** Above 0.5 the weights have no variance; the estimate of the shape is good to about 0.05. */
  public static final double DOUBTFUL_SHAPE = 0.55;

  static Weights of(List<Chain> chains, Pool pool, BlindSpot blindSpot, NeckRisk neckRisk) {
    List<LargestWeights> tails = chains.stream().map(chain -> chain.tail).toList();
    long count = chains.stream().mapToLong(chain -> chain.steps).sum();
    boolean edge = chains.stream().mapToLong(chain -> chain.rejected).sum() > 1e-3 * (double) count;
    double largest = Elementary.exp(LargestWeights.largest(tails) - pool.evidence().value());
    double paretoK = LargestWeights.paretoShape(tails);
    return new Weights(
        paretoK,
        pool.efficiency(),
        largest,
        count,
        pool.missed(blindSpot),
        neckRisk.stands(paretoK),
        !edge && !pool.scoreIsCentred());
  }

  /**
   * Whether the tail's shape is above this. Nearly equal weights can have any shape without harm,
   * so the largest must also stand out.
   */
  public boolean heavierThan(double shape) {
    return paretoK > shape && largest > 0.12 * Math.sqrt((double) count);
  }

  /** Whether one weight holds this share of the sum of squares, as a barely seen region gives. */
  public boolean dominated(double share) {
    return count >= 4096 && largest * largest > share * (double) count / efficiency;
  }

  /** Whether the unseen part would move a mean by its error. */
  public boolean missesMass() {
    return unseen.shift() > 1;
  }

  /** Without a defensive tail a short run sees too little of the weights' own, so less will do. */
  Optional<Warning> warning(boolean defended) {
    String advice =
        " The proposal does not fit this posterior: use the method nuts or auto, or reparameterise the model.";
    double effective = efficiency * (double) count;
    if (!(effective >= 100)) {
      return Optional.of(
          Warning.unreliable(
              "few-effective-points",
              String.format(
                      Locale.ROOT,
                      "Of %d proposals, only about %.0f carry weight.",
                      count,
                      effective)
                  + (efficiency > 0.05 ? " Run for longer." : advice)));
    }
    String seen =
        String.format(
            Locale.ROOT,
            "The importance weights have a heavy tail (Pareto k = %.2f), so the error bars may be too small.",
            paretoK);
    if (heavierThan(0.7)) {
      return Optional.of(Warning.unreliable("heavy-weights", seen + advice));
    }
    if (dominated(0.25)) {
      return Optional.of(
          Warning.doubtful(
              "heavy-weights",
              String.format(
                      Locale.ROOT,
                      "One importance weight is %.0f times the mean, so the error bars may be too small.",
                      largest)
                  + advice));
    }
    if (missesMass()) {
      return Optional.of(
          Warning.doubtful(
              "heavy-weights",
              String.format(
                      Locale.ROOT,
                      "About %.2g%% of the posterior lies where proposals hardly fall, so the means may be biased.",
                      100 * unseen.mass())
                  + advice));
    }
    if (heavierThan(DOUBTFUL_SHAPE) || (!defended && paretoK > 0.25 && largest > 2)) {
      return Optional.of(Warning.doubtful("heavy-weights", seen + advice));
    }
    return mayMissNeck
        ? Optional.of(
            Warning.doubtful(
                "funnel",
                "The posterior is so far from a Gaussian that proposals may miss a narrow part of it, such as the neck of a funnel, and bias the means."
                    + advice))
        : Optional.empty();
  }
}
