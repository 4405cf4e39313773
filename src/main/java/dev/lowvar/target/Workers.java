package dev.lowvar.target;

import java.util.function.IntFunction;

/**
 * A target with the threads that may work on it. Its evaluators count their work, and throw an
 * unchecked exception when the run has to end at once.
 */
public interface Workers {
  Target target();

  /** The calling thread's evaluator, for use outside {@link #forEach}. */
  Evaluator evaluator();

  /** Runs tasks 0 to count - 1 in any order on any threads, and returns when all have ended. */
  void forEach(int count, Task task);

  /**
   * As {@link #forEach} for each lap in turn, but a task waits only for its own last lap, so that
   * no thread idles between laps. The clock may end it after any lap, so no result may depend on
   * how many were run.
   *
   * @return the laps run, at least one
   */
  default int inLaps(int count, int laps, IntFunction<Task> lap) {
    forEach(count, lap.apply(0));
    return 1;
  }

  /** Throws when the run has to end at once. For long loops that evaluate nothing. */
  void checkInterrupt();

  /** Work that shares nothing mutable with the other tasks. */
  @FunctionalInterface
  interface Task {
    void run(int index, Evaluator evaluator);
  }
}
