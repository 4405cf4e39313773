package dev.lowvar.sampler.metropolis.control;

import java.io.Serializable;

/**
 * What warm-up tunes, and for how long.
 *
 * @param multiChain whether the goal is pursued by the paper's own gradients
 * @param steps of each chain
 */
public record Control(Goal goal, double targetAcceptance, boolean multiChain, int steps)
    implements Serializable {
  /** The values of {@code sampler.control}. */
  public enum Goal {
    MOMENTS,
    ACCEPTANCE,
    EFFICIENCY,
    NONE
  }

  /** Whether warm-up ends by steering the acceptance rate to its target. */
  public boolean coerces() {
    return goal == Goal.MOMENTS || goal == Goal.ACCEPTANCE;
  }
}
