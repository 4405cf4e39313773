package dev.lowvar.sampler;

import dev.lowvar.proposal.Start;
import dev.lowvar.target.Workers;
import java.io.Serializable;

/**
 * An algorithm and the state of all its replicates.
 *
 * <p>It works in slices of about {@link #SLICE_WORK}, sized by counted work and never by the clock.
 * Between slices the run may stop, summarise it, or serialise it as a checkpoint, so it holds no
 * target, evaluator, batch or lambda. A call that uses {@link Workers#inLaps} does as many slices
 * as the clock allows, so its caller may act only at places where every call must end.
 */
public interface Sampler extends Serializable {
  /** Arithmetic operations in a slice: some tens of milliseconds. */
  double SLICE_WORK = 2e8;

  /** Called once, first. */
  void start(Workers workers, Start start);

  /** Does a slice of warm-up and returns the share done; it is not called again after 1. */
  double warmUp(Workers workers);

  /** Does a slice of sampling, going no further than {@code goal} iterations in all. */
  void advance(Workers workers, long goal);

  /** Whether the last slice made it discard its sampling, so that it needs warming up again. */
  default boolean startedOver() {
    return false;
  }

  /** Iterations of each replicate since warm-up. */
  long iterations();

  /** Evaluations that an iteration of one replicate costs, on average so far. */
  double evaluationsPerIteration();

  /** The fewest iterations after which the errors are good enough to stop on. */
  long minimumIterations();

  /** Whether any iteration is as good a place to stop as another. */
  default boolean stopsAnywhere() {
    return true;
  }

  /** The latest place to stop at or before {@code goal}, or failing that the next there is. */
  default long stoppingPlace(long goal) {
    return Math.max(goal, iterations() + 1);
  }

  /** The iterations in all that should divide the present errors by {@code factor}. */
  default double iterationsToShrink(double factor) {
    return iterations() * factor * factor;
  }

  /** Work for the final summary alone, such as bridge sampling. Sampling may go on afterwards. */
  default void finish(Workers workers) {}

  /** Tells it that a new job goes on from here, under stop rules of its own. */
  default void beginExtension() {}

  /** What {@link #finish} would spend after so many iterations. */
  default long evaluationsToFinish(long iterations) {
    return 0;
  }

  /** Whether there is anything to summarise yet. */
  default boolean hasSummary() {
    return iterations() > 0;
  }

  /** The estimates so far. It changes no state, since the clock decides when it is called. */
  Summary summary();

  /** Roughly the heap it will need beyond its traces and evaluators. */
  long bytes();
}
