package dev.lowvar.sampler;

import dev.lowvar.stream.Rng;
import java.io.Serializable;
import java.util.List;

/**
 * What a request asks of any sampler.
 *
 * @param replicates independent chains, at least 2
 * @param drawsPerReplicate equal-weight draws to keep of each
 * @param estimators those to compute; {@code plain} is computed in any case
 * @param warmUpBudget the evaluations that a warm-up of default length should stay within
 */
public record Setup(
    long seed, int replicates, int drawsPerReplicate, List<String> estimators, long warmUpBudget)
    implements Serializable {

  /** A generator that is independent of those for any other purpose or index. */
  public Rng rng(String purpose, int index) {
    return new Rng(seed).fork(purpose.hashCode()).fork(index);
  }

  public boolean wants(String estimator) {
    return estimators.contains(estimator);
  }
}
