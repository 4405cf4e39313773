package dev.lowvar.sampler.nuts;

import dev.lowvar.estimator.ScoreControl;
import dev.lowvar.numeric.Elementary;
import dev.lowvar.sampler.Setup;
import dev.lowvar.sampler.nuts.Survey.Geometry;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Workers;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * Adapts one metric and one step size from all chains together. Windows of growing length each end
 * in a new metric, until it has settled; a last stage then tunes the step alone, and is repeated
 * with a higher target if it meets divergences. The step changes after each round of transitions.
 */
final class WarmUp implements Serializable, Lanes.Driver {
  /** The lengths below are for this many chains or more; fewer chains go further. */
  private static final int POOL = 16;

  private static final int FIRST_WINDOW = 5;
  private static final int SHORTEST_LAST_WINDOW = 35;
  private static final int LONGEST_WINDOW = 200;
  private static final int TUNING = 32;

  /** The metric has settled when a window changes no scale by more than this factor. */
  private static final double SETTLED = 1.35;

  private static final double[] CAUTIOUS_TARGETS = {0.9, 0.95, 0.99};

  /** Beyond this share of transitions with a divided move, a shorter step mixes faster. */
  private static final double OFTEN_DIVIDED = 0.15;

  private final Tuning tuning;
  private final Setup setup;
  final Ensemble ensemble;
  private final int width;
  private final StepSize stepSize;
  private final Survey survey = new Survey();

  /** Shortens the step of a chain that starts where the common step cannot move it. */
  private final double[] damping;

  private Metric gaussian;
  private Window window;
  private boolean fitting;
  private Tally stage = new Tally();
  private int windows;
  private int stageLength;
  private long stageEnd;
  private long roundEnd;
  private long evaluations;
  private boolean done;

  WarmUp(Tuning tuning, Setup setup, Ensemble ensemble, int quantities) {
    this.tuning = tuning;
    this.setup = setup;
    this.ensemble = ensemble;
    width = ensemble.metric().dimension() + quantities;
    gaussian = ensemble.metric();
    double guess = 1 / Math.sqrt(Math.sqrt(ensemble.metric().dimension()));
    stepSize = new StepSize(guess, tuning.targetAcceptance());
    damping = new double[ensemble.size()];
    Arrays.fill(damping, 1);
    window = new Window(width, ensemble.size(), 0, 0);
    openStage(stretched(FIRST_WINDOW), false);
  }

  StepSize stepSize() {
    return stepSize;
  }

  /** What happened in the last stage. */
  Tally lastStage() {
    return stage;
  }

  /** The closest Gaussian to the posterior that was found. */
  Metric gaussian() {
    return gaussian;
  }

  List<Draw> lastDraws() {
    return window.draws(roundEnd);
  }

  /** Does a slice and returns the share done. */
  double advance(Workers workers) {
    long allowed = evaluations + ensemble.stepsInSlice() * ensemble.size();
    while (!done && evaluations < allowed) {
      ensemble.run(workers, ensemble.stepsInSlice(), evaluator -> this);
      if (ensemble.iterations() < roundEnd) {
        break;
      }
      endRound(workers);
    }
    double made = (double) ensemble.iterations();
    return done ? 1 : made / (tuning.warmUp() == null ? made + 60 : tuning.warmUp() + 1);
  }

  @Override
  public boolean launch(int c, Chain chain) {
    if (chain.iterations == roundEnd) {
      return false;
    }
    // Long trajectories under a poor early metric are wasted: gradients mend it sooner.
    int depth = !fitting ? tuning.maxDepth() : Math.min(tuning.maxDepth(), 4 + windows);
    chain.launch(
        stepSize.value() * damping[c],
        depth,
        fitting ? Math.min(ensemble.mostHalvings, windows) : ensemble.mostHalvings);
    return true;
  }

  @Override
  public void drawn(int c, Chain chain) {
    window.add(c, chain);
  }

  private void endRound(Workers workers) {
    Tally round = new Tally();
    for (int c = 0; c < damping.length; c++) {
      Tally own = ensemble.takeTally(c);
      round.add(own);
      boolean stuck = fitting && own.meanAcceptance() < 0.02;
      damping[c] = Math.min(1, damping[c] * (stuck ? 0.25 : 2));
    }
    stage.add(round);
    evaluations += round.steps();
    stepSize.update(round.meanAcceptance());
    if (fitting && roundEnd == stageEnd) {
      refit(workers);
    } else if (fitting && overBudget(0.8)) {
      openStage(0, true);
    } else if (roundEnd == stageEnd || overBudget(1)) {
      endTuning();
    } else {
      openRound();
    }
  }

  private void refit(Workers workers) {
    Metric old = ensemble.metric();
    Rng rng = setup.rng("nuts-metric", windows++);
    boolean edges = stage.share(Ending.EDGE) > 0.02;
    Geometry kept =
        new Geometry(
            ensemble.transport(), window.close(old, edges).fit(old, ensemble.gradientWork(), rng));
    boolean smooth = !edges && workers.target().continuous();
    boolean affordable = evaluations + Survey.EVALUATIONS < setup.warmUpBudget();
    Geometry chosen = smooth && affordable ? survey.review(kept, window, old, workers, rng) : kept;
    Metric next = chosen.fitted().metric();
    gaussian = chosen.fitted().gaussian();
    double change = 0;
    for (int j = 0; j < old.dimension(); j++) {
      double ratio = kept.fitted().metric().scale(j) / old.scale(j);
      change = Math.max(change, Math.abs(Elementary.log(ratio)));
    }
    if (chosen.equals(kept)) {
      ensemble.adopt(next);
    } else {
      ensemble.adopt(chosen.transport(), next, workers);
      change = Math.max(change, Elementary.log(kept.cost() / chosen.cost()));
    }
    if (change > Elementary.log(SETTLED) || next.rank() != old.rank()) {
      stepSize.restart();
    }
    boolean settled =
        stageLength >= stretched(LONGEST_WINDOW)
            || (stageLength >= stretched(SHORTEST_LAST_WINDOW) && change < Elementary.log(SETTLED));
    boolean rough = stage.dividedShare() > OFTEN_DIVIDED || stage.count(Ending.DIVERGENCE) > 0;
    openStage(windows == 1 ? stageLength : stageLength * 5 / 3, settled || overBudget(0.4));
    if (rough && !fitting && tuning.cautious()) {
      stepSize.retarget(CAUTIOUS_TARGETS[0]);
    }
  }

  private void endTuning() {
    double target = stepSize.target();
    double higher = Arrays.stream(CAUTIOUS_TARGETS).filter(t -> t > target).findFirst().orElse(0);
    boolean mayGoOn = tuning.cautious() && tuning.warmUp() == null && !overBudget(0.8);
    if (mayGoOn && higher > 0 && stage.count(Ending.DIVERGENCE) > 0) {
      stepSize.retarget(higher);
      openStage(0, true);
    } else {
      done = true;
    }
  }

  /** Opens a window, or else the tuning stage. A warm-up of given length ignores {@code enough}. */
  private void openStage(int windowLength, boolean enough) {
    stageLength = enough ? tuningLength() : windowLength;
    fitting = !enough;
    if (tuning.warmUp() != null) {
      int left = (int) (tuning.warmUp() - stageEnd);
      int room = left - Math.max(10, tuning.warmUp() / 6);
      fitting = room >= FIRST_WINDOW;
      stageLength = !fitting ? left : room < 2 * windowLength ? room : windowLength;
    }
    window = new Window(width, ensemble.size(), roundEnd, stageLength);
    if (!fitting) {
      Arrays.fill(damping, 1);
    }
    stageEnd = roundEnd + stageLength;
    done = stageLength == 0;
    stage = new Tally();
    openRound();
  }

  /** Chains meet at the end of a round, so rounds lengthen once the step is roughly right. */
  private void openRound() {
    long made = roundEnd - (stageEnd - stageLength);
    roundEnd = Math.min(stageEnd, roundEnd + 1 + made / 6);
  }

  /** Its draws also fit the control variates, which need more as the dimension grows. */
  private int tuningLength() {
    double wanted = ScoreControl.pointsFor(ensemble.metric().dimension(), 1) / ensemble.size();
    return Math.max(stretched(TUNING), Math.min((int) wanted, Window.room(width, ensemble.size())));
  }

  private int stretched(int length) {
    return length * Math.min(4, (POOL + ensemble.size() - 1) / ensemble.size());
  }

  private boolean overBudget(double share) {
    return tuning.warmUp() == null && evaluations > share * (double) setup.warmUpBudget();
  }
}
