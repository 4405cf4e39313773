package dev.lowvar.sampler.nuts;

import dev.lowvar.target.Batch;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Workers;
import java.io.Serializable;
import java.util.List;

/** The chains after warm-up, when the metric and the step size no longer change. */
final class Sampling implements Serializable {
  /**
   * Where the curvature grows along a ridge, a step at the edge of stability fails the check of its
   * way back, and so walls off the ridge's ends. Some transitions then take a shorter one.
   */
  private static final int CAREFUL_EVERY = 4;

  private static final int SHORTER = 3;

  final Ensemble ensemble;
  final List<Ledger> ledgers;
  final double stepSize;
  final Tally tally = new Tally();
  private final int maxDepth;
  private final boolean stiff;

  /** With {@code stiff}, warm-up divided steps, and no transport took the bend out. */
  Sampling(Ensemble ensemble, List<Ledger> ledgers, double stepSize, int maxDepth, boolean stiff) {
    this.stiff = stiff;
    this.ensemble = ensemble;
    this.ledgers = ledgers;
    this.stepSize = stepSize;
    this.maxDepth = maxDepth;
    ensemble.resetIterations();
  }

  /** How many times a transition of warm-up one of these should cost. */
  double relativeCost() {
    return stiff ? 1 + (SHORTER - 1.0) / CAREFUL_EVERY : 1;
  }

  void advance(Workers workers, long goal) {
    ensemble.run(
        workers,
        ensemble.stepsInSlice(),
        evaluator -> new Group(goal, Draw.batch(workers.target()), evaluator));
    for (int c = 0; c < ensemble.size(); c++) {
      tally.add(ensemble.takeTally(c));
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
      boolean careful = stiff && (chain.iterations + c) % CAREFUL_EVERY == 0;
      chain.launch(careful ? stepSize / SHORTER : stepSize, maxDepth, ensemble.mostHalvings);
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
