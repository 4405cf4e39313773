package dev.lowvar.sampler.independent;

import java.io.Serializable;

/** Adam (Kingma and Ba 2015), for gradients in coordinates where the posterior has unit scale. */
final class Adam implements Serializable {
  /** Short memories, since an adaptation takes tens of steps rather than thousands. */
  private static final double MOMENTUM = 0.5;

  private static final double SQUARE_MOMENTUM = 0.95;

  /**
   * Far above the usual 1e-8, so that steps vanish with the gradient. A proposal that equals the
   * target then stays there.
   */
  private static final double DAMPING = 0.2;

  private final double[] mean;
  private final double[] square;
  private double meanWeight;
  private double squareWeight;

  Adam(int size) {
    mean = new double[size];
    square = new double[size];
  }

  /** The ascent step, whose entries are at most about {@code rate} in size. */
  double[] step(double[] gradient, double rate) {
    meanWeight += (1 - MOMENTUM) * (1 - meanWeight);
    squareWeight += (1 - SQUARE_MOMENTUM) * (1 - squareWeight);
    double[] step = new double[gradient.length];
    for (int i = 0; i < step.length; i++) {
      mean[i] += (1 - MOMENTUM) * (gradient[i] - mean[i]);
      square[i] += (1 - SQUARE_MOMENTUM) * (gradient[i] * gradient[i] - square[i]);
      step[i] = rate * mean[i] / meanWeight / (Math.sqrt(square[i] / squareWeight) + DAMPING);
    }
    return step;
  }
}
