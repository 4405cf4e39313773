package dev.lowvar.run;

import dev.lowvar.data.Fault;
import dev.lowvar.estimator.Draws;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a run ended. */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
public sealed interface Outcome {
  /**
   * It has a result; {@code stoppedBy} says whether it was cancelled.
   *
   * @param draws of the result's quantities, in their order
   * @param checkpoint for extending it; null when the host wants none, or it had to be stopped in
   *     the middle of a slice
   */
  record Finished(Result result, Draws draws, byte @Nullable [] checkpoint) implements Outcome {}

  /** It was cancelled before it had a result. */
  record Cancelled() implements Outcome {}

  /** It was handed back. The host has been given the latest checkpoint there is. */
  record Suspended() implements Outcome {}

  /** It cannot give a result, for reasons that lie in the request. */
  record Failed(List<Fault> faults) implements Outcome {}
}
