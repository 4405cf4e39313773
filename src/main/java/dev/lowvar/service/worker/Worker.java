package dev.lowvar.service.worker;

import dev.lowvar.data.Fault;
import dev.lowvar.run.Outcome;
import dev.lowvar.service.MemoryPool;
import dev.lowvar.service.Settings;
import dev.lowvar.service.http.Problem;
import dev.lowvar.service.http.Refusal;
import dev.lowvar.service.job.JobMetrics;
import dev.lowvar.service.job.Signals;
import dev.lowvar.service.job.Tasks;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.springframework.dao.DataAccessException;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;
import org.springframework.transaction.TransactionException;

/** Takes one turn at a job: from picking it to storing how it ended, or handing it back. */
@Component
final class Worker implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Worker.class);
  private static final Duration LOOK = Duration.ofMillis(250);
  private static final Duration RETRY = Duration.ofSeconds(1);

  private final ScheduledThreadPoolExecutor timer =
      new ScheduledThreadPoolExecutor(1, task -> new Thread(task, "job-watch"));
  private final CountDownLatch closing = new CountDownLatch(1);
  private final Claims claims;
  private final Fairness fairness;
  private final Tasks tasks;
  private final Signals signals;
  private final JobMetrics metrics;
  private final Runner runner;
  private final MemoryPool memory;

  Worker(
      Claims claims,
      Fairness fairness,
      Tasks tasks,
      Signals signals,
      JobMetrics metrics,
      Runner runner,
      Settings settings) {
    this.claims = claims;
    this.fairness = fairness;
    this.tasks = tasks;
    this.signals = signals;
    this.metrics = metrics;
    this.runner = runner;
    memory = new MemoryPool(settings.limits().jobMemory().toBytes());
    timer.setRemoveOnCancelPolicy(true);
  }

  /** Runs the job whose task was picked at this version; {@code started} is told when it starts. */
  void run(String id, long fence, Runnable started) {
    try (MDC.MDCCloseable ignored = MDC.putCloseable("job", id);
        MemoryPool.Loan loan = memory.loan()) {
      Optional<Claim> claim = reserve(id, loan) ? claims.claim(id, fence) : Optional.empty();
      if (claim.isEmpty()) {
        tasks.release(id, fence, System.currentTimeMillis());
        return;
      }
      started.run();
      long start = System.nanoTime();
      takeTurn(claim.get());
      metrics.ran(Duration.ofNanos(System.nanoTime() - start));
    } finally {
      signals.changed(id);
    }
  }

  void recover(String id, long fence) {
    try (MDC.MDCCloseable ignored = MDC.putCloseable("job", id)) {
      if (claims.recover(id, fence)) {
        signals.changed(id);
      }
    }
  }

  void handBackAll() {
    closing.countDown();
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  private boolean isClosing() {
    return closing.getCount() == 0;
  }

  /** The job stays queued until running ones leave it enough memory. */
  private boolean reserve(String id, MemoryPool.Loan loan) {
    while (!isClosing()) {
      Optional<Long> bytes = claims.memory(id);
      if (bytes.isEmpty() || loan.grow(bytes.get(), RETRY)) {
        return bytes.isPresent();
      }
    }
    return false;
  }

  private void takeTurn(Claim claim) {
    Turn turn = new Turn(claim, claims, fairness, this::isClosing);
    ScheduledFuture<?> watch =
        timer.scheduleWithFixedDelay(
            turn::look, LOOK.toMillis(), LOOK.toMillis(), TimeUnit.MILLISECONDS);
    BooleanSupplier ending;
    try (Signals.Subscription ignored =
        signals.listen(claim.id(), () -> timer.execute(turn::look))) {
      ending = ending(claim, turn);
    } finally {
      watch.cancel(false);
    }
    persist(ending);
  }

  /** Runs the job, and gives the write that records how the turn ended. */
  private BooleanSupplier ending(Claim claim, Turn turn) {
    Outcome outcome;
    try {
      outcome = runner.run(claim, turn);
    } catch (DataAccessException | Refusal e) {
      LOG.warn("It cannot be loaded now: {}", e.getMessage());
      pause();
      outcome = new Outcome.Suspended();
    } catch (OutOfMemoryError | StackOverflowError e) {
      LOG.warn("It overran a limit: {}", e.toString());
      outcome =
          new Outcome.Failed(
              List.of(
                  new Fault(
                      "",
                      "The job needs more memory, or recurses more deeply, than a worker allows.")));
    } catch (RuntimeException e) {
      LOG.error("The engine failed.", e);
      return () ->
          claims.fail(
              claim,
              Problem.of(
                  HttpStatus.INTERNAL_SERVER_ERROR,
                  "The service is at fault; its log has the details."));
    }
    if (outcome instanceof Outcome.Finished finished) {
      return () -> claims.finish(claim, finished);
    }
    if (outcome instanceof Outcome.Failed failed) {
      return () ->
          claims.fail(claim, Problem.of(HttpStatus.UNPROCESSABLE_CONTENT, failed.faults()));
    }
    if (outcome instanceof Outcome.Cancelled) {
      return () -> claims.cancel(claim);
    }
    LOG.info("Handing it back.");
    return () -> claims.handBack(claim, turn.stalled());
  }

  /** Keeps the outcome through an outage. At shutdown it is dropped, and the job is resumed. */
  private void persist(BooleanSupplier write) {
    do {
      try {
        if (!write.getAsBoolean()) {
          LOG.info("It was deleted or given to another worker, so this outcome is dropped.");
        }
        return;
      } catch (DataAccessException | TransactionException e) {
        LOG.warn("Its outcome cannot be stored yet: {}", e.getMessage());
      }
    } while (pause());
  }

  /** False if the process is shutting down. */
  private boolean pause() {
    try {
      return !closing.await(RETRY.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
