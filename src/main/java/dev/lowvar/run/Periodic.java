package dev.lowvar.run;

/** Paces a chore, such as a checkpoint, so that it takes a small share of a run's time. */
final class Periodic {
  /** The work between two chores takes at least this many times as long as a chore. */
  static final int WORK_PER_CHORE = 30;

  private final long intervalNanos;
  private long due;

  Periodic(double firstSeconds, double intervalSeconds) {
    intervalNanos = (long) (intervalSeconds * 1e9);
    due = System.nanoTime() + (long) (firstSeconds * 1e9);
  }

  void ifDue(Runnable chore) {
    long began = System.nanoTime();
    if (began - due >= 0) {
      chore.run();
      long ended = System.nanoTime();
      due = ended + Math.max(intervalNanos, WORK_PER_CHORE * (ended - began));
    }
  }
}
