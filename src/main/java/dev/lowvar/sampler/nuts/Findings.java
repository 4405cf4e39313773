package dev.lowvar.sampler.nuts;

import dev.lowvar.diagnostic.Warning;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * What the way trajectories ended says about the answer.
 *
 * @param effectiveDraws of the plain average of the slowest quantity
 * @param densityRhat of the log density, which shows chains apart in parameters that are not kept
 */
record Findings(Tally tally, Tuning tuning, double effectiveDraws, double densityRhat) {
  /**
   * Divergences mark a region that chains enter too seldom. Its mass is of the order of the
   * divergences per effective draw, and it lies a few sds out. Up to this many divergences per root
   * of the effective draws, the bias is thus below the Monte Carlo error.
   */
  private static final double HARMLESS = 0.1;

  private static final double HOPELESS = 1;
  private static final double SATURATED_SHARE = 0.1;
  private static final double UNMIXED_RHAT = 1.1;

  /** Whether the draws may stand for the whole posterior, as the evidence needs. */
  boolean sound() {
    return divergenceLoad() <= HARMLESS && !(densityRhat > UNMIXED_RHAT);
  }

  List<Warning> warnings() {
    List<Warning> warnings = new ArrayList<>();
    if (tally.count(Ending.DIVERGENCE) > 0) {
      warnings.add(divergences());
    }
    if (tally.share(Ending.MAX_DEPTH) > SATURATED_SHARE) {
      warnings.add(
          Warning.note(
              "max-depth",
              counted(Ending.MAX_DEPTH)
                  + " were cut short at maxDepth "
                  + tuning.maxDepth()
                  + ". That slows the chains but does not bias them. Raise sampler.maxDepth, or"
                  + " give weakly identified parameters tighter priors."));
    }
    if (densityRhat > UNMIXED_RHAT) {
      warnings.add(
          Warning.unreliable(
              "chains-apart",
              String.format(
                      Locale.ROOT,
                      "The chains disagree on the log density (R-hat %.2f)",
                      densityRhat)
                  + ", so they are in different regions or still on their way. Run longer, raise"
                  + " sampler.warmup, or look for several modes or a funnel."));
    }
    return warnings;
  }

  private double divergenceLoad() {
    return (double) tally.count(Ending.DIVERGENCE) / Math.sqrt(effectiveDraws);
  }

  private Warning divergences() {
    String seen = counted(Ending.DIVERGENCE) + " diverged";
    if (divergenceLoad() <= HARMLESS) {
      return Warning.note(
          "rare-divergences",
          seen
              + ": too few to move a mean by its error. If the far tails matter to you, set"
              + " sampler.targetAcceptance to 0.99 and compare.");
    }
    String message =
        seen
            + ", so part of the posterior is too sharply curved to be explored and the estimates may"
            + " be biased. In a hierarchical model use the non-centred form: declare z, give it a"
            + " std_normal prior, and set theta = mu + tau * z. Otherwise declare every bound on"
            + " its parameter, tighten the priors on scales, or "
            + (tuning.cautious()
                ? "set sampler.targetAcceptance to 0.999."
                : "raise sampler.targetAcceptance.");
    return divergenceLoad() > HOPELESS
        ? Warning.unreliable("divergences", message)
        : Warning.doubtful("divergences", message);
  }

  private String counted(Ending ending) {
    return String.format(
        Locale.ROOT, "%,d of %,d transitions", tally.count(ending), tally.transitions());
  }
}
