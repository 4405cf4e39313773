package dev.lowvar.run;

/**
 * Watches the clock and the host for a reason to stop. A run stops cleanly between slices; one that
 * does not get there within the grace period is broken off.
 */
final class Watch implements Runnable {
  private static final long GRACE_NANOS = 400_000_000;

  /** Why a run stops before its work is done. */
  enum Reason {
    NONE,
    CANCEL,
    SECONDS,
    SUSPEND
  }

  /** Ends a slice in the middle, which leaves the sampler unusable. */
  static final class BrokenOff extends RuntimeException {
    BrokenOff() {
      super("The run was broken off", null, false, false);
    }
  }

  private final Host host;
  private final long began;
  private final double limitNanos;
  private volatile Reason reason = Reason.NONE;
  private volatile long noticed;

  /** A resumed run has already used some of its time. */
  Watch(Host host, double seconds, long usedNanos) {
    this.host = host;
    began = System.nanoTime() - usedNanos;
    limitNanos = seconds * 1e9;
  }

  long elapsed() {
    return System.nanoTime() - began;
  }

  /** Once there is a reason, it stays. */
  Reason reason() {
    if (reason == Reason.NONE) {
      long now = elapsed();
      Reason found =
          host.cancelled()
              ? Reason.CANCEL
              : host.suspended()
                  ? Reason.SUSPEND
                  : (double) now >= limitNanos ? Reason.SECONDS : Reason.NONE;
      if (found != Reason.NONE) {
        noticed = now;
        reason = found;
      }
    }
    return reason;
  }

  @Override
  public void run() {
    if (reason() != Reason.NONE && elapsed() - noticed > GRACE_NANOS) {
      throw new BrokenOff();
    }
  }
}
