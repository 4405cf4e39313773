package dev.lowvar.service;

import java.time.Duration;
import java.util.List;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/** The {@code lowvar.*} settings, which docs/operating.md describes. Zero asks for the default. */
@ConfigurationProperties("lowvar")
public record Settings(
    @DefaultValue("all") Role role,
    @DefaultValue("0") int threads,
    @DefaultValue("0") int concurrentJobs,
    @DefaultValue("1000") int queueCapacity,
    @DefaultValue("3s") Duration heartbeat,
    @DefaultValue("0s") Duration retention,
    @DefaultValue("false") boolean allowAnonymous,
    @DefaultValue List<String> allowedHosts,
    @DefaultValue Bounds limits) {

  public Settings {
    require(threads >= 0 && concurrentJobs >= 0, "threads and concurrent-jobs cannot be negative");
    require(queueCapacity > 0, "queue-capacity must be at least 1");
    require(heartbeat.toMillis() >= 100, "heartbeat must be at least 100ms");
    require(
        retention.isZero() || retention.toSeconds() >= 1,
        "retention must be 0 or a time such as 30d");
    threads = threads == 0 ? Runtime.getRuntime().availableProcessors() : threads;
    concurrentJobs = concurrentJobs == 0 ? threads : concurrentJobs;
  }

  /** What a process does. */
  public enum Role {
    ALL,
    API,
    WORKER
  }

  /** The {@code lowvar.limits.*} settings. Sizes left at zero follow the heap. */
  public record Bounds(
      @DefaultValue("0") DataSize body,
      @DefaultValue("1GB") DataSize upload,
      @DefaultValue("0") DataSize jobMemory,
      @DefaultValue("50GB") DataSize storage,
      @DefaultValue("24h") Duration runTime,
      @DefaultValue("20s") Duration compileTime,
      @DefaultValue("5000") int requestsPerSecond) {
    public Bounds {
      require(requestsPerSecond > 0, "limits.requests-per-second must be at least 1");
      long heap = Runtime.getRuntime().maxMemory();
      body = body.toBytes() > 0 ? body : DataSize.ofBytes(heap / 64);
      jobMemory = jobMemory.toBytes() > 0 ? jobMemory : DataSize.ofBytes(heap / 2);
    }
  }

  private static void require(boolean holds, String rule) {
    if (!holds) {
      throw new IllegalArgumentException("lowvar." + rule);
    }
  }
}
