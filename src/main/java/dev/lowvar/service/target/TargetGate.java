package dev.lowvar.service.target;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.model.Datasets;
import dev.lowvar.service.Settings;
import dev.lowvar.service.dataset.DatasetStore;
import dev.lowvar.service.http.Intake;
import dev.lowvar.service.http.Refusal;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.springframework.stereotype.Component;

/** Lets a few requests at a time run users' programs, each for a bounded time. */
@Component
public final class TargetGate {
  /** A dataset is in memory as columns, as the model's data and as folded constants. */
  private static final int DATASET_COPIES = 3;

  private final DatasetStore datasets;
  private final Duration limit;
  private final Semaphore places;
  private final int placesOfOne;
  private final Map<String, Semaphore> placesByOwner = new ConcurrentHashMap<>();

  TargetGate(DatasetStore datasets, Settings settings) {
    this.datasets = datasets;
    limit = settings.limits().compileTime();
    placesOfOne = Math.max(2, settings.threads());
    places = new Semaphore(2 * placesOfOne, true);
  }

  /** Gives the work the owner's datasets and an interrupt that throws when time is up. */
  public <T> T run(
      String owner, Intake.Allowance allowance, BiFunction<Datasets, Runnable, T> work) {
    Datasets own = datasets.of(owner, bytes -> allowance.take(DATASET_COPIES * bytes));
    Semaphore ownPlaces =
        placesByOwner.computeIfAbsent(owner, name -> new Semaphore(placesOfOne, true));
    return holding(
        ownPlaces, () -> holding(places, () -> timed(interrupt -> work.apply(own, interrupt))));
  }

  private <T> T timed(Function<Runnable, T> work) {
    long start = System.nanoTime();
    AtomicBoolean over = new AtomicBoolean();
    try {
      return work.apply(
          () -> {
            if (!over.get() && System.nanoTime() - start > limit.toNanos()) {
              throw new InvalidInput(
                  "/target",
                  "Preparing the target took over the limit of "
                      + limit.toSeconds()
                      + " s. Look for a loop that never ends.");
            }
          });
    } catch (StackOverflowError e) {
      throw new InvalidInput("/target", "The target nests or recurses too deeply.");
    } catch (OutOfMemoryError e) {
      throw new InvalidInput("/target", "The target needs more memory than the service has.");
    } finally {
      // What was compiled may keep the interrupt, and outlives this request.
      over.set(true);
    }
  }

  private <T> T holding(Semaphore semaphore, Supplier<T> work) {
    boolean held = false;
    try {
      held = semaphore.tryAcquire(limit.toSeconds() + 10, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (!held) {
      throw Refusal.busy("Too many targets are being prepared. Try again shortly.");
    }
    try {
      return work.get();
    } finally {
      semaphore.release();
    }
  }
}
