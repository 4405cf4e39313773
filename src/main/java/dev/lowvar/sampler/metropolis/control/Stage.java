package dev.lowvar.sampler.metropolis.control;

import dev.lowvar.sampler.metropolis.control.Control.Goal;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** A stretch of warm-up with one goal, which ends after path {@code end}. */
record Stage(Goal goal, int end) implements Serializable {
  private record Share(Goal goal, int parts) {}

  /** Divides so many paths among stages. The last never changes the preconditioner. */
  static List<Stage> plan(Goal goal, boolean mixture, int paths) {
    List<Share> shares = new ArrayList<>();
    boolean fixedSteps = goal == Goal.NONE || (goal == Goal.EFFICIENCY && mixture);
    shares.add(new Share(fixedSteps ? Goal.NONE : Goal.ACCEPTANCE, goal == Goal.MOMENTS ? 5 : 15));
    if (goal == Goal.MOMENTS) {
      // Each window explores further than the last, with the covariance that one found.
      for (int parts : new int[] {3, 4, 6, 12, 30}) {
        shares.add(new Share(Goal.MOMENTS, parts));
      }
    }
    if (goal == Goal.EFFICIENCY || (mixture && goal != Goal.NONE)) {
      shares.add(new Share(Goal.EFFICIENCY, 200));
    }
    boolean coerces = goal == Goal.MOMENTS || goal == Goal.ACCEPTANCE;
    shares.add(new Share(coerces ? Goal.ACCEPTANCE : Goal.NONE, 40));

    int total = shares.stream().mapToInt(Share::parts).sum();
    List<Stage> stages = new ArrayList<>();
    long parts = 0;
    int previous = 0;
    for (Share share : shares) {
      parts += share.parts;
      int end = (int) (parts * paths / total);
      if (end > previous) {
        stages.add(new Stage(share.goal, end));
      }
      previous = end;
    }
    return stages;
  }
}
