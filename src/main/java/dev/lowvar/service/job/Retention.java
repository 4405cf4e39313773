package dev.lowvar.service.job;

import dev.lowvar.service.Settings;
import dev.lowvar.service.dataset.DatasetStore;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/** Deletes what is older than {@code lowvar.retention}. Replicas may do so side by side. */
@Component
final class Retention implements DisposableBean {
  private static final Logger LOG = LoggerFactory.getLogger(Retention.class);
  private static final Duration LONGEST_PAUSE = Duration.ofMinutes(10);

  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "retention"));
  private final Removals removals;
  private final DatasetStore datasets;
  private final Duration kept;

  Retention(Removals removals, DatasetStore datasets, Settings settings) {
    this.removals = removals;
    this.datasets = datasets;
    kept = settings.retention();
  }

  @EventListener(ApplicationReadyEvent.class)
  @SuppressWarnings("FutureReturnValueIgnored") // The sweep logs its own failures.
  void start() {
    if (!kept.isZero()) {
      long pause = Math.min(LONGEST_PAUSE.toMillis(), kept.toMillis() / 4);
      timer.scheduleWithFixedDelay(this::sweep, 0, pause, TimeUnit.MILLISECONDS);
    }
  }

  private void sweep() {
    Instant limit = Instant.now().minus(kept);
    try {
      boolean more = true;
      while (more && !timer.isShutdown()) {
        more = removals.expire(limit) || datasets.expire(limit);
      }
    } catch (RuntimeException e) {
      LOG.warn("Old jobs are kept until the next sweep: {}", e.toString());
    }
  }

  @Override
  public void destroy() {
    timer.shutdownNow();
  }
}
