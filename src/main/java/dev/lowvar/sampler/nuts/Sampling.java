package dev.lowvar.sampler.nuts;

import dev.lowvar.target.Batch;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Workers;
import java.io.Serializable;
import java.util.List;

/**
 * The chains after warm-up. Divergences too rare for warm-up to have met may still shorten the
 * step, a few times at most; every transition leaves the posterior invariant all the same.
 */
final class Sampling implements Serializable {
  private static final int MOST_SHORTENINGS = 3;
  private static final double SHORTENING = 0.65;

  /** Divergences per root of the transitions: a share of what {@link Findings} lets pass. */
  private static final double TOLERATED = 0.03;

  private static final int FEWEST_DIVERGENCES = 3;

  final Ensemble ensemble;
  final List<Ledger> ledgers;
  final Tally tally = new Tally();

  private final Tuning tuning;
  private double stepSize;
  private Tally atThisStep = new Tally();
  private int shortenings;

  Sampling(Ensemble ensemble, List<Ledger> ledgers, Tuning tuning, double stepSize) {
    this.ensemble = ensemble;
    this.ledgers = ledgers;
    this.tuning = tuning;
    this.stepSize = stepSize;
    ensemble.resetIterations();
  }

  double stepSize() {
    return stepSize;
  }

  void advance(Workers workers, long goal) {
    // On a cheap model one slice could be the whole run, with no chance to shorten the step.
    double stepsSoFar = tally.steps() / (double) ensemble.size();
    long steps = Math.min(ensemble.stepsInSlice(), 256 + (long) (stepsSoFar / 4));
    ensemble.run(
        workers, steps, evaluator -> new Group(goal, Draw.batch(workers.target()), evaluator));
    for (int c = 0; c < ensemble.size(); c++) {
      Tally own = ensemble.takeTally(c);
      tally.add(own);
      atThisStep.add(own);
    }
    if (tuning.cautious()
        && shortenings < MOST_SHORTENINGS
        && atThisStep.count(Ending.DIVERGENCE) >= FEWEST_DIVERGENCES
        && atThisStep.share(Ending.DIVERGENCE) * Math.sqrt((double) tally.transitions())
            > TOLERATED) {
      stepSize *= SHORTENING;
      shortenings++;
      atThisStep = new Tally();
    }
  }

  private final class Group implements Lanes.Driver {
    private final long goal;
    private final Batch batch;
    private final Evaluator evaluator;

    Group(long goal, Batch batch, Evaluator evaluator) {
      this.goal = goal;
      this.batch = batch;
      this.evaluator = evaluator;
    }

    @Override
    public boolean launch(int c, Chain chain) {
      if (chain.iterations >= goal) {
        return false;
      }
      chain.launch(stepSize, tuning.maxDepth());
      return true;
    }

    @Override
    public void drawn(int c, Chain chain) {
      ledgers.get(c).add(Draw.of(chain), ensemble.metric(), batch, evaluator);
    }

    @Override
    public void pause(int c) {
      ledgers.get(c).flush(ensemble.metric(), batch, evaluator);
    }
  }
}
