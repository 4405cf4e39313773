package dev.lowvar.sampler.independent;

import dev.lowvar.diagnostic.Verdict;
import dev.lowvar.diagnostic.Warning;
import dev.lowvar.estimator.Estimates;
import dev.lowvar.proposal.Component;
import dev.lowvar.proposal.Proposal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * How well the proposal served.
 *
 * @param proposals how many were made in all
 * @param largestWeight over the mean weight, which is about how long it holds a chain
 */
record Findings(
    Tuning tuning, double proposals, double acceptanceRate, double paretoK, double largestWeight) {
  private static final double LOW_ACCEPTANCE = 0.1;
  private static final double HOPELESS_ACCEPTANCE = 0.02;

  /** Vehtari, Simpson, Gelman, Yao and Gabry (2024). */
  private static final double HEAVY_TAIL = 0.7;

  /** Weights that are all close to their mean do no harm, whatever the shape of their tail. */
  private static final double HARMLESS_WEIGHT = 30;

  /** In Monte Carlo errors. A bias of 1 cuts the coverage of a 95% interval to 84%. */
  private static final double TELLING_BIAS = 1;

  private static final double GROSS_BIAS = 3;
  private static final double FAINT_MODE = 1e-6;

  Map<String, Object> diagnostics() {
    Proposal proposal = tuning.proposal();
    Map<String, Object> diagnostics = new LinkedHashMap<>();
    diagnostics.put("acceptanceRate", acceptanceRate);
    diagnostics.put("paretoK", paretoK);
    diagnostics.put("largestWeight", largestWeight);
    diagnostics.put("proposal", isMixture() ? "mixture" : isGaussian() ? "gaussian" : "student-t");
    if (isMixture()) {
      diagnostics.put("components", proposal.components().size());
    }
    if (!isGaussian()) {
      diagnostics.put("degreesOfFreedom", Proposals.freedom(proposal));
    }
    diagnostics.put("adaptation", tuning.adaptation());
    diagnostics.put("surrogates", tuning.controls().surrogates());
    return diagnostics;
  }

  /** For the headline estimates of the quantities with these names. */
  List<Warning> warnings(Estimates headline, double[] sd, List<String> names) {
    return Stream.of(
            missedMode(), lowAcceptance(), heavyWeights().or(() -> missedTail(headline, sd, names)))
        .flatMap(Optional::stream)
        .toList();
  }

  private Optional<Warning> missedMode() {
    double missed = 0;
    for (Component mode : tuning.modes().components()) {
      double[] summit = mode.shape().location();
      double logWeight = tuning.modes().logDensity(summit) - tuning.proposal().logDensity(summit);
      missed +=
          logWeight > StrictMath.log(mode.weight() * proposals)
                  && logWeight > StrictMath.log(HARMLESS_WEIGHT)
              ? mode.weight()
              : 0;
    }
    if (tuning.modes().components().size() <= tuning.proposal().components().size()
        || missed < FAINT_MODE) {
      return Optional.empty();
    }
    return Optional.of(
        Warning.unreliable(
            "missed-mode",
            String.format(
                Locale.ROOT,
                "The posterior has %d modes, and the proposal does not reach some that hold about %.2g of it. Leave out 'proposal', 'components' and 'adaptation', so that each mode gets a component.",
                tuning.modes().components().size(),
                missed)));
  }

  private Optional<Warning> lowAcceptance() {
    if (acceptanceRate >= LOW_ACCEPTANCE) {
      return Optional.empty();
    }
    return Optional.of(
        new Warning(
            "low-acceptance",
            String.format(
                Locale.ROOT,
                "Only %.2g%% of the proposals were accepted, so the proposal fits the posterior badly. %s",
                100 * acceptanceRate,
                remedy()),
            acceptanceRate < HOPELESS_ACCEPTANCE ? Verdict.UNRELIABLE : Verdict.DOUBTFUL));
  }

  private Optional<Warning> heavyWeights() {
    // One such point would hold a chain for much of its run, or make up most of the variance.
    boolean dominated =
        largestWeight
            > Math.max(HARMLESS_WEIGHT, Math.min(0.02 * proposals, 4 * Math.sqrt(proposals)));
    if (!dominated && !(paretoK > HEAVY_TAIL && largestWeight > HARMLESS_WEIGHT)) {
      return Optional.empty();
    }
    return Optional.of(
        new Warning(
            "heavy-weights",
            String.format(
                Locale.ROOT,
                "The posterior has heavier tails than the proposal (Pareto k %.2f; the largest weight is %.0f times the mean), so chains stick, and the errors of the means and the evidence may be too small. %s",
                paretoK,
                largestWeight,
                remedy()),
            dominated ? Verdict.UNRELIABLE : Verdict.DOUBTFUL));
  }

  private Optional<Warning> missedTail(Estimates headline, double[] sd, List<String> names) {
    int worst = -1;
    double bias = TELLING_BIAS;
    for (int k = 0; k < sd.length; k++) {
      // A quantity that never moved has no error to compare with, and is marked as constant.
      double errors =
          Math.abs(tuning.outskirts().shift(k, headline.mean()[k], proposals))
              / Math.max(headline.mcse(k), 1e-12 * sd[k]);
      if (sd[k] > 0 && errors > bias) {
        worst = k;
        bias = errors;
      }
    }
    if (worst < 0) {
      return Optional.empty();
    }
    return Optional.of(
        new Warning(
            "missed-tail",
            String.format(
                Locale.ROOT,
                "A pilot run found part of the posterior where the proposal hardly ever goes. It could move the mean of %s by %.2g times its error. %s",
                names.get(worst),
                bias,
                remedy()),
            bias > GROSS_BIAS ? Verdict.UNRELIABLE : Verdict.DOUBTFUL));
  }

  private String remedy() {
    List<String> changes = new ArrayList<>();
    if (tuning.adaptation().equals("none")) {
      changes.add("leave out 'adaptation'");
    }
    if (isGaussian()) {
      changes.add("set 'proposal' to \"student-t\"");
    } else if (!isMixture()) {
      changes.add("set 'proposal' to \"mixture\"");
    }
    changes.add("raise 'warmup'");
    boolean heaviest =
        Proposals.freedom(tuning.proposal()) == AdaptiveIm.FEWEST_DEGREES && paretoK > HEAVY_TAIL;
    return "Use the method nuts, or "
        + String.join(", or ", changes)
        + "."
        + (heaviest ? " With tails this heavy a mean may not exist, so prefer the quantiles." : "");
  }

  private boolean isMixture() {
    return tuning.proposal().components().size() > 1;
  }

  private boolean isGaussian() {
    return Proposals.freedom(tuning.proposal()) == Component.GAUSSIAN;
  }
}
