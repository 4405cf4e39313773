package dev.lowvar.sampler.nuts;

import dev.lowvar.target.Batch;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Workers;
import java.io.Serializable;
import java.util.List;

/** The chains after warm-up, when the metric and the step size no longer change. */
final class Sampling implements Serializable {
  final Ensemble ensemble;
  final List<Ledger> ledgers;
  final double stepSize;
  final Tally tally = new Tally();
  private final int maxDepth;

  Sampling(Ensemble ensemble, List<Ledger> ledgers, double stepSize, int maxDepth) {
    this.ensemble = ensemble;
    this.ledgers = ledgers;
    this.stepSize = stepSize;
    this.maxDepth = maxDepth;
    ensemble.resetIterations();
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
      chain.launch(stepSize, maxDepth, ensemble.mostHalvings);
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
