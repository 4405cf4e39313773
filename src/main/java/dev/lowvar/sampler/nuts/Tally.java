package dev.lowvar.sampler.nuts;

import java.io.Serializable;

/** Counts over finished transitions. */
@SuppressWarnings("EnumOrdinal") // An array index, never stored apart from the enum.
final class Tally implements Serializable {
  private final long[] endings = new long[Ending.values().length];
  private long transitions;
  private long steps;
  private long divided;
  private double acceptance;

  void add(Ending ending, int leapfrogSteps, double meanAcceptance, boolean anyDivided) {
    divided += anyDivided ? 1 : 0;
    endings[ending.ordinal()]++;
    transitions++;
    steps += leapfrogSteps;
    acceptance += meanAcceptance;
  }

  void add(Tally other) {
    for (int i = 0; i < endings.length; i++) {
      endings[i] += other.endings[i];
    }
    transitions += other.transitions;
    steps += other.steps;
    divided += other.divided;
    acceptance += other.acceptance;
  }

  long transitions() {
    return transitions;
  }

  long steps() {
    return steps;
  }

  long count(Ending ending) {
    return endings[ending.ordinal()];
  }

  double share(Ending ending) {
    return count(ending) / (double) Math.max(1, transitions);
  }

  /** Of transitions in which a move took more than one leapfrog step. */
  double dividedShare() {
    return divided / (double) Math.max(1, transitions);
  }

  double meanSteps() {
    return steps / (double) Math.max(1, transitions);
  }

  double meanAcceptance() {
    return acceptance / (double) Math.max(1, transitions);
  }
}
