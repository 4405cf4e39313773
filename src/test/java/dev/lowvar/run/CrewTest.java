package dev.lowvar.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lowvar.testing.Runs;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CrewTest {
  private static final int TASKS = 5;

  private final ExecutorService helpers = Executors.newFixedThreadPool(3);
  private final AtomicBoolean cancelled = new AtomicBoolean();
  private final AtomicIntegerArray lapsDone = new AtomicIntegerArray(TASKS);
  private final Plan plan =
      Runs.plan(
          """
          {"target": {"stan": "parameters { real x; } model { x ~ std_normal(); }"}}""");
  private final Host host =
      new Host() {
        @Override
        public boolean cancelled() {
          return cancelled.get();
        }
      };
  private final Crew crew =
      new Crew(plan.target(), new State(plan.newSampler()), new Watch(host, 600, 0), helpers, 3);

  @AfterEach
  void endHelpers() {
    helpers.shutdown();
  }

  private void runLap(int lap, int index) {
    assertThat(lapsDone.get(index)).isEqualTo(lap);
    LockSupport.parkNanos(index * 1000L);
    lapsDone.incrementAndGet(index);
  }

  private void assertAllHaveRun(int laps) {
    for (int index = 0; index < TASKS; index++) {
      assertThat(lapsDone.getAndSet(index, 0)).isEqualTo(laps);
    }
  }

  @Test
  void everyTaskRunsTheLapsCountedInOrder() {
    for (int repeat = 0; repeat < 50; repeat++) {
      int laps = crew.inLaps(TASKS, 40, lap -> (index, evaluator) -> runLap(lap, index));
      assertThat(laps).isBetween(1, 40);
      assertAllHaveRun(laps);
    }
  }

  @Test
  void aCancelledRunEndsWithAWholeLap() {
    int laps =
        crew.inLaps(
            TASKS,
            1000,
            lap ->
                (index, evaluator) -> {
                  cancelled.set(true);
                  runLap(lap, index);
                });
    assertThat(laps).isBetween(1, 2);
    assertAllHaveRun(laps);
  }

  @Test
  void aSlowTaskDoesNotHoldUpTheNextLapOfAnother() {
    CountDownLatch secondLap = new CountDownLatch(1);
    Round round =
        new Round(
            plan.target(),
            2,
            2,
            lap ->
                (index, evaluator) -> {
                  if (lap == 1) {
                    secondLap.countDown();
                  } else if (index == 1) {
                    await(secondLap);
                  }
                },
            () -> true);
    helpers.execute(() -> round.work(task -> task.accept(crew.evaluator())));
    round.work(task -> task.accept(crew.evaluator()));
    assertThat(round.finish()).isEqualTo(2);
  }

  @Test
  void theFirstFailureInTaskOrderIsThrownAsItWas() {
    CountDownLatch laterFailed = new CountDownLatch(1);
    RuntimeException first = new CancellationException();
    assertThatThrownBy(
            () ->
                crew.inLaps(
                    TASKS,
                    10,
                    lap ->
                        (index, evaluator) -> {
                          if (index == 1) {
                            await(laterFailed);
                            throw first;
                          } else if (index == 3) {
                            laterFailed.countDown();
                            throw new StackOverflowError();
                          }
                        }))
        .isSameAs(first);
  }

  private static void await(CountDownLatch latch) {
    try {
      assertThat(latch.await(60, TimeUnit.SECONDS)).isTrue();
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
