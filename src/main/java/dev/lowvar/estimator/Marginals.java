package dev.lowvar.estimator;

import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * What all a run's points say of the quantities' distributions, beyond what its kept draws show.
 *
 * @param steady the quantities whose variance the replicates agree on so closely that it must exist
 * @param quantiles by quantity, then by probability
 */
public record Marginals(Set<Integer> steady, List<List<Optional<Histograms.Quantile>>> quantiles) {
  /** The probabilities of the quantiles in a result. */
  public static final List<Double> PROBABILITIES = List.of(0.025, 0.25, 0.5, 0.75, 0.975);

  public static final Marginals NONE = new Marginals(Set.of(), List.of());

  public static Marginals of(Set<Integer> steady, List<Histograms> replicates) {
    return new Marginals(steady, Histograms.quantiles(replicates, PROBABILITIES));
  }

  /** Quantity k's quantile at the i-th probability, if it is known better than from draws. */
  public Optional<Histograms.Quantile> quantile(int k, int i) {
    return k < quantiles.size() ? quantiles.get(k).get(i) : Optional.empty();
  }
}
