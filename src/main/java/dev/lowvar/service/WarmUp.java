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
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.stereotype.Component;

/** Has the engine compiled before the service reports ready, which waits for Spring's runners. */
@Component
final class WarmUp implements ApplicationRunner {
  private static final Logger LOG = LoggerFactory.getLogger(WarmUp.class);

  /** A quick machine spends the time it has left on rehearsal; a slow one does not wait for it. */
  private static final long REHEARSE_UNTIL_MILLIS = 7500;

  private static final int MOST_REHEARSALS = 100;

  private final Settings settings;

  WarmUp(Settings settings) {
    this.settings = settings;
  }

  @Override
  public void run(ApplicationArguments arguments) {
    if (settings.role() != Settings.Role.API) {
      try (Engine engine = new Engine(1)) {
        engine.warmUp();
        int rehearsals = 0;
        do {
          rehearse(engine, rehearsals++);
        } while (rehearsals < MOST_REHEARSALS
            && ManagementFactory.getRuntimeMXBean().getUptime() < REHEARSE_UNTIL_MILLIS);
      }
    }
    if (Kernels.best().lanes() == 1) {
      LOG.warn(
          "Running plain loops: start java with --add-modules jdk.incubator.vector for full speed.");
    }
    LOG.info("Ready.");
  }

  /** A job on the catalogue's first example, from request to reply. */
  private static void rehearse(Engine engine, int seed) {
    Plan plan = Plan.of(BuiltIns.all().get(0).example(), seed, Datasets.NONE, () -> {});
    if (engine.run(plan, null, new Host() {}) instanceof Outcome.Finished finished) {
      Replies.JSON.writeValue(OutputStream.nullOutputStream(), finished.result());
    }
  }
}
