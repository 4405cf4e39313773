package dev.lowvar.sampler.nuts;

import dev.lowvar.diagnostic.DrawAnalyser;
import dev.lowvar.diagnostic.DrawStatistics;
import dev.lowvar.diagnostic.Warning;
import dev.lowvar.estimator.Draws;
import dev.lowvar.estimator.Estimates;
import dev.lowvar.estimator.Evidence;
import dev.lowvar.estimator.Marginals;
import dev.lowvar.estimator.Pool;
import dev.lowvar.estimator.Trace;
import dev.lowvar.estimator.WeightedSums;
import dev.lowvar.sampler.Summary;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Summarises the chains. It changes nothing. */
record Report(Sampling sampling, Tuning tuning, double targetAcceptance, long warmUpIterations) {
  /** Beyond this Pareto k the gradient has no variance to speak of, as in a funnel. */
  private static final double HEAVY_TAIL = 0.4;

  /**
   * The 99% quantile of the gradient's length over its median, which is at most 3.8 on a Gaussian.
   * It shows a neck that slow chains have not yet entered far enough for the Pareto k to tell.
   */
  private static final double WIDE_RANGE = 7;

  static Draws densities(Sampling sampling) {
    return Trace.draws(sampling.ledgers.stream().map(ledger -> ledger.densities).toList());
  }

  /** With {@code bridged}, a null evidence means that bridge sampling failed. */
  Summary summary(@Nullable Evidence evidence, boolean bridged) {
    List<Trace> traces = sampling.ledgers.stream().map(ledger -> ledger.quantities).toList();
    Estimates plain = Trace.plain(traces);
    double[] sd = Trace.sd(traces);
    Findings findings =
        new Findings(
            sampling.tally, tuning, effectiveDraws(plain, sd), analyse(Ledger.LOG_DENSITY).rhat());
    List<Warning> warnings = findings.warnings();
    Map<String, Estimates> estimates = new LinkedHashMap<>();
    List<WeightedSums> sums =
        sampling.ledgers.stream().map(ledger -> ledger.sums).filter(Objects::nonNull).toList();
    // Past an edge, or with a region missed, the mean score is not 0. A transport can shrink the
    // controlled error so far that even rare divergences matter.
    if (!sums.isEmpty()
        && sampling.tally.count(Ending.EDGE) == 0
        && findings.sound()
        && (sampling.ensemble.transport().size() == 0
            || sampling.tally.count(Ending.DIVERGENCE) == 0)
        && !gradientIsWild()) {
      new Pool(sums).addControlled(estimates, warnings);
    }
    estimates.put("plain", plain);
    Map<String, Object> diagnostics = diagnostics();
    if (bridged && !findings.sound()) {
      diagnostics.put("evidenceWithheld", "The chains did not explore the whole posterior.");
    } else if (bridged && evidence == null) {
      diagnostics.put(
          "evidenceWithheld",
          "The posterior overlaps its Gaussian approximation too little for bridge sampling.");
    }
    Draws draws = Trace.draws(traces);
    // Bins blur a little, so they serve only once most draws are no longer kept.
    Marginals marginals =
        sampling.ensemble.iterations() > 2L * draws.length()
            ? Marginals.of(
                Set.of(), sampling.ledgers.stream().map(ledger -> ledger.histograms).toList())
            : Marginals.NONE;
    return new Summary(
        Nuts.NAME,
        estimates,
        sd,
        draws,
        findings.sound() ? evidence : null,
        diagnostics,
        warnings,
        marginals,
        Set.of(Summary.Trait.ENTERS_NECKS));
  }

  private double effectiveDraws(Estimates plain, double[] sd) {
    double fewest = (double) sampling.tally.transitions();
    for (int k = 0; k < sd.length; k++) {
      double ratio = sd[k] / plain.mcse(k);
      fewest = ratio * ratio < fewest ? ratio * ratio : fewest;
    }
    return fewest;
  }

  /** Its control variates then add variance, and their errors come out too small. */
  private boolean gradientIsWild() {
    DrawStatistics length = analyse(Ledger.SLOPE, 0.5, 0.99);
    return length.tailShape() > HEAVY_TAIL
        || length.quantiles()[1] > WIDE_RANGE * length.quantiles()[0];
  }

  private DrawStatistics analyse(int row, double... probabilities) {
    Draws draws = densities(sampling);
    return new DrawAnalyser(draws.chains(), draws.length(), probabilities).analyse(draws.of(row));
  }

  private Map<String, Object> diagnostics() {
    Tally tally = sampling.tally;
    Metric metric = sampling.ensemble.metric();
    Map<String, Object> diagnostics = new LinkedHashMap<>();
    diagnostics.put("acceptanceRate", tally.meanAcceptance());
    diagnostics.put("targetAcceptance", targetAcceptance);
    diagnostics.put("stepSize", sampling.stepSize);
    diagnostics.put(
        "metric",
        metric.rank() == 0
            ? "diagonal"
            : metric.rank() == metric.dimension() ? "dense" : "low-rank");
    diagnostics.put("metricRank", metric.rank());
    diagnostics.put("straightened", sampling.ensemble.transport().size());
    diagnostics.put("warmupIterations", warmUpIterations);
    diagnostics.put("meanLeapfrogSteps", tally.meanSteps());
    diagnostics.put("dividedShare", tally.dividedShare());

    diagnostics.put("divergences", tally.count(Ending.DIVERGENCE));
    diagnostics.put("maxDepthHits", tally.count(Ending.MAX_DEPTH));
    diagnostics.put("edgeHits", tally.count(Ending.EDGE));
    return diagnostics;
  }
}
