package dev.lowvar.sampler.nuts;

import dev.lowvar.estimator.ScoreControl;
import dev.lowvar.proposal.Affine;
import dev.lowvar.proposal.Sample;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Workers;
import java.io.Serializable;
import java.util.List;

/**
 * The score control variates of a run, fitted in whitened coordinates on the last warm-up draws.
 *
 * @param paired whether the draws were too few to regress on all scores, so that each quantity gets
 *     one. The scores are then multiplied by the metric's covariance, which keeps their mean at 0
 *     and makes the j-th the exact control for coordinate j of a Gaussian.
 */
record Controls(ScoreControl control, boolean paired) implements Serializable {
  /**
   * Higher degrees leave all the variance in tails that a chain seldom visits, and the errors then
   * come out too small.
   */
  private static final int HIGHEST_DEGREE = 2;

  private static final double LEAST_BUDGET = 5e7;

  /** The fit may cost about as much as the draws did. */
  static Controls fit(List<Draw> draws, double drawWork, Metric metric, Workers workers, Rng rng) {
    int dimension = metric.dimension();
    int quantities = workers.target().quantities().size();
    double budget = Math.max(LEAST_BUDGET, drawWork * draws.size());
    boolean paired =
        ScoreControl.degree(dimension, quantities, draws.size(), draws.size(), budget) == 0;
    Sample sample = new Sample(dimension, quantities, draws.size());
    Batch batch = Draw.batch(workers.target());
    for (int from = 0; from < draws.size(); from += batch.capacity()) {
      List<Draw> part = draws.subList(from, Math.min(draws.size(), from + batch.capacity()));
      Draw.evaluate(part, metric, batch, workers.evaluator(), rng);
      load(part, metric, batch, paired);
      for (int p = 0; p < batch.size; p++) {
        sample.add(batch, p, 0);
      }
    }

    Affine identity = Affine.diagonal(new double[dimension], Tables.ones(dimension));
    return new Controls(ScoreControl.fit(identity, sample, budget, HIGHEST_DEGREE), paired);
  }

  /** Puts the draws' positions and scores into the batch, as the control variates read them. */
  void load(List<Draw> draws, Metric metric, Batch batch) {
    load(draws, metric, batch, paired);
  }

  private static void load(List<Draw> draws, Metric metric, Batch batch, boolean paired) {
    double[] ones = Tables.ones(metric.dimension());
    if (paired) {
      metric.precondition(Draw.gradients(draws), batch.gradient, draws.size());
    } else {
      Tables.toColumns(Draw.positions(draws), ones, batch.position, draws.size());
      Tables.toColumns(Draw.gradients(draws), ones, batch.gradient, draws.size());
    }
  }
}
