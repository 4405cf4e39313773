package dev.lowvar.sampler.metropolis;

import static dev.lowvar.sampler.metropolis.MetropolisMethods.LAIS;

import dev.lowvar.estimator.Trace;
import dev.lowvar.sampler.metropolis.chain.Chains;
import dev.lowvar.sampler.metropolis.chain.Proposals;
import dev.lowvar.sampler.metropolis.importance.Defence;
import dev.lowvar.sampler.metropolis.importance.Tally;
import dev.lowvar.sampler.metropolis.importance.Weigher;
import dev.lowvar.sampler.metropolis.poisson.Approximation;
import dev.lowvar.sampler.metropolis.poisson.PoissonControl;
import dev.lowvar.sampler.metropolis.poisson.PoissonSums;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Target;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** Samples one batch of chains and shows each step to the estimators. */
final class Recorder implements Serializable {
  private final Plan plan;
  private final Chains chains;
  private final List<Trace> traces = new ArrayList<>();
  private final List<PoissonSums> poisson;
  private final List<Weigher> weighers = new ArrayList<>();
  private final List<Rng> redraws = new ArrayList<>();
  private final List<Rng> defences = new ArrayList<>();
  private long iterations;
  private final Mixing mixing;

  /** For chains whose first is replicate {@code first}. */
  Recorder(Plan plan, Chains chains, int first) {
    this.plan = plan;
    this.chains = chains;
    mixing = new Mixing(plan.tuning().dimension(), chains.size());
    for (int p = 0; p < chains.size(); p++) {
      traces.add(new Trace(plan.origin().length, plan.setup().drawsPerReplicate()));
      redraws.add(plan.setup().rng(LAIS, first + p));
      defences.add(plan.setup().rng("defence", first + p));
    }
    Approximation gaussian = plan.gaussian();
    poisson = gaussian == null ? List.of() : PoissonControl.emptySums(gaussian, chains.size());
    for (String estimator : plan.weighed()) {
      weighers.add(plan.weigher(estimator, chains.size()));
    }
  }

  void advance(long steps, Target target, Evaluator evaluator) {
    Proposals proposals = new Proposals(target, chains.size());
    Proposals redrawn = new Proposals(target, chains.size());
    Approximation gaussian = plan.gaussian();
    PoissonControl control =
        gaussian == null ? null : new PoissonControl(gaussian, chains, poisson, plan.origin());
    int lais = plan.weighed().indexOf(LAIS);
    boolean defended = Plan.defended(plan.settings(), plan.weighed());
    for (long step = 0; step < steps; step++) {
      chains.propose(evaluator, proposals);
      if (lais >= 0) {
        chains.redraw(evaluator, proposals, redrawn, redraws);
      }
      for (int w = 0; w < weighers.size(); w++) {
        weighers.get(w).observe(w == lais ? redrawn : proposals);
      }
      if (++iterations % Defence.INTERVAL == 0 && defended) {
        defend(evaluator, redrawn, proposals.kernel);
      }
      if (control != null) {
        control.observe(proposals);
      }
      for (int p = 0; p < chains.size(); p++) {
        traces.get(p).add(chains.quantities(), p);
      }
      mixing.observe(chains, proposals);
      chains.move(proposals);
    }
  }

  private void defend(Evaluator evaluator, Proposals scratch, int[] kernels) {
    for (int p = 0; p < chains.size(); p++) {
      plan.defence().draw(scratch.points, p, defences.get(p));
      scratch.batch.seed[p] = defences.get(p).nextLong();
    }
    chains.evaluateAside(evaluator, scratch);
    weighers.forEach(weigher -> weigher.defend(scratch, kernels));
  }

  List<Trace> traces() {
    return traces;
  }

  List<PoissonSums> poisson() {
    return poisson;
  }

  List<Tally> weighted(String estimator) {
    return weighers.get(plan.weighed().indexOf(estimator)).sums();
  }

  Mixing mixing() {
    return mixing;
  }
}
