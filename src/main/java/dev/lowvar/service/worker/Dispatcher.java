package dev.lowvar.service.worker;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.SchedulerName;
import com.github.kagkarlsson.scheduler.task.Execution;
import com.github.kagkarlsson.scheduler.task.Task;
import dev.lowvar.service.Settings;
import dev.lowvar.service.http.Ids;
import dev.lowvar.service.job.Handover;
import dev.lowvar.service.job.Tasks;
import java.time.Duration;
import java.util.concurrent.Executors;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.event.EventListener;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;

/** Sets db-scheduler to feed the worker, unless this replica only serves the API. */
@Component
final class Dispatcher implements SmartLifecycle {
  /** How soon a job that another replica accepted is seen. Local ones are signalled. */
  static final Duration POLL = Duration.ofMillis(500);

  private static final int MISSED_HEARTBEATS = 4;
  private static final Duration HAND_BACK_TIME = Duration.ofSeconds(5);

  private final DataSource source;
  private final Worker worker;
  private final Handover handover;
  private final Settings settings;
  private volatile @Nullable Scheduler scheduler;

  Dispatcher(DataSource source, Worker worker, Handover handover, Settings settings) {
    this.source = source;
    this.worker = worker;
    this.handover = handover;
    this.settings = settings;
  }

  @Override
  public boolean isAutoStartup() {
    return false;
  }

  /** Takes no job before the engine is warm: another replica would run it sooner. */
  @EventListener(ApplicationReadyEvent.class)
  void startWhenWarm() {
    if (settings.role() != Settings.Role.API) {
      start();
    }
  }

  @Override
  public void start() {
    Scheduler started =
        Scheduler.create(source, task())
            .jdbcCustomization(new Fairness.Order())
            .schedulerName(new SchedulerName.Fixed("worker-" + Ids.next()))
            .executorService(
                Executors.newFixedThreadPool(
                    settings.concurrentJobs(), new CustomizableThreadFactory("job-")))
            // One candidate at a time, because each start changes whose turn is next.
            .threads(1)
            .pollUsingFetchAndLockOnExecute(0.5, 1)
            .pollingInterval(POLL)
            .heartbeatInterval(settings.heartbeat())
            .missedHeartbeatsLimit(MISSED_HEARTBEATS)
            .shutdownMaxWait(HAND_BACK_TIME)
            .build();
    scheduler = started;
    handover.attach(this::wake);
    started.start();
  }

  private Task<Void> task() {
    return com.github.kagkarlsson.scheduler.task.helper.Tasks.custom(Tasks.NAME, Void.class)
        .onDeadExecution((dead, operations) -> recover(dead.getExecution()))
        .onFailure((failed, operations) -> recover(failed.getExecution()))
        .execute(
            (task, context) -> {
              worker.run(task.getId(), context.getExecution().version, this::wake);
              // The worker has removed or released the task, together with the job's own change.
              return (done, operations) -> {};
            });
  }

  private void recover(Execution execution) {
    worker.recover(execution.taskInstance.getId(), execution.version);
    wake();
  }

  private void wake() {
    Scheduler running = scheduler;
    if (running != null) {
      running.triggerCheckForDueExecutions();
    }
  }

  @Override
  public void stop() {
    Scheduler running = scheduler;
    scheduler = null;
    if (running != null) {
      running.pause();
      worker.handBackAll();
      running.stop();
    }
  }

  @Override
  public boolean isRunning() {
    return scheduler != null;
  }
}
