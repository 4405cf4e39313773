package dev.lowvar.run;

import dev.lowvar.model.Datasets;
import dev.lowvar.numeric.Kernels;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** Runs plans, each on its caller's thread and on the helper threads that all runs share. */
public final class Engine implements AutoCloseable {
  private final int helperCount;
  private final ExecutorService helpers;

  /** One run uses at most this many threads, its caller's included. */
  public Engine(int threads) {
    helperCount = threads - 1;
    helpers =
        Executors.newFixedThreadPool(
            Math.max(1, helperCount),
            work -> {
              Thread thread = new Thread(work, "lowvar-helper");
              thread.setDaemon(true);
              return thread;
            });
  }

  /** Runs a plan from its checkpoint; without one that it can read, from the start. */
  public Outcome run(Plan plan, byte @Nullable [] checkpoint, Host host) {
    return drive(
        plan, Checkpoints.read(checkpoint).orElseGet(() -> new State(plan.newSampler())), host);
  }

  /**
   * Goes on from a finished run.
   *
   * @param plan the finished run's, but for its stop rules
   * @param checkpoint its last; without one that can be read, the run starts afresh
   */
  public Outcome extend(Plan plan, byte @Nullable [] checkpoint, Host host) {
    State state = Checkpoints.read(checkpoint).orElseGet(() -> new State(plan.newSampler()));
    state.beginExtension();
    return drive(plan, state, host);
  }

  private Outcome drive(Plan plan, State state, Host host) {
    return new Run(plan, state, host, helpers, helperCount).toEnd();
  }

  /** Compiles the kernels and loads the code of a default job, so that the first one is quick. */
  public void warmUp() {
    Kernels.best().warmUp();
    run(
        Plan.of(Methods.example(Methods.all().get(0)), 1, Datasets.NONE, () -> {}),
        null,
        new Host() {});
  }

  @Override
  public void close() {
    helpers.shutdown();
  }
}
