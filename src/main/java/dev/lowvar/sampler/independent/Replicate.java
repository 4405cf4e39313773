package dev.lowvar.sampler.independent;

import dev.lowvar.diagnostic.LargestWeights;
import dev.lowvar.estimator.Trace;
import dev.lowvar.numeric.Elementary;
import dev.lowvar.proposal.Proposal;
import dev.lowvar.sampler.Setup;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Want;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A chain after warm-up, with everything that watches it: algorithm 2. */
final class Replicate implements Serializable {
  final Trace trace;
  final LargestWeights tail = new LargestWeights();
  final StepSums[] sums;

  private final Walker walker;
  private final Tuning tuning;
  private final @Nullable Adaptation adaptation;

  /** Each quantity at the state before the walker's. */
  private final double[] earlier;

  private Proposal proposal;
  private double[] controlMeans;
  private double acceptance;
  private double logWeightSum = Double.NEGATIVE_INFINITY;

  /** With an adaptation it goes on changing a proposal of its own, and so stays independent. */
  Replicate(Walker walker, Tuning tuning, @Nullable Adaptation adaptation, Setup setup) {
    this.walker = walker;
    this.tuning = tuning;
    this.adaptation = adaptation;
    int count = tuning.origin().length;
    trace = new Trace(count, setup.drawsPerReplicate());
    sums = new StepSums[count];
    Arrays.setAll(sums, k -> new StepSums());
    earlier = new double[count];
    proposal = tuning.proposal();
    controlMeans = tuning.controlMeans();
  }

  void advance(long steps, Batch batch, Evaluator evaluator) {
    Want want =
        adaptation != null && adaptation.needsGradient()
            ? Want.EVERYTHING
            : Want.DENSITY_AND_QUANTITIES;
    for (long left = steps; left > 0; left -= batch.size) {
      long most = adaptation == null ? left : Math.min(left, adaptation.pointsToUpdate());
      batch.size = (int) Math.min(batch.capacity(), most);
      Walker.Steps taken = walker.walk(proposal, batch, want, evaluator);
      observe(batch, taken);
      if (adaptation != null) {
        boolean updates = adaptation.pointsToUpdate() == batch.size;
        proposal = adaptation.observe(proposal, batch, taken.logWeight());
        if (updates) {
          walker.reweigh(proposal);
          controlMeans = tuning.controls().means(proposal);
        }
      }
    }
  }

  /** The mean acceptance probability. */
  double acceptanceRate() {
    return acceptance / trace.count();
  }

  /** The log of the mean weight, which is an unbiased estimate of the normalising constant. */
  double logEvidence() {
    return logWeightSum - Elementary.log((double) trace.count());
  }

  private void observe(Batch batch, Walker.Steps steps) {
    tail.add(steps.logWeight(), batch.size);
    logWeightSum = Elementary.logSumExp(logWeightSum, Proposals.logSum(steps.logWeight()));
    for (int p = 0; p < batch.size; p++) {
      acceptance += steps.acceptance()[p];
      int state = steps.state()[p];
      trace.add(state == Walker.HELD ? steps.held() : batch.quantities, Math.max(0, state));
    }
    double[][] points = tuning.controls().frame().enter(batch.position, batch.size);
    for (int k = 0; k < sums.length; k++) {
      double[] control = tuning.controls().each().get(k).values(points, batch.size);
      add(k, batch.quantities[k], control, steps);
    }
  }

  private void add(int k, double[] proposed, double[] control, Walker.Steps steps) {
    double origin = tuning.origin()[k];
    double before = steps.held()[k][0] - origin;
    double previous = earlier[k];
    for (int p = 0; p < control.length; p++) {
      double alpha = steps.acceptance()[p];
      double value = proposed[p] - origin;
      // A rejected point has no quantities, but its control counts like any other.
      double expected = alpha == 0 ? before : before + alpha * (value - before);
      double after = steps.state()[p] == p ? value : before;
      sums[k].add(previous, before, expected, after, control[p] - controlMeans[k]);
      previous = before;
      before = after;
    }
    earlier[k] = previous;
  }
}
