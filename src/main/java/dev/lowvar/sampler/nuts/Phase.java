package dev.lowvar.sampler.nuts;

import java.io.Serializable;

/** A point of a trajectory in whitened coordinates, where the mass matrix is the identity. */
final class Phase implements Serializable {
  final double[] position;
  final double[] gradient;
  final double[] momentum;
  double logDensity;
  double energy;

  Phase(int dimension) {
    position = new double[dimension];
    gradient = new double[dimension];
    momentum = new double[dimension];
  }

  /** Copies all but the momentum and energy. */
  void moveTo(Phase other) {
    System.arraycopy(other.position, 0, position, 0, position.length);
    System.arraycopy(other.gradient, 0, gradient, 0, gradient.length);
    logDensity = other.logDensity;
  }

  double kineticEnergy() {
    return Tables.dot(momentum, momentum) / 2;
  }

  /** The part of a leapfrog step before the gradient. The new position also goes into a lane. */
  void beginStep(Phase from, double step, double[][] positions, int lane) {
    double[] z = position;
    double[] p = momentum;
    double[] oldZ = from.position;
    double[] oldP = from.momentum;
    double[] g = from.gradient;
    double half = step / 2;
    for (int j = 0; j < z.length; j++) {
      double kicked = Math.fma(half, g[j], oldP[j]);
      double moved = Math.fma(step, kicked, oldZ[j]);
      p[j] = kicked;
      z[j] = moved;
      positions[j][lane] = moved;
    }
    logDensity = from.logDensity;
  }

  /** The rest of the step, from the gradient in a lane. */
  void endStep(double newLogDensity, double step, double[][] gradients, int lane) {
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
    logDensity = newLogDensity;
    energy = squares / 2 - logDensity;
  }
}
