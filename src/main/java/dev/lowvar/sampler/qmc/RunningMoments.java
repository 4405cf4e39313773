package dev.lowvar.sampler.qmc;

import dev.lowvar.proposal.Affine;
import dev.lowvar.proposal.Rows;
import dev.lowvar.proposal.Square;
import java.io.Serializable;

/** The mean and covariance recursion of Algorithms 2, 4 and 7, run in whitened coordinates. */
final class RunningMoments implements Serializable {
  private Affine moments;

  /** The paper starts at 1. The fit counts for more, or a few early proposals would undo it. */
  private double iterations;

  RunningMoments(Affine start, int proposals) {
    moments = start;
    iterations = 1 + 50.0 * start.dimension() / proposals;
  }

  /** Takes in an iteration's points, with weights that sum to 1. */
  Affine update(double[][] position, double[] weights) {
    int n = weights.length;
    double gain = 1 / ++iterations;
    double[][] z = moments.whiten(position, n);
    double[] mean = new double[z.length];
    for (int j = 0; j < z.length; j++) {
      mean[j] = gain * Rows.dot(z[j], weights, n);
      for (int p = 0; p < n; p++) {
        z[j][p] -= mean[j];
      }
    }
    double[][] covariance = Square.symmetric(Rows.products(z, z, weights, n), gain, 1 - gain);
    moments = moments.refined(mean, covariance).orElse(moments);
    return moments;
  }
}
