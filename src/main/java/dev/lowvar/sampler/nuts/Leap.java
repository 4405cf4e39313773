package dev.lowvar.sampler.nuts;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * The move from one leaf of a trajectory to the next: one leapfrog step, or where that loses the
 * energy, the fewest of 2, 4, 8 and so on that keep it. This is the deterministic form of WALNUTS
 * (Bou-Rabee, Carpenter, Kleppe and Liu 2025), and lets one step size serve a funnel's mouth and
 * neck.
 *
 * <p>A divided move counts only if the way back would be divided alike, so every coarser division
 * is tried backwards too. An undivided move needs no such check and costs one gradient.
 */
final class Leap implements Serializable {
  /** An energy error beyond this is a divergence. */
  static final double DIVERGENT = 1000;

  /** The range of energies allowed within a move. */
  private static final double TOLERANCE = 2;

  /** Where the move ends. The chain takes it over, and leaves another in its place. */
  Phase arrival;

  /** Why the trajectory cannot go on, once the move is over. */
  @Nullable Ending failure;

  private final Phase wayBack;
  private Phase origin;
  private double span;
  private int finest;

  /** How often the move that arrived was halved; negative until one has. */
  private int halvings;

  private int level;
  private int stepsMade;
  private double lowest;
  private double highest;

  Leap(int dimension) {
    arrival = new Phase(dimension);
    wayBack = new Phase(dimension);
    origin = wayBack;
  }

  /** At {@code mostHalvings} any energy error short of a divergence is let through. */
  void begin(Phase from, double step, int mostHalvings) {
    origin = from;
    span = step;
    finest = mostHalvings;
    halvings = -1;
    failure = null;
    attempt(0);
  }

  /** Whether one leapfrog step was not enough. */
  boolean divided() {
    return halvings > 0 || level > 0;
  }

  Phase ask() {
    moving().beginStep(stepsMade == 0 ? origin : moving(), step());
    return moving();
  }

  /** Returns whether the move is over. */
  boolean answer(double logDensity) {
    Phase point = moving();
    if (!Double.isFinite(logDensity)) {
      // A step that set out with the energy already lost has overflowed, not met an edge.
      double energy = point.kineticEnergy() - point.logDensity;
      return energy - origin.energy < DIVERGENT ? fail(Ending.EDGE) : tooCoarse();
    }
    point.endStep(logDensity, step());
    lowest = Math.min(lowest, point.energy);
    highest = Math.max(highest, point.energy);
    if (!(highest - lowest < (level == finest ? Double.POSITIVE_INFINITY : TOLERANCE))) {
      return tooCoarse();
    }
    if (++stepsMade < 1 << level) {
      return false;
    }
    if (checking()) {
      return fail(Ending.IRREVERSIBLE);
    }
    halvings = level;
    origin = arrival;
    span = -span;
    attempt(0);
    return halvings == 0;
  }

  private boolean tooCoarse() {
    if (level == finest) {
      return fail(Ending.DIVERGENCE);
    }
    attempt(level + 1);
    return level == halvings;
  }

  private void attempt(int next) {
    level = next;
    stepsMade = 0;
    lowest = origin.energy;
    highest = origin.energy;
  }

  private boolean fail(Ending why) {
    failure = why;
    return true;
  }

  private boolean checking() {
    return halvings >= 0;
  }

  private Phase moving() {
    return checking() ? wayBack : arrival;
  }

  private double step() {
    return span / (1 << level);
  }
}
