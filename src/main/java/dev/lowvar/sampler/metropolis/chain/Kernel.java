package dev.lowvar.sampler.metropolis.chain;

import dev.lowvar.proposal.Affine;
import dev.lowvar.proposal.Rows;
import dev.lowvar.target.Batch;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A Gaussian proposal in preconditioned coordinates, with covariance step^2 M M'.
 *
 * @param shape M, located at 0; null for the identity
 */
public record Kernel(double step, @Nullable Affine shape) implements Serializable {
  public boolean isotropic() {
    return shape == null;
  }

  /** The vector in units in which this kernel is a standard Gaussian. It may reuse the array. */
  public double[] solve(double[] vector) {
    double[] solved = shape == null ? vector : shape.whiten(vector);
    for (int j = 0; j < solved.length; j++) {
      solved[j] /= step;
    }
    return solved;
  }

  /** Minus the log density at the centre. */
  public double logNormaliser(int dimension) {
    return (shape == null ? 0 : shape.logDeterminant())
        + dimension * StrictMath.log(step * Math.sqrt(2 * Math.PI));
  }

  /** M v. It may give back the array. */
  double[] shaped(double[] vector) {
    return shape == null ? vector : shape.forward(vector);
  }

  /**
   * M'g for lane p's gradient, truncated where the drift would far outrun the noise (Roberts and
   * Tweedie 1996). There an adjusted chain would stick, and an unadjusted one blow up.
   */
  double[] slope(double[][] gradients, int p) {
    double[] slope =
        Batch.column(shape == null ? gradients : shape.whitenGradient(gradients, p + 1), p);
    double steepest = 2 * (Math.sqrt(slope.length) + 4) / step;
    double length = Math.sqrt(Rows.dot(slope, slope, slope.length));
    for (int j = 0; length > steepest && j < slope.length; j++) {
      slope[j] *= steepest / length;
    }
    return slope;
  }

  public Kernel scaled(double factor) {
    return new Kernel(step * factor, shape);
  }
}
