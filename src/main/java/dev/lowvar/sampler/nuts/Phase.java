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

  /** The part of a leapfrog step before the gradient. */
  void beginStep(Phase from, double step) {
    addScaled(from.momentum, step / 2, from.gradient, momentum);
    addScaled(from.position, step, momentum, position);
    logDensity = from.logDensity;
  }

  /** The rest of the step, once the gradient is in place. */
  void endStep(double newLogDensity, double step) {
    addScaled(momentum, step / 2, gradient, momentum);
    logDensity = newLogDensity;
    energy = kineticEnergy() - logDensity;
  }

  private static void addScaled(double[] base, double factor, double[] change, double[] out) {
    for (int j = 0; j < out.length; j++) {
      out[j] = base[j] + factor * change[j];
    }
  }
}
