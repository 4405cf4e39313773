package dev.lowvar.sampler.independent;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.proposal.Proposal;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Want;
import java.io.Serializable;

/** An independent Metropolis chain (eq 4). Its proposals are evaluated a batch at a time. */
final class Walker implements Serializable {
  /** In place of a proposal's index: the state that the chain had before the batch. */
  static final int HELD = -1;

  /**
   * What happened at each step of a batch.
   *
   * @param state the proposal that is the chain's state after the step, or {@link #HELD}
   * @param held {@code [k][0]}: the quantities of the state before the batch
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
  record Steps(double[] logWeight, double[] acceptance, int[] state, double[][] held) {}

  private final Rng rng;
  private double[] position;
  private double[][] quantities;
  private double logDensity = Double.NEGATIVE_INFINITY;
  private double logWeight = Double.NEGATIVE_INFINITY;

  /**
   * It takes the first valid proposal, and stands at {@code fallback} only if there is none: a
   * start in the proposal's tail could hold it for the whole run.
   */
  Walker(double[] fallback, int quantityCount, Rng rng) {
    this.rng = rng;
    position = fallback;
    quantities = new double[quantityCount][1];
  }

  /** Takes {@code batch.size} steps, and leaves their proposals in the batch. */
  Steps walk(Proposal proposal, Batch batch, Want want, Evaluator evaluator) {
    int n = batch.size;
    double[] logProposal = Proposals.draw(proposal, batch, rng);
    evaluator.evaluate(batch, want);
    Steps steps =
        new Steps(Proposals.logWeights(batch, logProposal), new double[n], new int[n], quantities);
    int state = HELD;
    for (int p = 0; p < n; p++) {
      double proposed = steps.logWeight[p];
      steps.acceptance[p] =
          proposed == Double.NEGATIVE_INFINITY
              ? 0
              : proposed >= logWeight ? 1 : Elementary.exp(proposed - logWeight);
      if (rng.uniform() < steps.acceptance[p]) {
        state = p;
        logWeight = proposed;
      }
      steps.state[p] = state;
    }
    if (state != HELD) {
      moveTo(batch, state);
    }
    return steps;
  }

  /** Falls back on its start if no proposal has been valid. */
  void ensureValid(Proposal proposal, Batch batch, Evaluator evaluator) {
    if (logDensity == Double.NEGATIVE_INFINITY) {
      batch.size = 1;
      batch.setPoint(0, position);
      evaluator.evaluate(batch, Want.DENSITY_AND_QUANTITIES);
      moveTo(batch, 0);
      reweigh(proposal);
    }
  }

  /** The state's weight must be taken under the proposal that the next step will use. */
  void reweigh(Proposal proposal) {
    logWeight = logDensity - proposal.logDensity(position);
  }

  double quantity(int k) {
    return quantities[k][0];
  }

  private void moveTo(Batch batch, int p) {
    position = batch.point(p);
    logDensity = batch.logDensity[p];
    quantities = new double[quantities.length][1];
    for (int k = 0; k < quantities.length; k++) {
      quantities[k][0] = batch.quantities[k][p];
    }
  }
}
