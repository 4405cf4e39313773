package dev.lowvar.sampler.independent;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.numeric.Kernels;
import dev.lowvar.proposal.Affine;
import dev.lowvar.proposal.Component;
import dev.lowvar.proposal.Proposal;
import dev.lowvar.proposal.Rows;
import dev.lowvar.proposal.Search;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Batch;
import java.util.Arrays;

/** Drawing from proposals, weighing the draws, and making one proposal from another. */
final class Proposals {
  private Proposals() {}

  /** Fills the batch with proposals, and returns their log densities. */
  static double[] draw(Proposal proposal, Batch batch, Rng rng) {
    proposal.draw(rng.normals(proposal.width(), batch.size), batch.position, batch.size);
    for (int p = 0; p < batch.size; p++) {
      batch.seed[p] = rng.nextLong();
    }
    return proposal.logDensity(batch.position, batch.size);
  }

  /** log pi / q at the evaluated points of a batch; negative infinity at a rejected one. */
  static double[] logWeights(Batch batch, double[] logProposal) {
    double[] logWeights = new double[batch.size];
    for (int p = 0; p < batch.size; p++) {
      double logWeight = batch.logDensity[p] - logProposal[p];
      logWeights[p] = Double.isFinite(logWeight) ? logWeight : Double.NEGATIVE_INFINITY;
    }
    return logWeights;
  }

  /** The log of the sum of the exponentials. */
  static double logSum(double[] logs) {
    double top = Double.NEGATIVE_INFINITY;
    for (double log : logs) {
      top = Math.max(top, log);
    }
    if (!Double.isFinite(top)) {
      return top;
    }
    double[] shares = new double[logs.length];
    for (int p = 0; p < logs.length; p++) {
      shares[p] = logs[p] - top;
    }
    Kernels.best().exp(shares, shares, shares.length);
    double sum = 0;
    for (double share : shares) {
      sum += share;
    }
    return top + Elementary.log(sum);
  }

  /** With other tails, and every component's scale multiplied. */
  static Proposal reshaped(Proposal proposal, int freedom, double scale) {
    return new Proposal(
        proposal.components().stream()
            .map(
                c ->
                    new Component(
                        c.weight(), scale == 1 ? c.shape() : c.shape().scaled(scale), freedom))
            .toList());
  }

  /** The degrees of freedom, which all components here share. */
  static int freedom(Proposal proposal) {
    return proposal.components().get(0).freedom();
  }

  /** The heaviest modes, able to learn correlations where the dimension allows it. */
  static Proposal heaviest(Proposal modes, int count) {
    return new Proposal(modes.components().stream().limit(count).map(Proposals::dense).toList());
  }

  /** The one Gaussian that has the mean and covariance of all the modes together. */
  static Proposal spanning(Proposal modes) {
    Affine main = modes.mainShape();
    int d = modes.dimension();
    double[] mean = new double[d];
    modes.components().forEach(c -> Rows.addScaled(mean, c.weight(), c.shape().location(), d));
    double[][] covariance = new double[d][d];
    for (Component mode : modes.components()) {
      double[] offset = mode.shape().location();
      Arrays.setAll(offset, j -> offset[j] - mean[j]);
      double[][] own = mode.shape().covariance();
      for (int j = 0; j < d; j++) {
        Rows.addScaled(own[j], offset[j], offset, d);
        Rows.addScaled(covariance[j], mode.weight(), own[j], d);
      }
    }
    return Proposal.of(Affine.ofCovariance(mean, covariance).orElse(main), Component.GAUSSIAN);
  }

  private static Component dense(Component mode) {
    Affine shape = mode.shape();
    return shape.isDense() || shape.dimension() > Search.LARGEST_DENSE
        ? mode
        : new Component(
            mode.weight(), Affine.dense(shape.location(), shape.factor()), mode.freedom());
  }
}
