package dev.lowvar.target;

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

  /** Throws when the run has to end at once. For long loops that evaluate nothing. */
  void checkInterrupt();

  /** Work that shares nothing mutable with the other tasks. */
  @FunctionalInterface
  interface Task {
    void run(int index, Evaluator evaluator);
  }
}
