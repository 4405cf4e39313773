package dev.lowvar.run;

import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Target;
import dev.lowvar.target.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** One call of {@link Workers#inLaps}: it hands out the tasks in order, lap after lap. */
final class Round {
  /** Runs a task on the calling thread, with an evaluator that no other thread is using. */
  interface Lender {
    void run(Consumer<Evaluator> task);
  }

  /** A task in one lap. When it has ended, it gives its printout or its failure. */
  private record Leg(
      int lap, int index, @Nullable Leg before, CompletableFuture<Runnable> printout) {}

  private final Target target;
  private final int count;
  private final int laps;
  private final IntFunction<Workers.Task> tasks;
  private final BooleanSupplier goOn;
  private final List<Leg> legs = new ArrayList<>();
  private boolean closed;
  private volatile boolean failed;

  /**
   * @param goOn asked before each lap but the first
   */
  Round(Target target, int count, int laps, IntFunction<Workers.Task> tasks, BooleanSupplier goOn) {
    this.target = target;
    this.count = count;
    this.laps = laps;
    this.tasks = tasks;
    this.goOn = goOn;
    closed = count == 0;
  }

  /** Takes tasks until none is left to begin. */
  void work(Lender lender) {
    for (Leg leg = claim(); leg != null; leg = claim()) {
      run(leg, lender);
    }
  }

  /**
   * Waits for all tasks, after {@link #work}, and counts the laps. Printouts and failures count in
   * task order, whichever thread met them.
   */
  int finish() {
    legs.forEach(leg -> leg.printout.exceptionally(failure -> null).join());
    for (Leg leg : legs) {
      try {
        leg.printout.join().run();
      } catch (CompletionException wrapped) {
        if (wrapped.getCause() instanceof Error error) {
          throw error;
        }
        throw wrapped.getCause() instanceof RuntimeException failure ? failure : wrapped;
      }
    }
    return count == 0 ? laps : legs.size() / count;
  }

  private synchronized @Nullable Leg claim() {
    int next = legs.size();
    closed =
        closed
            || (next > 0
                && next % count == 0
                && (next / count == laps || failed || !goOn.getAsBoolean()));
    if (closed) {
      return null;
    }
    Leg before = next < count ? null : legs.get(next - count);
    legs.add(new Leg(next / count, next % count, before, new CompletableFuture<>()));
    return legs.get(next);
  }

  private void run(Leg leg, Lender lender) {
    try {
      if (leg.before != null) {
        leg.before.printout.join();
      }
      Runnable work = () -> lender.run(evaluator -> tasks.apply(leg.lap).run(leg.index, evaluator));
      leg.printout.complete(target.withholdingLog(work));
    } catch (RuntimeException | Error failure) {
      failed = true;
      leg.printout.completeExceptionally(new CompletionException(failure));
    }
  }
}
