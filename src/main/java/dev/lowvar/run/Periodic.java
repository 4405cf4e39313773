package dev.lowvar.run;

/** Paces a chore, such as a checkpoint, so that it takes at most a tenth of a run's time. */
final class Periodic {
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
      due = ended + Math.max(intervalNanos, 10 * (ended - began));
    }
  }
}
