package dev.lowvar.sampler.metropolis.control;

import dev.lowvar.sampler.metropolis.chain.Path;
import dev.lowvar.sampler.metropolis.chain.Rule;
import dev.lowvar.sampler.metropolis.chain.Tuning;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * Tunes one transition from the paths of all chains, stage by stage. It is then frozen, so that
 * what is sampled afterwards is an ordinary Markov chain.
 */
public final class Warmup implements Serializable {
  /** The steps between updates, and the lag at which efficiency is truncated: the paper's tau. */
  public static final int PATH_LENGTH = 5;

  private static final int HISTORY_LENGTH = 50;
  private static final int MOST_WALKS = 10;

  /** The tuning after so many steps, and the acceptance rate since the entry before. */
  public record Entry(long iteration, double acceptance, Description tuning)
      implements Serializable {}

  private final Control control;
  private final int chains;
  private final int paths;
  private final List<Stage> stages;
  private final List<Entry> history = new ArrayList<>();
  private final Moments settled;
  private Controller controller;
  private Tuning tuning;
  private int stage;
  private int done;
  private double acceptanceSum;
  private int acceptanceCount;

  public Warmup(Control control, Tuning initial, int chains) {
    this.control = control;
    this.chains = chains;
    tuning = initial;
    paths = (control.steps() + PATH_LENGTH - 1) / PATH_LENGTH;
    stages = Stage.plan(control.goal(), initial.kernels().size() > 1, paths);
    settled = new Moments(initial.dimension(), chains, false);
    controller = paths == 0 ? new Fixed(initial) : controllerFor(stages.get(0));
  }

  /**
   * The tuning for the next paths. Langevin chains begin as random walks, since a start on a steep
   * slope would have every proposal overshoot.
   */
  public Tuning tuning() {
    int d = tuning.dimension();
    return walking()
        ? tuning.withRule(Rule.RWM).scaled(Rule.RWM.optimalStep(d) / Rule.MALA.optimalStep(d))
        : tuning;
  }

  private boolean walking() {
    return tuning.rule() == Rule.MALA && done < Math.min(MOST_WALKS, paths / 40);
  }

  public double shareDone() {
    return done == paths ? 1 : (double) done / paths;
  }

  public List<Entry> history() {
    return history;
  }

  /** The target's mean in the final preconditioned coordinates. */
  public double[] mean() {
    return settled.fit().location();
  }

  /** The target's overall scale in the final preconditioned coordinates. */
  public double spread() {
    return Moments.spread(settled.fit());
  }

  /** Learns from the next path of each chain. */
  public void update(List<Path> latest) {
    if (stage == stages.size() - 1) {
      settled.add(latest);
    }
    if (!walking()) {
      tuning = controller.update(latest);
    }
    if (++done == stages.get(stage).end()) {
      tuning = controller.result();
      if (++stage < stages.size()) {
        controller = controllerFor(stages.get(stage));
      }
    }
    acceptanceSum += Path.meanAcceptance(latest);
    acceptanceCount++;
    if ((long) done * HISTORY_LENGTH / paths > history.size()) {
      long iteration = (long) done * PATH_LENGTH;
      history.add(new Entry(iteration, acceptanceSum / acceptanceCount, Description.of(tuning)));
      acceptanceSum = 0;
      acceptanceCount = 0;
    }
  }

  private Controller controllerFor(Stage next) {
    int updates = next.end() - done;
    boolean multiChain = control.multiChain() && next.goal() == control.goal();
    double target = control.targetAcceptance();
    return switch (next.goal()) {
      case NONE -> new Fixed(tuning);
      case ACCEPTANCE -> new CoercedAcceptance(tuning, target, multiChain, updates);
      case EFFICIENCY -> new Efficiency(tuning, multiChain, chains, updates);
      case MOMENTS ->
          new MomentMatching(
              new CoercedAcceptance(tuning, target, false, updates),
              new Moments(tuning.dimension(), chains, true));
    };
  }

  private record Fixed(Tuning result) implements Controller {
    @Override
    public Tuning update(List<Path> paths) {
      return result;
    }
  }
}
