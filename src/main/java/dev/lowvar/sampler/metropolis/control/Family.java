package dev.lowvar.sampler.metropolis.control;

import static java.util.Objects.requireNonNull;

import dev.lowvar.proposal.Affine;
import dev.lowvar.sampler.metropolis.chain.Kernel;
import dev.lowvar.sampler.metropolis.chain.Path;
import dev.lowvar.sampler.metropolis.chain.Tuning;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** The tunings among which the most efficient is sought, indexed by a parameter theta. */
sealed interface Family extends Serializable {
  /** A whole covariance has too many entries to learn from this gradient in more dimensions. */
  int LARGEST_SHAPE = 10;

  static Family around(Tuning tuning) {
    if (tuning.kernels().size() > 1) {
      return new Weights(tuning);
    }
    boolean shape =
        !tuning.rule().langevin()
            && tuning.kernel(0).isotropic()
            && tuning.dimension() <= LARGEST_SHAPE;
    return shape ? new Shape(tuning) : new Step(tuning);
  }

  double[] start();

  /** Half the width of the first box of the projection. */
  default double radius() {
    return 8;
  }

  /** Moves theta back among the values that are allowed. */
  default void project(double[] theta) {}

  Tuning at(double[] theta);

  /** The tuning to sample with. */
  default Tuning settle(double[] theta) {
    return at(theta);
  }

  /** The derivative of a step's log probability under {@code current}, as a direction for theta. */
  double[] score(Path.Step step, Tuning current);

  /** Theta is the log of a factor on the step. */
  record Step(Tuning initial) implements Family {
    @Override
    public double[] start() {
      return new double[1];
    }

    @Override
    public Tuning at(double[] theta) {
      return initial.scaled(StrictMath.exp(theta[0]));
    }

    @Override
    public double[] score(Path.Step step, Tuning current) {
      double outcome = step.accepted() ? 1 : -step.acceptance() / (1 - step.acceptance());
      return new double[] {step.proposalScore() + outcome * step.acceptanceScore()};
    }
  }

  /**
   * Theta is a random walk's Cholesky factor M by rows, with the diagonal in logs (section 7.3).
   */
  record Shape(Tuning initial) implements Family {
    /** Keeps the proposal from collapsing onto a line, where the paper's criterion takes it. */
    private static final double THINNEST = 0.01;

    @Override
    public double[] start() {
      return new double[initial.dimension() * (initial.dimension() + 1) / 2];
    }

    @Override
    public Tuning at(double[] theta) {
      return initial.withKernels(List.of(new Kernel(initial.kernel(0).step(), factor(theta))));
    }

    @Override
    public Tuning settle(double[] theta) {
      return initial.refined(factor(theta));
    }

    /** The score for E in M (I + E) is the lower triangle of z z' - I; it is carried over to M. */
    @Override
    public double[] score(Path.Step step, Tuning current) {
      Affine factor = requireNonNull(current.kernel(0).shape());
      double[] z = step.noise();
      double[] score = start();
      for (int k = 0; k < z.length; k++) {
        double[] column = new double[z.length];
        for (int j = k; j < z.length; j++) {
          column[j] = z[j] * z[k] - (j == k ? 1 : 0);
        }
        double[] moved = factor.forward(column);
        for (int j = k; j < z.length; j++) {
          score[j * (j + 1) / 2 + k] = j == k ? column[j] : moved[j];
        }
      }
      return score;
    }

    private Affine factor(double[] theta) {
      int d = initial.dimension();
      double[][] lower = new double[d][d];
      double widest = 0;
      for (int j = 0; j < d; j++) {
        System.arraycopy(theta, j * (j + 1) / 2, lower[j], 0, j + 1);
        lower[j][j] = StrictMath.exp(lower[j][j]);
        widest = Math.max(widest, lower[j][j]);
      }
      for (int j = 0; j < d; j++) {
        lower[j][j] = Math.max(lower[j][j], THINNEST * widest);
      }
      return Affine.dense(new double[d], lower);
    }
  }

  /**
   * Theta is the log weights of a mixture (section 6). The paper's squares are not used, since 0 is
   * a fixed point of theirs and they single out the first kernel.
   */
  record Weights(Tuning initial) implements Family {
    private static final double FLOOR = 0.02;

    @Override
    public double[] start() {
      return Arrays.stream(initial.weights()).map(StrictMath::log).toArray();
    }

    /** The floor bounds theta instead. */
    @Override
    public double radius() {
      return Double.POSITIVE_INFINITY;
    }

    @Override
    public void project(double[] theta) {
      double[] weights = at(theta).weights();
      Arrays.setAll(theta, m -> StrictMath.log(Math.max(FLOOR, weights[m])));
    }

    @Override
    public Tuning at(double[] theta) {
      double[] weights = Arrays.stream(theta).map(StrictMath::exp).toArray();
      double total = Arrays.stream(weights).reduce(0, Double::sum);
      return initial.withWeights(Arrays.stream(weights).map(w -> w / total).toArray());
    }

    /** Times the number of kernels, as each weight's share of the gradient falls with it. */
    @Override
    public double[] score(Path.Step step, Tuning current) {
      double[] weights = current.weights();
      double[] score = new double[weights.length];
      Arrays.setAll(score, m -> weights.length * ((m == step.kernel() ? 1 : 0) - weights[m]));
      return score;
    }
  }
}
