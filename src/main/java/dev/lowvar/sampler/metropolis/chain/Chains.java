package dev.lowvar.sampler.metropolis.chain;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.proposal.Rows;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Want;
import java.io.Serializable;
import java.util.List;

/**
 * Independent chains in the lanes of one batch. A step is {@link #propose}, then {@link #move};
 * estimators look on between the two.
 *
 * <p>In preconditioned coordinates y = x + (c^2 / 2) grad log pi + c z, without the gradient for a
 * random walk.
 */
public final class Chains implements Serializable {
  private final List<Rng> rngs;
  private final double[][] position;
  private final double[][] gradient;
  private final double[][] quantities;
  private final double[] logDensity;
  private Tuning tuning;
  private boolean evaluated;
  private boolean recording;

  /** A chain for each generator, from the point of the same index. */
  public Chains(Tuning tuning, List<Rng> rngs, List<double[]> starts, int quantityCount) {
    this.tuning = tuning;
    this.rngs = rngs;
    position = new double[tuning.dimension()][rngs.size()];
    gradient = new double[tuning.dimension()][rngs.size()];
    quantities = new double[quantityCount][rngs.size()];
    logDensity = new double[rngs.size()];
    for (int p = 0; p < size(); p++) {
      setColumn(position, p, tuning.frame().whiten(starts.get(p)));
    }
  }

  public int size() {
    return rngs.size();
  }

  public Tuning tuning() {
    return tuning;
  }

  public Rule rule() {
    return tuning.rule();
  }

  public double[][] position() {
    return position;
  }

  public double logDensity(int p) {
    return logDensity[p];
  }

  /** The quantities at the states, once {@link #beginRecording} has been called. */
  public double[][] quantities() {
    return quantities;
  }

  @SuppressWarnings("ReferenceEquality") // Tunings hand on the frame that they do not change.
  public void retune(Tuning next) {
    if (next.frame() != tuning.frame()) {
      for (int p = 0; p < size(); p++) {
        double[] point = tuning.frame().forward(Batch.column(position, p));
        setColumn(position, p, next.frame().whiten(point));
      }
      evaluated = false;
    }
    evaluated &= next.rule().langevin() == rule().langevin();
    tuning = next;
  }

  /** From now on the quantities are computed too; warm-up has no use for them. */
  public void beginRecording(Evaluator evaluator, Proposals scratch) {
    recording = true;
    evaluateStates(evaluator, scratch);
  }

  /** Draws a proposal for each chain and decides on it. */
  public void propose(Evaluator evaluator, Proposals proposals) {
    if (!evaluated) {
      evaluateStates(evaluator, proposals);
    }
    for (int p = 0; p < size(); p++) {
      proposals.kernel[p] = tuning.weights().length == 1 ? 0 : tuning.choose(rngs.get(p).uniform());
      locate(proposals, p);
      scatter(proposals, p, rngs.get(p));
    }
    evaluate(evaluator, proposals, rule().langevin());
    for (int p = 0; p < size(); p++) {
      proposals.acceptance[p] = proposals.valid(p) ? acceptance(proposals, p) : 0;
      proposals.accepted[p] = rngs.get(p).uniform() < proposals.acceptance[p];
    }
  }

  /** Draws once more from the same densities, for points that the chains will never depend on. */
  public void redraw(Evaluator evaluator, Proposals first, Proposals second, List<Rng> others) {
    for (int p = 0; p < size(); p++) {
      second.kernel[p] = first.kernel[p];
      copyLane(first.centre, second.centre, p);
      scatter(second, p, others.get(p));
    }
    evaluateAside(evaluator, second);
  }

  /** Evaluates points that are no step of the chains. */
  public void evaluateAside(Evaluator evaluator, Proposals points) {
    evaluate(evaluator, points, false);
  }

  public void move(Proposals proposals) {
    for (int p = 0; p < size(); p++) {
      if (proposals.accepted[p]) {
        take(proposals, p);
      }
    }
  }

  private void locate(Proposals proposals, int p) {
    if (!rule().langevin()) {
      copyLane(position, proposals.centre, p);
      return;
    }
    Kernel kernel = tuning.kernel(proposals.kernel[p]);
    double[] slope = kernel.slope(gradient, p);
    double length = 0.5 * kernel.step() * kernel.step();
    double[] drift = kernel.shaped(slope);
    for (int j = 0; j < drift.length; j++) {
      proposals.centre[j][p] = position[j][p] + length * drift[j];
    }
  }

  private void scatter(Proposals proposals, int p, Rng rng) {
    Kernel kernel = tuning.kernel(proposals.kernel[p]);
    rng.normals(proposals.noise[p], position.length);
    double[] jump = kernel.shaped(proposals.noise[p]);
    for (int j = 0; j < jump.length; j++) {
      proposals.points[j][p] = proposals.centre[j][p] + kernel.step() * jump[j];
    }
    proposals.batch.seed[p] = rng.nextLong();
  }

  private double acceptance(Proposals proposals, int p) {
    if (rule() == Rule.ULA || !Double.isFinite(logDensity[p])) {
      return 1;
    }
    double logRatio = proposals.batch.logDensity[p] - logDensity[p];
    if (rule() == Rule.MALA) {
      logRatio += logProposalRatio(proposals, p);
    }
    return Double.isNaN(logRatio) ? 0 : Elementary.exp(Math.min(0, logRatio));
  }

  /** log q(y, x) - log q(x, y). Notes the derivatives of Andrieu and Robert, section 7.2. */
  private double logProposalRatio(Proposals proposals, int p) {
    Kernel kernel = tuning.kernel(proposals.kernel[p]);
    double c = kernel.step();
    double[] here = kernel.slope(gradient, p);
    double[] there = kernel.slope(proposals.gradient, p);
    double[] forward = proposals.noise[p];
    double[] back = new double[forward.length];
    for (int j = 0; j < back.length; j++) {
      back[j] = -forward[j] - 0.5 * c * (here[j] + there[j]);
    }
    double excess = Rows.dot(back, back) - Rows.dot(forward, forward);
    proposals.driftScore[p] = c * Rows.dot(forward, here);
    proposals.ratioScore[p] = excess + c * Rows.dot(back, there) - proposals.driftScore[p];
    return -0.5 * excess;
  }

  private void evaluateStates(Evaluator evaluator, Proposals scratch) {
    for (int p = 0; p < size(); p++) {
      copyLane(position, scratch.points, p);
      scratch.batch.seed[p] = rngs.get(p).nextLong();
    }
    evaluate(evaluator, scratch, rule().langevin());
    for (int p = 0; p < size(); p++) {
      take(scratch, p);
    }
    evaluated = true;
  }

  private void evaluate(Evaluator evaluator, Proposals proposals, boolean withGradient) {
    Batch batch = proposals.batch;
    tuning.frame().forward(proposals.points, batch.position, size());
    if (!withGradient) {
      evaluator.evaluate(batch, recording ? Want.DENSITY_AND_QUANTITIES : Want.DENSITY);
      return;
    }
    evaluator.evaluate(batch, recording ? Want.EVERYTHING : Want.DENSITY_AND_GRADIENT);
    // Any drift leaves the chain valid, whereas refusing such points would cut the target short.
    for (double[] row : batch.gradient) {
      for (int p = 0; p < size(); p++) {
        row[p] = proposals.valid(p) && Double.isFinite(row[p]) ? row[p] : 0;
      }
    }
    proposals.gradient = tuning.frame().whitenGradient(batch.gradient, size());
  }

  private void take(Proposals proposals, int p) {
    logDensity[p] = proposals.batch.logDensity[p];
    copyLane(proposals.points, position, p);
    if (rule().langevin()) {
      copyLane(proposals.gradient, gradient, p);
    }
    if (recording) {
      copyLane(proposals.batch.quantities, quantities, p);
    }
  }

  private static void copyLane(double[][] from, double[][] to, int p) {
    for (int j = 0; j < from.length; j++) {
      to[j][p] = from[j][p];
    }
  }

  private static void setColumn(double[][] rows, int p, double[] column) {
    for (int j = 0; j < rows.length; j++) {
      rows[j][p] = column[j];
    }
  }
}
