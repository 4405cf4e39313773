package dev.lowvar.service;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** A share of the heap, lent out in order of asking so that large tasks take turns. */
public final class MemoryPool {
  private static final int UNIT = 1024;

  private final int units;
  private final Semaphore free;

  public MemoryPool(long bytes) {
    units = (int) Math.min(Integer.MAX_VALUE, bytes / UNIT);
    free = new Semaphore(units, true);
  }

  public long bytes() {
    return (long) units * UNIT;
  }

  /** An empty loan. */
  public Loan loan() {
    return new Loan();
  }

  /** What one task has borrowed. For one thread. */
  public final class Loan implements AutoCloseable {
    private int held;

    private Loan() {}

    /** Borrows more, but never more than the pool has in all; false if it is not free in time. */
    public boolean grow(long bytes, Duration patience) {
      int wanted = (int) Math.min(units - held, (bytes + UNIT - 1) / UNIT);
      try {
        if (wanted > 0 && !free.tryAcquire(wanted, patience.toMillis(), TimeUnit.MILLISECONDS)) {
          return false;
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        return false;
      }
      held += wanted;
      return true;
    }

    @Override
    public void close() {
      free.release(held);
      held = 0;
    }
  }
}
