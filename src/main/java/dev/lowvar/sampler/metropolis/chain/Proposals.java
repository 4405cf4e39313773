package dev.lowvar.sampler.metropolis.chain;

import dev.lowvar.target.Batch;
import dev.lowvar.target.Target;

/**
 * One step's proposals and what became of them, for estimators and controllers to read. Tables are
 * laid out like a batch's, a lane for each chain, and are in preconditioned coordinates.
 */
public final class Proposals {
  /** The target at the points. */
  public final Batch batch;

  public final int[] kernel;
  public final double[][] centre;

  /** The standard normal numbers that made the points; unlike the rest, a row for each lane. */
  final double[][] noise;

  public final double[][] points;
  public final double[] acceptance;
  public final boolean[] accepted;

  /** For a Langevin chain, the derivative of log q(x, y) by log step, less a random walk's. */
  final double[] driftScore;

  /** For a Langevin chain, the derivative of the log Hastings ratio by log step. */
  final double[] ratioScore;

  double[][] gradient;

  public Proposals(Target target, int lanes) {
    batch = target.batch(lanes);
    kernel = new int[lanes];
    centre = new double[target.dimension()][lanes];
    noise = new double[lanes][target.dimension()];
    points = new double[target.dimension()][lanes];
    gradient = new double[target.dimension()][lanes];
    acceptance = new double[lanes];
    accepted = new boolean[lanes];
    driftScore = new double[lanes];
    ratioScore = new double[lanes];
  }

  /** Whether the target has a density at lane p's point. */
  public boolean valid(int p) {
    return Double.isFinite(batch.logDensity[p]);
  }
}
