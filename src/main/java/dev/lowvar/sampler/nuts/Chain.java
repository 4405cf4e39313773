package dev.lowvar.sampler.nuts;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.stream.Rng;
import java.io.Serializable;

/**
 * One chain of multinomial NUTS (Hoffman and Gelman 2014; Betancourt 2017, appendix A.3), written
 * without recursion: it {@link #ask}s for a gradient and is given the {@link #answer}. It can be
 * left, or saved, between any two leapfrog steps.
 */
final class Chain implements Serializable {
  /** An energy error beyond this is a divergence. */
  private static final double DIVERGENT = 1000;

  /** The latest draw; during a transition, the pick among the finished subtrees. */
  final Phase state;

  /** Transitions finished since the count was last reset. */
  long iterations;

  private final Rng rng;
  private final Phase forward;
  private final Phase backward;
  private final Phase subtreePick;
  private final Turns turns;
  private Tally tally = new Tally();

  private boolean moving;
  private double step;
  private int maxDepth;
  private int depth;
  private int leaf;
  private int steps;
  private double startEnergy;
  private double acceptance;
  private double logWeight;
  private double subtreeLogWeight;

  Chain(int dimension, Rng rng) {
    this.rng = rng;
    state = new Phase(dimension);
    forward = new Phase(dimension);
    backward = new Phase(dimension);
    subtreePick = new Phase(dimension);
    turns = new Turns(dimension);
  }

  /** Whether a transition is under way. */
  boolean moving() {
    return moving;
  }

  /** The counts since this was last called. */
  Tally takeTally() {
    Tally taken = tally;
    tally = new Tally();
    return taken;
  }

  /** Begins a transition with a fresh momentum. */
  void launch(double stepSize, int depthLimit) {
    double[] momentum = forward.momentum;
    rng.normals(momentum, momentum.length);
    System.arraycopy(momentum, 0, backward.momentum, 0, momentum.length);
    forward.moveTo(state);
    backward.moveTo(state);
    turns.start(momentum);
    startEnergy = Tables.dot(momentum, momentum) / 2 - state.logDensity;
    step = stepSize;
    maxDepth = depthLimit;
    depth = 0;
    steps = 0;
    acceptance = 0;
    logWeight = 0;
    moving = true;
    openSubtree();
  }

  /** Puts the next position whose gradient it needs into a lane. */
  void ask(double[][] positions, int lane) {
    Phase end = growingEnd();
    turns.before(leaf, end.momentum);
    end.beginStep(step, positions, lane);
  }

  /** Takes what was asked for. This may finish the transition. */
  void answer(double logDensity, double[][] gradients, int lane) {
    steps++;
    Phase end = growingEnd();
    if (!Double.isFinite(logDensity)) {
      // A step that set out with the energy already lost has overflowed, not met an edge.
      double energy = Tables.dot(end.momentum, end.momentum) / 2 - end.logDensity;
      finish(energy - startEnergy < DIVERGENT ? Ending.EDGE : Ending.DIVERGENCE);
      return;
    }
    end.logDensity = logDensity;
    double leafLogWeight = startEnergy - (end.endStep(step, gradients, lane) - logDensity);
    if (!(leafLogWeight > -DIVERGENT)) {
      finish(Ending.DIVERGENCE);
      return;
    }
    acceptance += leafLogWeight >= 0 ? 1 : Elementary.exp(leafLogWeight);
    if (turns.turnsAt(leaf, end.momentum)) {
      finish(Ending.U_TURN);
      return;
    }
    offer(end, leafLogWeight);
    if (++leaf == 1 << depth) {
      closeSubtree();
    }
  }

  /** Keeps the subtree's pick a draw of its leaves in proportion to their weights. */
  private void offer(Phase point, double leafLogWeight) {
    subtreeLogWeight =
        leaf == 0 ? leafLogWeight : Elementary.logSumExp(subtreeLogWeight, leafLogWeight);
    if (leaf == 0 || rng.uniform() < Elementary.exp(leafLogWeight - subtreeLogWeight)) {
      subtreePick.moveTo(point);
    }
  }

  private void openSubtree() {
    step = rng.uniform() < 0.5 ? -Math.abs(step) : Math.abs(step);
    leaf = 0;
  }

  private void closeSubtree() {
    // Biased progressive sampling: favouring the new subtree moves the draw further.
    if (subtreeLogWeight >= logWeight
        || rng.uniform() < Elementary.exp(subtreeLogWeight - logWeight)) {
      state.moveTo(subtreePick);
    }
    logWeight = Elementary.logSumExp(logWeight, subtreeLogWeight);
    Phase farEnd = step > 0 ? backward : forward;
    if (turns.trajectoryTurns(farEnd.momentum, growingEnd().momentum)) {
      finish(Ending.U_TURN);
    } else if (++depth == maxDepth) {
      finish(Ending.MAX_DEPTH);
    } else {
      openSubtree();
    }
  }

  private Phase growingEnd() {
    return step > 0 ? forward : backward;
  }

  private void finish(Ending ending) {
    tally.add(ending, steps, acceptance / steps);
    iterations++;
    moving = false;
  }
}
