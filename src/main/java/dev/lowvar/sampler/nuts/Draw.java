package dev.lowvar.sampler.nuts;

import dev.lowvar.stream.Rng;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Target;
import dev.lowvar.target.Want;
import java.io.Serializable;
import java.util.List;

/** A copy of a chain's state after a transition, in whitened coordinates. */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
record Draw(double[] position, double[] gradient, double logDensity) implements Serializable {
  /** Bounds a batch of draws in a large model. */
  private static final int MOST_NUMBERS = 1 << 16;

  static Draw of(Chain chain) {
    Phase state = chain.state;
    return new Draw(state.position.clone(), state.gradient.clone(), state.logDensity);
  }

  static double[][] positions(List<Draw> draws) {
    return draws.stream().map(Draw::position).toArray(double[][]::new);
  }

  static double[][] gradients(List<Draw> draws) {
    return draws.stream().map(Draw::gradient).toArray(double[][]::new);
  }

  static Batch batch(Target target) {
    int fitting = MOST_NUMBERS / (target.dimension() + target.quantities().size());
    return target.batch(
        Math.max(8, Math.min(Batch.PREFERRED_SIZE, Integer.highestOneBit(fitting))));
  }

  /** Fills the batch's quantities. Only draws need them, so leapfrog steps do not pay for them. */
  static void evaluate(List<Draw> draws, Metric metric, Batch batch, Evaluator evaluator, Rng rng) {
    batch.size = draws.size();
    for (int p = 0; p < batch.size; p++) {

      batch.seed[p] = rng.nextLong();
    }
    metric.colourPositions(
        positions(draws), batch.position, batch.size, metric.scratch(batch.size));
    evaluator.evaluate(batch, Want.QUANTITIES);
  }
}
