package dev.lowvar.sampler.independent;

import dev.lowvar.proposal.Component;
import dev.lowvar.proposal.Mixtures;
import dev.lowvar.proposal.Proposal;
import dev.lowvar.proposal.Sample;
import dev.lowvar.target.Batch;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Refits the proposal to its weighted points by EM, which lowers KL(pi || q) and needs no gradient.
 * Each refit waits for half as many points as came before it, and the last ends warm-up.
 */
final class MomentMatching implements Adaptation {
  private static final int FEWEST_KEPT = 256;
  private static final int EM_STEPS = 6;

  /** Weights are tempered until this share of the points counts. */
  private static final double LEAST_EFFECTIVE = 0.1;

  private final int components;
  private final int mostKept;
  private final long planned;
  private long seen;
  private long refitAt;
  private @Nullable Sample kept;

  /** For a proposal that is to have so many components after {@code planned} points. */
  MomentMatching(int components, int mostKept, long planned) {
    this.mostKept = mostKept;
    this.components = components;
    this.planned = planned;
    refitAt = next();
  }

  /** The most points that a refit, or anything else in warm-up, should hold at once. */
  static int mostKept(int dimension) {
    return Math.max(FEWEST_KEPT, Math.min(8192, (1 << 19) / dimension));
  }

  @Override
  public boolean needsGradient() {
    return false;
  }

  @Override
  public long pointsToUpdate() {
    return refitAt - seen;
  }

  @Override
  public Adaptation continued() {
    MomentMatching own = new MomentMatching(components, mostKept, planned);
    own.seen = planned;
    own.refitAt = own.next();
    return own;
  }

  @Override
  public Proposal observe(Proposal proposal, Batch batch, double[] logWeights) {
    Sample sample = kept;
    if (sample == null) {
      sample = new Sample(proposal.dimension(), 0, (int) Math.min(mostKept, pointsToUpdate()));
    }
    for (int p = 0; p < batch.size; p++) {
      sample.add(batch, p, logWeights[p]);
    }
    seen += batch.size;
    if (seen < refitAt) {
      kept = sample;
      return proposal;
    }
    kept = null;
    refitAt = next();
    return sample.size() == 0 ? proposal : refit(proposal, sample);
  }

  private long next() {
    long wait = Math.max(FEWEST_KEPT, seen / 2);
    if (seen >= planned) {
      return seen + wait;
    }
    wait = Math.min(wait, mostKept);
    return seen + 2 * wait > planned ? planned : seen + wait;
  }

  private Proposal refit(Proposal proposal, Sample sample) {
    double power = 1;
    while (power > 1e-6
        && Sample.effectiveSize(sample.weights(power)) < LEAST_EFFECTIVE * sample.size()) {
      power *= 0.7;
    }
    double[] weights = sample.weights(power);
    Proposal mixture = proposal;
    while (mixture.components().size() < components) {
      mixture = splitHeaviest(mixture, sample, weights);
    }
    return Mixtures.fit(mixture, sample, weights, components > 1 ? EM_STEPS : 1);
  }

  private static Proposal splitHeaviest(Proposal mixture, Sample sample, double[] weights) {
    List<Component> parts = new ArrayList<>(mixture.components());
    int heaviest =
        parts.indexOf(
            parts.stream().max(Comparator.comparingDouble(Component::weight)).orElseThrow());
    parts.remove(heaviest);
    parts.addAll(
        Mixtures.split(mixture, sample, weights)
            .components()
            .subList(2 * heaviest, 2 * heaviest + 2));
    return new Proposal(parts);
  }
}
