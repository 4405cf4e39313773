package dev.lowvar.sampler.independent;

import dev.lowvar.proposal.Proposal;
import dev.lowvar.sampler.independent.AdaptiveIm.Settings;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Target;
import dev.lowvar.target.Want;
import dev.lowvar.target.Workers;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Adapts the Gaussian, or mixture of them, that all replicates start from (section 3.2.1). */
final class Fitting implements Serializable {
  private final Settings settings;
  private final Rng rng;
  private final int components;
  private final long planned;
  private Proposal proposal;
  private @Nullable Adaptation adaptation;
  private long done;

  /** Chooses what the request left open, and plans to spend about so many points. */
  Fitting(Settings settings, Proposal modes, Target target, long points, Rng rng) {
    this.settings = settings;
    this.rng = rng;
    int found = modes.components().size();
    boolean mixture = "mixture".equals(settings.proposal());
    boolean single = settings.followsGradients() || (settings.proposal() != null && !mixture);
    components =
        single
            ? 1
            : Objects.requireNonNullElse(settings.components(), Math.max(found, mixture ? 2 : 1));
    boolean gradients =
        settings.followsGradients()
            || (settings.adaptation() == null
                && components == 1
                && found == 1
                && target.continuous());
    boolean spans = components == 1 && found > 1 && !gradients;
    proposal = spans ? Proposals.spanning(modes) : Proposals.heaviest(modes, components);
    if ("none".equals(settings.adaptation())) {
      planned = 0;
    } else if (gradients) {
      int size = settings.batchSize();
      long updates = (points + size - 1) / size;
      planned = updates * size;
      boolean sticks = !"dsvi".equals(settings.adaptation());
      adaptation =
          new KlDescent(sticks, size, target.dimension(), proposal.mainShape().isDense(), updates);
    } else {
      planned = points;
      adaptation = moments(planned);
    }
  }

  /** Goes on for at most so many points. */
  void advance(Workers workers, long points) {
    Batch batch = workers.target().batch(Batch.PREFERRED_SIZE);
    long end = Math.min(planned, done + points);
    while (adaptation != null && done < end) {
      batch.size =
          (int) Math.min(batch.capacity(), Math.min(planned - done, adaptation.pointsToUpdate()));
      double[] logProposal = Proposals.draw(proposal, batch, rng);
      Shares.evaluate(
          batch, adaptation.needsGradient() ? Want.DENSITY_AND_GRADIENT : Want.DENSITY, workers);
      proposal = adaptation.observe(proposal, batch, Proposals.logWeights(batch, logProposal));
      done += batch.size;
      if (adaptation instanceof KlDescent descent && descent.blind()) {
        adaptation = moments(planned - done);
      }
    }
  }

  private Adaptation moments(long points) {
    return new MomentMatching(components, MomentMatching.mostKept(proposal.dimension()), points);
  }

  double shareDone() {
    return done < planned ? (double) done / planned : 1;
  }

  Proposal proposal() {
    return proposal;
  }

  /** The adaptation that ran, as the option names it. */
  String name() {
    if (adaptation == null) {
      return "none";
    }
    return adaptation.needsGradient()
        ? Objects.requireNonNullElse(settings.adaptation(), "stl")
        : "moments";
  }

  /** A replicate's own adaptation, if it is to go on. */
  @Nullable Adaptation continued() {
    return adaptation != null && settings.estimateDuringAdaptation()
        ? adaptation.continued()
        : null;
  }
}
