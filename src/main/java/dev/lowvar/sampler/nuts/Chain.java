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

  /** The latest draw; during a transition, the pick among the finished subtrees. */
  final Phase state;

  /** Transitions finished since the count was last reset. */
  long iterations;

  private final Rng rng;
  private final Leap leap;
  private final Phase subtreePick;
  private final Turns turns;
  private Phase forward;
  private Phase backward;
  private Tally tally = new Tally();

  private boolean moving;
  private double step;
  private int maxDepth;
  private int depth;
  private int leaf;
  private int steps;
  private int leaps;
  private int divided;
  private int mostHalvings;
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
    leap = new Leap(dimension);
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
  void launch(double stepSize, int depthLimit, int halvingLimit) {
    double[] momentum = forward.momentum;
    rng.normals(momentum, momentum.length);
    System.arraycopy(momentum, 0, backward.momentum, 0, momentum.length);
    forward.moveTo(state);
    backward.moveTo(state);
    turns.start(momentum);
    startEnergy = forward.kineticEnergy() - state.logDensity;
    forward.energy = startEnergy;
    backward.energy = startEnergy;
    mostHalvings = halvingLimit;
    step = stepSize;
    maxDepth = depthLimit;
    depth = 0;
    steps = 0;
    leaps = 0;
    divided = 0;
    acceptance = 0;
    logWeight = 0;
    moving = true;
    openSubtree();
  }

  /** The next point whose gradient it needs. The caller fills that in. */
  Phase ask() {
    return leap.ask();
  }

  /** Takes the log density at the point it asked about. This may finish the transition. */
  void answer(double logDensity) {
    steps++;
    if (!leap.answer(logDensity)) {
      return;
    }
    leaps++;
    divided += leap.divided() ? 1 : 0;
    if (leap.failure != null) {
      finish(leap.failure);
    } else if (leap.arrival.energy - startEnergy > Leap.DIVERGENT) {
      finish(Ending.DIVERGENCE);
    } else {
      addLeaf();
    }
  }

  private void addLeaf() {
    Phase end = leap.arrival;
    leap.arrival = growingEnd();
    if (step > 0) {
      forward = end;
    } else {
      backward = end;
    }
    double leafLogWeight = startEnergy - end.energy;
    // A divided move counts as rejected, or the step would grow until all were divided.
    acceptance += leap.divided() ? 0 : Elementary.exp(Math.min(0, leafLogWeight));
    if (turns.turnsAt(leaf, end.momentum)) {
      finish(Ending.U_TURN);
      return;
    }
    offer(end, leafLogWeight);
    if (++leaf == 1 << depth) {
      closeSubtree();
    } else {
      beginLeap();
    }
  }

  private void beginLeap() {
    turns.before(leaf, growingEnd().momentum);
    leap.begin(growingEnd(), step, mostHalvings);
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
    beginLeap();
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
    tally.add(ending, steps, acceptance / leaps, divided > 0);
    iterations++;
    moving = false;
  }
}
