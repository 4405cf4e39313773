package dev.lowvar.sampler.nuts;

import java.io.Serializable;

/** Counts over finished transitions. */
@SuppressWarnings("EnumOrdinal") // An array index, never stored apart from the enum.
final class Tally implements Serializable {
  private final long[] endings = new long[Ending.values().length];
  private long transitions;
  private long steps;
  private double acceptance;

  void add(Ending ending, int leapfrogSteps, double meanAcceptance) {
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

  double meanSteps() {
    return steps / (double) Math.max(1, transitions);
  }

  double meanAcceptance() {
    return acceptance / (double) Math.max(1, transitions);
  }
}
