package dev.lowvar.sampler.independent;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.proposal.Affine;
import dev.lowvar.proposal.Component;
import dev.lowvar.proposal.Proposal;
import dev.lowvar.proposal.Rows;
import dev.lowvar.proposal.Square;
import dev.lowvar.target.Batch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Algorithms 3 (DSVI) and 4 (sticking the landing): Adam on KL(q || pi), for one component.
 *
 * <p>Departures from the paper. Steps are taken in the proposal's own whitened coordinates, so one
 * rate suits every target. Sticking the landing applies to the mean too (Roeder, Wu and Duvenaud
 * 2017). Warm-up ends on the average of its second half (Polyak and Juditsky 1992).
 */
final class KlDescent implements Adaptation {
  private static final double RATE = 0.1;

  /** With more rejected points than this the support has an edge, which gradients cannot see. */
  private static final double MOST_REJECTED = 0.01;

  private final boolean sticksLanding;
  private final int batchSize;
  private final int d;
  private final boolean dense;
  private final Adam adam;

  /** The updates of warm-up. */
  private final long planned;

  /** The batch's gradient so far: for each coordinate, its row of L and then its mean. */
  private final double[][] gradient;

  private long updates;
  private long seen;
  private long rejected;
  private @Nullable Affine average;

  KlDescent(boolean sticksLanding, int batchSize, int d, boolean dense, long planned) {
    this.sticksLanding = sticksLanding;
    this.batchSize = batchSize;
    this.d = d;
    this.dense = dense;
    this.planned = planned;
    gradient = new double[d][(dense ? d : 1) + 1];
    adam = new Adam(d * gradient[0].length);
  }

  @Override
  public boolean needsGradient() {
    return true;
  }

  @Override
  public long pointsToUpdate() {
    return batchSize - seen % batchSize;
  }

  boolean blind() {
    return rejected > MOST_REJECTED * seen;
  }

  @Override
  public Adaptation continued() {
    KlDescent own = new KlDescent(sticksLanding, batchSize, d, dense, planned);
    own.updates = planned;
    return own;
  }

  @Override
  public Proposal observe(Proposal proposal, Batch batch, double[] logWeights) {
    Component component = proposal.components().get(0);
    accumulate(component, batch, logWeights);
    seen += batch.size;
    if (seen % batchSize != 0) {
      return proposal;
    }
    Affine next = blind() ? component.shape() : step(component.shape());
    Arrays.stream(gradient).forEach(row -> Arrays.fill(row, 0));
    updates++;
    if (updates > planned / 2 && updates <= planned) {
      average =
          average == null ? next : between(average, next, 1.0 / (double) (updates - planned / 2));
      next = updates == planned ? average : next;
    }
    return Proposal.of(next, component.freedom());
  }

  private void accumulate(Component component, Batch batch, double[] logWeights) {
    int n = batch.size;
    double[][] z = component.shape().whiten(batch.position, n);
    double[][] pull = component.shape().whitenGradient(batch.gradient, n);
    double[] radii = Rows.squaredLengths(z, n);
    double[] steepness = Rows.squaredLengths(pull, n);
    double[] shares = new double[n];
    double total = 0;
    int freedom = component.freedom();
    for (int p = 0; p < n; p++) {
      boolean valid = Double.isFinite(logWeights[p] + steepness[p]);
      rejected += valid ? 0 : 1;
      // One point far up a wall, as in the tail of a log scale, must not decide the step.
      shares[p] = valid ? Math.min(1, 10 * Math.sqrt(d / steepness[p])) / batchSize : 0;
      total += shares[p];
      // -grad log q is this multiple of z.
      double own = freedom == Component.GAUSSIAN ? 1 : (freedom + d) / (freedom + radii[p]);
      for (int j = 0; j < d; j++) {
        pull[j][p] = valid ? shares[p] * (pull[j][p] + (sticksLanding ? own * z[j][p] : 0)) : 0;
      }
    }
    double[] ones = new double[n];
    Arrays.fill(ones, 1);
    if (dense) {
      Rows.addProducts(pull, z, ones, n, gradient, true);
    }
    for (int j = 0; j < d; j++) {
      double[] row = gradient[j];
      // Under DSVI the entropy adds diag(1 / L_jj), which is the identity in these coordinates.
      row[dense ? j : 0] += (sticksLanding ? 0 : total) + (dense ? 0 : Rows.dot(pull[j], z[j], n));
      row[row.length - 1] += Rows.dot(pull[j], ones, n);
      Arrays.fill(row, dense ? j + 1 : 1, row.length - 1, 0);
    }
  }

  private Affine step(Affine shape) {
    double[] step =
        adam.step(Arrays.stream(gradient).flatMapToDouble(Arrays::stream).toArray(), rate());
    // Thousands of small entries can add up to a map that is nearly singular.
    double trust = dense ? Math.min(1, 1 / Math.sqrt(Rows.dot(step, step, step.length))) : 1;
    int width = gradient[0].length;
    double[] shift = new double[d];
    Arrays.setAll(shift, j -> trust * step[(j + 1) * width - 1]);
    if (!dense) {
      double[] sd = shape.sd();
      Arrays.setAll(sd, j -> sd[j] * Elementary.exp(step[j * width]));
      return Affine.diagonal(shape.forward(shift), sd);
    }
    double[][] change = new double[d][d];
    for (int j = 0; j < d; j++) {
      for (int i = 0; i < j; i++) {
        change[j][i] = trust * step[j * width + i];
      }
      change[j][j] = Elementary.exp(trust * step[j * width + j]);
    }
    return Affine.dense(shape.forward(shift), Square.times(shape.factor(), change));
  }

  /** A batch's gradient is noisier the fewer points it has for each coordinate. */
  private double rate() {
    double rate = RATE * Math.min(1, Math.sqrt(batchSize / Math.max(64.0, dense ? 4 * d : 0)));
    // It falls while the average is taken, as noise in L would shrink the mean of L. After warm-up
    // a batch counts about as much as it would have in that average.
    double averaged = (double) Math.max(0, updates - planned / 2);
    return Math.min(rate, (updates < planned ? 1 : 0.3) / (averaged + 1));
  }

  private static Affine between(Affine from, Affine to, double share) {
    double[] location = blend(from.location(), to.location(), share);
    if (!from.isDense()) {
      return Affine.diagonal(location, blend(from.sd(), to.sd(), share));
    }
    double[][] factor = from.factor();
    double[][] other = to.factor();
    Arrays.setAll(factor, j -> blend(factor[j], other[j], share));
    return Affine.dense(location, factor);
  }

  private static double[] blend(double[] from, double[] to, double share) {
    Arrays.setAll(from, j -> from[j] + share * (to[j] - from[j]));
    return from;
  }
}
