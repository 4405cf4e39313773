package dev.lowvar.sampler.metropolis.control;

import dev.lowvar.proposal.Affine;
import dev.lowvar.sampler.metropolis.chain.Path;
import dev.lowvar.sampler.metropolis.chain.Tuning;
import java.util.List;

/**
 * Learns the target's mean and covariance (Example 4) and makes them the preconditioner. That
 * happens at the stage's end, so it costs one factorisation; meanwhile the step is coerced.
 */
final class MomentMatching implements Controller {
  private final Controller step;
  private final Moments moments;

  MomentMatching(Controller step, Moments moments) {
    this.step = step;
    this.moments = moments;
  }

  @Override
  public Tuning update(List<Path> paths) {
    moments.add(paths);
    return step.update(paths);
  }

  @Override
  public Tuning result() {
    Affine fit = moments.fit();
    return step.result().refined(fit).scaled(1 / Moments.spread(fit));
  }
}
