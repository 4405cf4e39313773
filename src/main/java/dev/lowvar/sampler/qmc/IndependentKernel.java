package dev.lowvar.sampler.qmc;

import dev.lowvar.proposal.Affine;
import dev.lowvar.proposal.Component;
import dev.lowvar.proposal.Proposal;
import dev.lowvar.target.Evaluator;
import org.jspecify.annotations.Nullable;

/** Proposals that ignore the chain's state, so that their weights are importance weights. */
record IndependentKernel(Proposal proposal, @Nullable EvidenceControl control) implements Kernel {
  @Override
  public int width() {
    return proposal.width();
  }

  @Override
  public void propose(Cloud cloud, Evaluator evaluator) {
    proposal.draw(cloud.normals, cloud.points.position, cloud.size());
  }

  @Override
  public void weigh(Cloud cloud, Evaluator evaluator) {
    double[] logProposal = proposal.logDensity(cloud.points.position, cloud.size() + 1);
    for (int p = 0; p < logProposal.length; p++) {
      cloud.logWeights[p] = cloud.points.logDensity[p] - logProposal[p];
    }
    if (control != null) {
      cloud.fitRatios = control.sum(cloud.points.position, logProposal, cloud.size());
    }
  }

  @Override
  public Kernel adaptedTo(Affine moments) {
    return new IndependentKernel(Proposal.of(moments, Component.GAUSSIAN), null);
  }
}
