package dev.lowvar.run;

import static java.util.Objects.requireNonNull;

import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Target;
import dev.lowvar.target.Workers;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The threads of one run: its own, and whichever shared helpers are free. It never waits for a
 * helper that is busy elsewhere, so one job cannot hold up another.
 */
final class Crew implements Workers {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  /** No lap begins after this long, so that the run can report. */
  private static final long LAPS_NANOS = 200_000_000;

  private final Target target;
  private final State state;
  private final Watch watch;
  private final Executor helpers;
  private final int helperCount;
  private final Evaluator uncounted;
  private final Evaluator own;
  private final Queue<Evaluator> spare = new ConcurrentLinkedQueue<>();

  /** Helpers that were called and have not come yet. */
  private final AtomicInteger called = new AtomicInteger();

  private volatile @Nullable Round round;

  Crew(Target target, State state, Watch watch, Executor helpers, int helperCount) {
    this.target = target;
    this.state = state;
    this.watch = watch;
    this.helpers = helpers;
    this.helperCount = helperCount;
    Evaluator bare = target.evaluator(watch);
    own = counting(bare);
    uncounted = (batch, want) -> target.withholdingLog(() -> bare.evaluate(batch, want));
  }

  static long threadNanos() {
    return THREADS.getCurrentThreadCpuTime();
  }

  @Override
  public Target target() {
    return target;
  }

  @Override
  public Evaluator evaluator() {
    return own;
  }

  /** The most threads that may share a {@link #forEach}. No result may depend on it. */
  int size() {
    return 1 + helperCount;
  }

  /** For checks that the clock may call for, which must leave no trace in the state or the log. */
  Evaluator uncounted() {
    return uncounted;
  }

  @Override
  public void checkInterrupt() {
    watch.run();
  }

  @Override
  public void forEach(int count, Task task) {
    inLaps(count, 1, lap -> task);
  }

  @Override
  public int inLaps(int count, int laps, IntFunction<Task> lap) {
    long end = watch.elapsed() + LAPS_NANOS;
    Round current =
        new Round(
            target,
            count,
            laps,
            lap,
            () -> watch.reason() == Watch.Reason.NONE && watch.elapsed() < end);
    round = current;
    for (int more = Math.min(helperCount, count - 1) - called.get(); more > 0; more--) {
      called.incrementAndGet();
      helpers.execute(this::help);
    }
    current.work(task -> task.accept(own));
    return current.finish();
  }

  private void help() {
    called.decrementAndGet();
    requireNonNull(round)
        .work(
            task -> {
              long began = threadNanos();
              Evaluator found = spare.poll();
              Evaluator evaluator = found != null ? found : counting(target.evaluator(watch));
              task.accept(evaluator);
              spare.add(evaluator);
              state.cpuNanos.addAndGet(threadNanos() - began);
            });
  }

  private Evaluator counting(Evaluator evaluator) {
    return (batch, want) -> {
      watch.run();
      evaluator.evaluate(batch, want);
      if (want.density()) {
        state.evaluations.addAndGet(batch.size);
        state.rejections.watch(batch);
      }
    };
  }
}
