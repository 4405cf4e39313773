package dev.lowvar.sampler.nuts;

import dev.lowvar.target.Batch;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Want;

/**
 * Runs a group of chains side by side, one leapfrog step of each to a batch. A chain that ends a
 * transition begins its next in the same lane, so none waits for another's tree.
 */
final class Lanes {
  /** Steers the chains of a group and takes their draws. */
  interface Driver {
    /** Launches chain c's next transition, or returns false if it has gone far enough. */
    boolean launch(int c, Chain chain);

    /** Chain c has ended a transition. */
    void drawn(int c, Chain chain);

    /** Chain c has stopped for now, perhaps within a transition. */
    default void pause(int c) {}
  }

  private final Chain[] chains;
  private final int first;
  private final Batch batch;
  private final Metric metric;

  /** The group of as many chains from {@code first} on as the batch holds. */
  Lanes(Chain[] chains, int first, Batch batch, Metric metric) {
    this.chains = chains;
    this.first = first;
    this.batch = batch;
    this.metric = metric;
  }

  /** Gives each chain at most {@code steps} gradients. */
  void run(Evaluator evaluator, long steps, Driver driver) {
    double[][] scratch = metric.scratch(batch.capacity());
    int[] owners = new int[batch.capacity()];
    double[][] positions = new double[owners.length][];
    double[][] gradients = new double[owners.length][];
    for (long step = 0; step < steps; step++) {
      int size = 0;
      for (int c = first; c < first + owners.length; c++) {
        if (chains[c].moving() || driver.launch(c, chains[c])) {
          Phase point = chains[c].ask();
          positions[size] = point.position;
          gradients[size] = point.gradient;
          owners[size++] = c;
        }
      }
      if (size == 0) {
        break;
      }
      batch.size = size;
      metric.colourPositions(positions, batch.position, size, scratch);
      evaluator.evaluate(batch, Want.DENSITY_AND_GRADIENT);
      metric.whitenGradients(batch.gradient, gradients, size, scratch);
      for (int lane = 0; lane < size; lane++) {
        Chain chain = chains[owners[lane]];
        chain.answer(batch.logDensity[lane]);
        if (!chain.moving()) {
          driver.drawn(owners[lane], chain);
        }
      }
    }
    for (int c = first; c < first + owners.length; c++) {
      driver.pause(c);
    }
  }
}
