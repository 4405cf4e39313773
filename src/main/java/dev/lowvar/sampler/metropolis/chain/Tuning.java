package dev.lowvar.sampler.metropolis.chain;

import dev.lowvar.proposal.Affine;
import dev.lowvar.proposal.Square;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The transition that all chains share: a mixture of Metropolis-Hastings kernels, each with its own
 * acceptance step.
 *
 * @param frame the preconditioner; chains live in its standard coordinates
 * @param weights the probability of each kernel
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
public record Tuning(Rule rule, Affine frame, List<Kernel> kernels, double[] weights)
    implements Serializable {
  public int dimension() {
    return frame.dimension();
  }

  public Kernel kernel(int index) {
    return kernels.get(index);
  }

  /** With every step multiplied by the factor. */
  public Tuning scaled(double factor) {
    return withKernels(kernels.stream().map(kernel -> kernel.scaled(factor)).toList());
  }

  /** With the frame refined by a map in its own coordinates. */
  public Tuning refined(Affine inner) {
    double[] location = frame.forward(inner.location());
    if (frame.isDense() || inner.isDense()) {
      double[][] factor = Square.times(frame.factor(), inner.factor());
      return new Tuning(rule, Affine.dense(location, factor), kernels, weights);
    }
    double[] scales = frame.sd();
    double[] ratios = inner.sd();
    Arrays.setAll(scales, j -> scales[j] * ratios[j]);
    return new Tuning(rule, Affine.diagonal(location, scales), kernels, weights);
  }

  public Tuning withRule(Rule other) {
    return new Tuning(other, frame, kernels, weights);
  }

  public Tuning withKernels(List<Kernel> others) {
    return new Tuning(rule, frame, others, weights);
  }

  public Tuning withWeights(double[] others) {
    return new Tuning(rule, frame, kernels, others);
  }

  /** The kernel that a uniform number picks. */
  int choose(double uniform) {
    int index = 0;
    for (double rest = uniform; index < weights.length - 1 && rest >= weights[index]; index++) {
      rest -= weights[index];
    }
    return index;
  }
}
