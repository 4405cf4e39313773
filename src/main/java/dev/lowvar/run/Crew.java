package dev.lowvar.run;

import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Target;
import dev.lowvar.target.Workers;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * The threads of one run: its own, and whichever shared helpers are free. It never waits for a
 * helper that is busy elsewhere, so one job cannot hold up another.
 */
final class Crew implements Workers {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private final Target target;
  private final State state;
  private final Runnable interrupt;
  private final Executor helpers;
  private final int helperCount;
  private final Evaluator uncounted;
  private final Evaluator own;
  private final Queue<Evaluator> spare = new ConcurrentLinkedQueue<>();

  /** Helpers that were called and have not come yet. */
  private final AtomicInteger called = new AtomicInteger();

  private volatile Round round = new Round(0, (index, evaluator) -> {});

  Crew(Target target, State state, Runnable interrupt, Executor helpers, int helperCount) {
    this.target = target;
    this.state = state;
    this.interrupt = interrupt;
    this.helpers = helpers;
    this.helperCount = helperCount;
    Evaluator bare = target.evaluator(interrupt);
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
    interrupt.run();
  }

  @Override
  public void forEach(int count, Task task) {
    Round current = new Round(count, task);
    round = current;
    for (int more = Math.min(helperCount, count - 1) - called.get(); more > 0; more--) {
      called.incrementAndGet();
      helpers.execute(this::help);
    }
    for (int i = current.claim(); i < count; i = current.claim()) {
      int index = i;
      current.run(index, () -> task.run(index, own));
    }
    current.finish();
  }

  private void help() {
    called.decrementAndGet();
    Round current = round;
    for (int i = current.claim(); i < current.count; i = current.claim()) {
      int index = i;
      current.run(
          index,
          () -> {
            long began = threadNanos();
            Evaluator found = spare.poll();
            Evaluator evaluator = found != null ? found : counting(target.evaluator(interrupt));
            current.task.run(index, evaluator);
            spare.add(evaluator);
            state.cpuNanos.addAndGet(threadNanos() - began);
          });
    }
  }

  private Evaluator counting(Evaluator evaluator) {
    return (batch, want) -> {
      interrupt.run();
      evaluator.evaluate(batch, want);
      if (want.density()) {
        state.evaluations.addAndGet(batch.size);
        state.rejections.watch(batch);
      }
    };
  }

  /** One call of {@link #forEach}. */
  private final class Round {
    final int count;
    final Task task;
    private final AtomicInteger next = new AtomicInteger();
    private final Semaphore ended = new Semaphore(0);
    private final AtomicReferenceArray<Throwable> failures;
    private final AtomicReferenceArray<Runnable> printouts;

    Round(int count, Task task) {
      this.count = count;
      this.task = task;
      failures = new AtomicReferenceArray<>(count);
      printouts = new AtomicReferenceArray<>(count);
    }

    int claim() {
      return next.getAndIncrement();
    }

    void run(int index, Runnable work) {
      try {
        printouts.set(index, target.withholdingLog(work));
      } catch (RuntimeException | Error failure) {
        failures.set(index, failure);
      } finally {
        ended.release();
      }
    }

    /**
     * Waits for all tasks. Their printouts and failures count in task order, whichever thread met
     * them.
     */
    void finish() {
      ended.acquireUninterruptibly(count);
      for (int i = 0; i < count; i++) {
        if (failures.get(i) instanceof RuntimeException failure) {
          throw failure;
        }
        if (failures.get(i) instanceof Error failure) {
          throw failure;
        }
        printouts.get(i).run();
      }
    }
  }
}
