package dev.lowvar.service.job;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/** Holds requests while their jobs run. */
@Component
final class Waiting {
  static final int LONGEST_SECONDS = 60;
  private static final int MOST = 800;
  private static final int MOST_OF_ONE = 400;
  private static final long LOOK_MILLIS = 250;
  private static final Pattern WAIT = Pattern.compile("(?i)(?:^|[,;])\\s*wait\\s*=\\s*\"?(\\d+)");

  private final Jobs jobs;
  private final Signals signals;
  private final Map<String, Integer> heldByOwner = new HashMap<>();
  private int held;
  private volatile boolean closing;

  Waiting(Jobs jobs, Signals signals) {
    this.jobs = jobs;
    this.signals = signals;
  }

  /** Sees a job each time that it is looked at. */
  @FunctionalInterface
  interface Observer<E extends Exception> {
    void see(Job job) throws E;
  }

  /** The wait that a Prefer header asks for. RFC 7240 has us ignore what we cannot read. */
  static Duration preferred(@Nullable String header) {
    Matcher wait = WAIT.matcher(Objects.requireNonNullElse(header, ""));
    return Duration.ofSeconds(
        wait.find() ? (long) Math.min(LONGEST_SECONDS, Double.parseDouble(wait.group(1))) : 0);
  }

  /** The job as soon as it has ended, or as it is when time is up or too many are waiting. */
  Job forEnd(String owner, String id, Duration patience) {
    return patience.isZero()
        ? jobs.get(owner, id)
        : this.<RuntimeException>watch(owner, id, patience, job -> {})
            .orElseGet(() -> jobs.get(owner, id));
  }

  /** As {@link #forEnd}, but empty at once when too many are waiting. */
  <E extends Exception> Optional<Job> watch(
      String owner, String id, Duration patience, Observer<E> observer) throws E {
    if (!enter(owner)) {
      return Optional.empty();
    }
    long start = System.nanoTime();
    Semaphore changed = new Semaphore(0);
    try (Signals.Subscription ignored = signals.listen(id, changed::release)) {
      while (true) {
        Job job = jobs.get(owner, id);
        long left = patience.minusNanos(System.nanoTime() - start).toMillis();
        if (job.status().hasEnded() || left <= 0 || closing) {
          return Optional.of(job);
        }
        observer.see(job);
        if (changed.tryAcquire(Math.min(left, LOOK_MILLIS), TimeUnit.MILLISECONDS)) {
          changed.drainPermits();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    } finally {
      leave(owner);
    }
  }

  /** Lets everyone go, so that shutting down does not wait for them. */
  @EventListener(ContextClosedEvent.class)
  void close() {
    closing = true;
  }

  private synchronized boolean enter(String owner) {
    if (held == MOST || heldByOwner.getOrDefault(owner, 0) == MOST_OF_ONE) {
      return false;
    }
    held++;
    heldByOwner.merge(owner, 1, Integer::sum);
    return true;
  }

  private synchronized void leave(String owner) {
    held--;
    heldByOwner.merge(owner, -1, Integer::sum);
  }
}
