package dev.lowvar.sampler.independent;

import dev.lowvar.target.Batch;
import dev.lowvar.target.Want;
import dev.lowvar.target.Workers;

/** Shares one batch of a costly target among the threads, since warm-up has only one at a time. */
final class Shares {
  /** Operations in an evaluation above which a share is worth a hand-over. */
  private static final double COSTLY = 1e6;

  private static final int POINTS = 8;

  private Shares() {}

  /** Fills in the density, and the gradient if it is wanted. */
  static void evaluate(Batch batch, Want want, Workers workers) {
    if (workers.target().work() < COSTLY) {
      workers.evaluator().evaluate(batch, want);
      return;
    }
    workers.forEach(
        (batch.size + POINTS - 1) / POINTS,
        (index, evaluator) -> {
          int from = index * POINTS;
          Batch share = workers.target().batch(Math.min(POINTS, batch.size - from));
          for (int p = 0; p < share.size; p++) {
            share.setPoint(p, batch.point(from + p));
          }
          evaluator.evaluate(share, want);
          System.arraycopy(share.logDensity, 0, batch.logDensity, from, share.size);
          for (int j = 0; j < share.gradient.length; j++) {
            System.arraycopy(share.gradient[j], 0, batch.gradient[j], from, share.size);
          }
        });
  }
}
