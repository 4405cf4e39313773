package dev.lowvar.sampler.independent;

import dev.lowvar.proposal.Component;
import dev.lowvar.proposal.Proposal;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Want;
import dev.lowvar.target.Workers;
import java.util.function.IntFunction;

/** The quantities at chosen points near the proposal. */
final class Probes {
  /**
   * Points in the frame's coordinates, and some quantities there.
   *
   * @param values {@code [i][p]}: the i-th quantity asked for, at point p
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
  record Scatter(double[][] points, double[][] values) {}

  final Frame frame;

  /** That of the proposal's components. */
  final int freedom;

  /** With Gaussian tails, since a Student-t's outliers would decide any fit. */
  private final Proposal bulk;

  private final Workers workers;
  private final Rng rng;

  Probes(Proposal proposal, Workers workers, Rng rng) {
    this.workers = workers;
    this.rng = rng;
    frame = Frame.near(proposal);
    bulk = Proposals.reshaped(proposal, Component.GAUSSIAN, 1);
    freedom = Proposals.freedom(proposal);
  }

  int dimension() {
    return bulk.dimension();
  }

  /** {@code [i][p]}: quantity {@code wanted[i]} at position p of n. */
  double[][] at(int[] wanted, int n, IntFunction<double[]> position) {
    double[][] values = new double[wanted.length][n];
    Batch batch = workers.target().batch(Batch.PREFERRED_SIZE);
    for (int done = 0; done < n && wanted.length > 0; done += batch.size) {
      batch.size = Math.min(batch.capacity(), n - done);
      for (int p = 0; p < batch.size; p++) {
        batch.setPoint(p, position.apply(done + p));
        batch.seed[p] = rng.nextLong();
      }
      workers.evaluator().evaluate(batch, Want.QUANTITIES);
      for (int i = 0; i < wanted.length; i++) {
        System.arraycopy(batch.quantities[wanted[i]], 0, values[i], done, batch.size);
      }
    }
    return values;
  }

  /** At n random points. */
  Scatter scatter(int[] wanted, int n) {
    double[][] position = new double[dimension()][n];
    bulk.draw(rng.normals(bulk.width(), n), position, n);
    return new Scatter(frame.enter(position, n), at(wanted, n, p -> Batch.column(position, p)));
  }
}
