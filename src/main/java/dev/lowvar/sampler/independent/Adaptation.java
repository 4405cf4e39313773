package dev.lowvar.sampler.independent;

import dev.lowvar.proposal.Proposal;
import dev.lowvar.target.Batch;
import java.io.Serializable;

/** Algorithm 2's update of the proposal, from every proposed point whether accepted or not. */
sealed interface Adaptation extends Serializable permits KlDescent, MomentMatching {
  boolean needsGradient();

  /** How many more points it wants from the present proposal. */
  long pointsToUpdate();

  /** Takes in points drawn from the proposal, and returns the proposal for the next ones. */
  Proposal observe(Proposal proposal, Batch batch, double[] logWeights);

  /** One chain's own adaptation after warm-up, whose changes diminish (assumption A4). */
  Adaptation continued();
}
