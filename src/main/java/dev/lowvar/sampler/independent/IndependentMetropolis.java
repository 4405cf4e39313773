package dev.lowvar.sampler.independent;

import static java.util.Objects.requireNonNull;

import dev.lowvar.diagnostic.LargestWeights;
import dev.lowvar.estimator.Estimates;
import dev.lowvar.estimator.Evidence;
import dev.lowvar.estimator.Trace;
import dev.lowvar.proposal.Search;
import dev.lowvar.proposal.Start;
import dev.lowvar.sampler.Sampler;
import dev.lowvar.sampler.Setup;
import dev.lowvar.sampler.Summary;
import dev.lowvar.sampler.independent.AdaptiveIm.Settings;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Quantity;
import dev.lowvar.target.Target;
import dev.lowvar.target.Workers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Warms up once for all replicates, then runs each on its own batches of proposals. */
final class IndependentMetropolis implements Sampler {
  private static final int BATCH = Batch.PREFERRED_SIZE;

  /** With fewer in all, too few of the rare long holds that make up the variance have been seen. */
  private static final int FEWEST_PROPOSALS = 8192;

  private final Settings settings;
  private final Setup setup;
  private final int d;
  private final List<String> names;

  /** Arithmetic operations in drawing, evaluating and adapting to one proposal. */
  private final double proposalWork;

  private @Nullable Warmup warmup;
  private @Nullable Tuning tuning;
  private List<Replicate> replicates = List.of();
  private long iterations;

  IndependentMetropolis(Settings settings, Target target, Setup setup) {
    this.settings = settings;
    this.setup = setup;
    d = target.dimension();
    names = target.quantities().stream().map(Quantity::name).toList();
    proposalWork =
        target.work()
            + 1000
            + 100.0 * d
            + factorSize() * (8 + (20.0 + 2 * d) / settings.batchSize());
  }

  @Override
  public void start(Workers workers, Start start) {
    warmup = new Warmup(settings, setup, workers.target(), start);
  }

  @Override
  public double warmUp(Workers workers) {
    Warmup running = requireNonNull(warmup);
    double share = running.advance(workers, slice(proposalWork));
    if (share == 1) {
      tuning = running.tuning(workers);
      replicates = running.replicates(tuning);
      warmup = null;
    }
    return share;
  }

  @Override
  public void advance(Workers workers, long goal) {
    double work = proposalWork + 50.0 * names.size() + requireNonNull(tuning).controls().work();
    long steps = Math.min(goal - iterations, slice(work * replicates.size()));
    workers.forEach(
        replicates.size(),
        (r, evaluator) ->
            replicates.get(r).advance(steps, workers.target().batch(BATCH), evaluator));
    iterations += steps;
  }

  /** Whole batches, except for a target so costly that one would hold up a stop for seconds. */
  private static long slice(double workOfOne) {
    long batches = (long) (SLICE_WORK / workOfOne / BATCH);
    return batches > 0 ? batches * BATCH : workOfOne > SLICE_WORK ? BATCH / 8 : BATCH;
  }

  @Override
  public long iterations() {
    return iterations;
  }

  @Override
  public double evaluationsPerIteration() {
    return 1;
  }

  @Override
  public long minimumIterations() {
    return Math.max(2 * BATCH, FEWEST_PROPOSALS / setup.replicates());
  }

  @Override
  public Summary summary() {
    Tuning tuned = requireNonNull(tuning);
    List<Trace> traces = replicates.stream().map(r -> r.trace).toList();
    List<StepSums[]> sums = replicates.stream().map(r -> r.sums).toList();
    Map<String, Estimates> estimates = new LinkedHashMap<>();
    for (Estimator estimator : Estimator.values()) {
      if (setup.wants(estimator.label)) {
        estimates.put(estimator.label, estimator.estimate(sums, tuned.origin()));
      }
    }
    estimates.put("plain", Trace.plain(traces));
    List<LargestWeights> tails = replicates.stream().map(r -> r.tail).toList();
    Evidence evidence =
        Evidence.average(replicates.stream().mapToDouble(Replicate::logEvidence).toArray());
    Findings findings =
        new Findings(
            tuned,
            (double) iterations * replicates.size(),
            replicates.stream().mapToDouble(Replicate::acceptanceRate).reduce(0, Double::sum)
                / replicates.size(),
            LargestWeights.paretoShape(tails),
            StrictMath.exp(LargestWeights.largest(tails) - evidence.value()));
    double[] sd = Trace.sd(traces);
    return new Summary(
            AdaptiveIm.METHOD.name(),
            estimates,
            sd,
            Trace.draws(traces),
            Double.isFinite(evidence.value()) ? evidence : null,
            findings.diagnostics(),
            findings.warnings(estimates.values().iterator().next(), sd, names))
        .with(Set.of(Summary.Trait.WEIGHS_MODES));
  }

  @Override
  public long bytes() {
    // A replicate that adapts holds Adam's moments and its own factors, or the points of a refit.
    double kept = (double) d * MomentMatching.mostKept(Math.max(1, d));
    double adapting =
        "moments".equals(settings.adaptation()) || "mixture".equals(settings.proposal())
            ? 2 * kept
            : 10 * factorSize();
    double own = 16.0 * names.size() + 2 * d + (settings.estimateDuringAdaptation() ? adapting : 0);
    double shared = 6 * kept + 2.0 * d * d + (2.0 * d + 800) * names.size();
    return (long) (Double.BYTES * (shared + own * setup.replicates()));
  }

  private double factorSize() {
    return d <= Search.LARGEST_DENSE ? (double) d * d : d;
  }
}
