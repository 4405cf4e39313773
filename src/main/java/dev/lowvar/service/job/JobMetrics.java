package dev.lowvar.service.job;

import dev.lowvar.service.storage.Database;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.springframework.stereotype.Component;

/** What operators see of jobs: Prometheus metrics and one log line for each that ends. */
@Component
public final class JobMetrics {
  private static final Logger LOG = LoggerFactory.getLogger(JobMetrics.class);
  private static final Duration[] BUCKETS =
      Stream.of(10, 100, 1000, 10_000, 60_000, 600_000)
          .map(Duration::ofMillis)
          .toArray(Duration[]::new);

  private final MeterRegistry registry;
  private final Timer wait;
  private final Timer run;
  private final Counter evaluations;
  private final Counter crashes;

  JobMetrics(MeterRegistry registry, Database database) {
    this.registry = registry;
    gauge("lowvar.queue.depth", Status.QUEUED, database);
    gauge("lowvar.jobs.running", Status.RUNNING, database);
    wait =
        Timer.builder("lowvar.job.wait")
            .description("From submission to first start")
            .serviceLevelObjectives(BUCKETS)
            .register(registry);
    run =
        Timer.builder("lowvar.job.run")
            .description("One turn of a job on a worker")
            .serviceLevelObjectives(BUCKETS)
            .register(registry);
    evaluations =
        Counter.builder("lowvar.evaluations")
            .description("Density evaluations of ended jobs")
            .register(registry);
    crashes =
        Counter.builder("lowvar.jobs.recovered")
            .description("Jobs taken from a dead worker")
            .register(registry);
  }

  public void waited(Duration time) {
    wait.record(time);
  }

  public void ran(Duration time) {
    run.record(time);
  }

  public void evaluated(long count) {
    evaluations.increment((double) count);
  }

  public void recovered() {
    crashes.increment();
  }

  void ended(String id, Status status, @Nullable String verdict) {
    String judged = Objects.requireNonNullElse(verdict, "none");
    registry.counter("lowvar.jobs.ended", "status", status.label(), "verdict", judged).increment();
    try (MDC.MDCCloseable ignored = MDC.putCloseable("job", id)) {
      LOG.info("Ended as {}, verdict {}.", status.label(), judged);
    }
  }

  private void gauge(String name, Status status, Database database) {
    Gauge.builder(
            name,
            () -> database.number("select count(*) from jobs where status = ?", status.label()))
        .description("Jobs " + status.label() + " on all replicas together")
        .register(registry);
  }
}
