package dev.lowvar.service;

import dev.lowvar.model.BuiltIns;
import dev.lowvar.model.Datasets;
import dev.lowvar.numeric.Kernels;
import dev.lowvar.run.Engine;
import dev.lowvar.run.Host;
import dev.lowvar.run.Outcome;
import dev.lowvar.run.Plan;
import dev.lowvar.service.http.Replies;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.stereotype.Component;
import tools.jackson.databind.node.ObjectNode;

/** Has the engine compiled before the service reports ready, which waits for Spring's runners. */
@Component
final class WarmUp implements ApplicationRunner {
  private static final Logger LOG = LoggerFactory.getLogger(WarmUp.class);

  /** A quick machine spends the time it has left on rehearsal; a slow one does not wait for it. */
  private static final long REHEARSE_UNTIL_MILLIS = 7500;

  private static final int MOST_REHEARSALS = 100;
  private static final int PATIENCE_SECONDS = 30;

  /** Compiled code belongs to the process, so this happens once. */
  private static final FutureTask<?> FIRST_RUNS =
      new FutureTask<>(Executors.callable(WarmUp::firstRuns));

  /** Starts on another thread, so that the engine loads while Spring does. */
  static void begin() {
    Thread thread = new Thread(FIRST_RUNS, "warm-up");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void run(ApplicationArguments arguments) throws ExecutionException, InterruptedException {
    begin();
    try {
      FIRST_RUNS.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (TimeoutException e) {
      LOG.warn(
          "The kernels are not compiled after {} s. Plain loops serve until they are.",
          PATIENCE_SECONDS);
    }
    for (int seed = 1;
        seed < MOST_REHEARSALS
            && ManagementFactory.getRuntimeMXBean().getUptime() < REHEARSE_UNTIL_MILLIS;
        seed++) {
      rehearse(example(seed));
    }
    if (Kernels.best().lanes() == 1) {
      LOG.warn(
          "Running plain loops: start java with --add-modules jdk.incubator.vector for full speed.");
    }
    LOG.info("Ready.");
  }

  private static void firstRuns() {
    // The kernels warm up on a thread of their own, and compiling a target does not wait for them.
    Kernels.best();
    Plan plan = example(0);
    try (Engine engine = new Engine(1)) {
      engine.warmUp();
    }
    rehearse(plan);
  }

  private static Plan example(int seed) {
    ObjectNode request = (ObjectNode) BuiltIns.all().get(0).example().deepCopy();
    return Plan.of(request.without("seed"), seed, Datasets.NONE, () -> {});
  }

  private static void rehearse(Plan plan) {
    try (Engine engine = new Engine(1)) {
      if (engine.run(plan, null, new Host() {}) instanceof Outcome.Finished finished) {
        Replies.JSON.writeValue(OutputStream.nullOutputStream(), finished.result());
      }
    }
  }
}
