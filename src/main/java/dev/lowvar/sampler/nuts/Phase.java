package dev.lowvar.sampler.nuts;

import java.io.Serializable;

/** A point of a trajectory in whitened coordinates, where the mass matrix is the identity. */
final class Phase implements Serializable {
  final double[] position;
  final double[] gradient;
  final double[] momentum;
  double logDensity;

  Phase(int dimension) {
    position = new double[dimension];
    gradient = new double[dimension];
    momentum = new double[dimension];
  }

  /** Copies all but the momentum. */
  void moveTo(Phase other) {
    System.arraycopy(other.position, 0, position, 0, position.length);
    System.arraycopy(other.gradient, 0, gradient, 0, gradient.length);
    logDensity = other.logDensity;
  }

  /** The part of a leapfrog step before the gradient. The new position goes into a lane. */
  void beginStep(double step, double[][] positions, int lane) {
    double[] z = position;
    double[] p = momentum;
    double[] g = gradient;
    double half = step / 2;
    for (int j = 0; j < z.length; j++) {
      p[j] = Math.fma(half, g[j], p[j]);
      z[j] = Math.fma(step, p[j], z[j]);
    }
    for (int j = 0; j < z.length; j++) {
      positions[j][lane] = z[j];
    }
  }

  /** The rest of the step, from the gradient in a lane. Returns the kinetic energy. */
  double endStep(double step, double[][] gradients, int lane) {
    double[] p = momentum;
    double[] g = gradient;
    double half = step / 2;
    double squares = 0;
    for (int j = 0; j < p.length; j++) {
      double slope = gradients[j][lane];
      double kicked = Math.fma(half, slope, p[j]);
      g[j] = slope;
      p[j] = kicked;
      squares += kicked * kicked;
    }
    return squares / 2;
  }
}
