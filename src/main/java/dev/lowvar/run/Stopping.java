package dev.lowvar.run;

import dev.lowvar.diagnostic.Verdict;
import dev.lowvar.sampler.Sampler;
import java.util.Optional;
import java.util.function.Supplier;

/** Decides, from counted work alone, how far to sample next and whether the run is done. */
final class Stopping {
  /**
   * The next check aims this far past the goal. A run that crept up on it would mostly stop when
   * its error was underestimated, and its intervals would cover too seldom.
   */
  private static final double OVERSHOOT = 1.2;

  private static final double MOST_GROWTH = 10;

  private static final double LOOK_GROWTH = 1.4;

  /** After this many times its shortest length, a run that cannot be trusted is ended. */
  private static final int PATIENCE = 32;

  private final Stop stop;
  private final int replicates;
  private final State state;
  private final Sampler sampler;

  Stopping(Plan plan, State state) {
    this.state = state;
    stop = plan.stop;
    replicates = plan.setup.replicates();
    sampler = state.sampler;
  }

  /** Sets where the next stretch of sampling ends, or names the rule that leaves room for none. */
  Optional<String> planStretch() {
    long done = sampler.iterations();
    long byIterations = state.earlierIterations + stop.iterations();
    double perIteration = sampler.evaluationsPerIteration() * replicates;
    double left = (double) (stop.evaluations() - state.evaluations.get());
    left -= (double) sampler.evaluationsToFinish(done + (long) (left / perIteration));
    long byEvaluations = done + (long) (left / perIteration);
    long limit = Math.min(byIterations, byEvaluations);
    long goal = limit;
    if (stop.precision() > 0) {
      long nextCheck =
          (long) Math.ceil(Math.min(state.expectedIterations, MOST_GROWTH * (double) done));
      goal = Math.min(goal, Math.max(nextCheck, sampler.minimumIterations()));
    }
    if (stop.evaluations() != Stop.NEVER && sampler.stopsAnywhere() && byEvaluations - done > 16) {
      // The cost of an iteration is only an average, so the last of the budget is spent in steps.
      goal = Math.min(goal, done + (byEvaluations - done) * 3 / 4);
    }
    long place = sampler.stoppingPlace(Math.max(goal, done + 1));
    if (place > limit && (done > state.earlierIterations || (done > 0 && limit <= done))) {
      return Optional.of(byIterations <= byEvaluations ? "iterations" : "evaluations");
    }
    state.place = place;
    return Optional.empty();
  }

  /** Whether a stretch under way has cost more than was planned, as when a chain enters a neck. */
  boolean overspent() {
    return state.evaluations.get() > stop.evaluations()
        && sampler.stopsAnywhere()
        && sampler.iterations() > state.earlierIterations
        && sampler.hasSummary();
  }

  /** The share of the sampling that seems to be done. */
  double fraction() {
    double done = (double) (sampler.iterations() - state.earlierIterations);
    double fraction =
        Math.max(
            done / (double) stop.iterations(),
            (double) state.evaluations.get() / (double) stop.evaluations());
    double expected =
        Math.max(state.expectedIterations, (double) state.place) - (double) state.earlierIterations;
    return stop.precision() > 0 && expected > 0 ? Math.max(fraction, done / expected) : fraction;
  }

  /** Whether the stretch that just ended calls for a look at the precision. */
  boolean checkIsDue() {
    return stop.precision() > 0 && sampler.iterations() >= sampler.minimumIterations();
  }

  /**
   * Names the rule that ends the run, or sets how far the run should go.
   *
   * @param snapshot judges the run, which costs more than its precision did
   */
  Optional<String> check(double precision, Supplier<Snapshot> snapshot) {
    long done = sampler.iterations();
    boolean patient = done - state.earlierIterations < PATIENCE * sampler.minimumIterations();
    boolean improper = state.start != null && state.start.improper();
    if (precision <= stop.precision() && (improper || !patient || snapshot.get().mixed())) {
      return Optional.of("precision");
    }
    // Checks crowd together at the end of a budget, and a look at the draws is costly.
    boolean look =
        done - state.earlierIterations >= 4 * sampler.minimumIterations()
            && done >= LOOK_GROWTH * (double) state.lastLook;
    state.lastLook = look ? done : state.lastLook;
    if (improper
        || (look && snapshot.get().hopeless())
        || (look && !patient && snapshot.get().verdict() == Verdict.UNRELIABLE)) {
      return Optional.of("evaluations");
    }
    state.expectedIterations =
        precision <= stop.precision()
            ? 2.0 * (double) done
            : sampler.iterationsToShrink(OVERSHOOT * precision / stop.precision());

    return Optional.empty();
  }
}
