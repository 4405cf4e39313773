package dev.lowvar.run;

/** Whoever started a run: it is told of progress, and can stop it. The defaults do neither. */
public interface Host {
  /** Whether to stop and keep what was computed. Called very often, from several threads. */
  default boolean cancelled() {
    return false;
  }

  /** Whether to hand the run back for someone else to resume. Called like {@link #cancelled}. */
  default boolean suspended() {
    return false;
  }

  /** Called between slices of work, several times a second. */
  default void progress(Progress progress) {}

  /** Called about once a second, less often when a result is costly to make. */
  default void partial(Result result) {}

  /**
   * Whether it wants the state from which this result can be extended.
   *
   * @param brief whether the run took little time, in itself or beside that of storing its state
   */
  default boolean keepsFinalCheckpoint(Result result, boolean brief) {
    return true;
  }

  /** Called every few seconds, less often for a large state, with bytes to resume from. */
  default void checkpoint(byte[] checkpoint) {}
}
