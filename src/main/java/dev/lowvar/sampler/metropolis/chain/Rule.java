package dev.lowvar.sampler.metropolis.chain;

import java.util.Locale;

/** How a chain proposes and accepts. */
public enum Rule {
  /** Random-walk Metropolis. */
  RWM,
  /** The Metropolis-adjusted Langevin algorithm. */
  MALA,
  /** The unadjusted Langevin algorithm, which accepts every point that has a density. */
  ULA;

  public boolean langevin() {
    return this != RWM;
  }

  /** The value of {@code sampler.method}. */
  public String method() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Best on a Gaussian (Roberts, Gelman and Gilks 1997; Roberts and Rosenthal 1998). */
  public double optimalStep(int dimension) {
    return langevin() ? 1.65 * StrictMath.pow(dimension, -1.0 / 6) : 2.38 / Math.sqrt(dimension);
  }

  /**
   * The acceptance rate to aim for. The random walk's falls from 0.44 to 0.234 as the dimension
   * grows. An unadjusted chain takes the step at which an adjusted one would seldom refuse.
   */
  public double targetAcceptance(int dimension) {
    return switch (this) {
      case RWM -> 0.234 + 0.206 / dimension;
      case MALA -> 0.574;
      case ULA -> 0.75;
    };
  }
}
