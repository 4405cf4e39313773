package dev.lowvar.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lowvar.data.Field;
import dev.lowvar.data.Json;
import dev.lowvar.sampler.auto.Auto;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Target;
import dev.lowvar.target.Workers;
import dev.lowvar.testing.OneThread;
import dev.lowvar.testing.Requests;
import dev.lowvar.testing.Runs;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class AutoTest {
  private final Target heavy =
      Runs.plan(Requests.stan("parameters { vector[2] x; } model { x ~ student_t(2, 0, 1); }"))
          .target();

  /** A machine on which the clock allows so many laps in a call. */
  private record Machine(Target target, Evaluator evaluator, int mostLaps) implements Workers {
    @Override
    public void forEach(int count, Task task) {
      new OneThread(target, evaluator).forEach(count, task);
    }

    @Override
    public int inLaps(int count, int laps, IntFunction<Task> lap) {
      for (int i = 0; i < Math.min(laps, mostLaps); i++) {
        forEach(count, lap.apply(i));
      }
      return Math.min(laps, mostLaps);
    }

    @Override
    public void checkInterrupt() {}
  }

  @Test
  void theSpeedOfTheMachineDoesNotDecideWhetherItStartsOver() {
    List<Object> slow = LongStream.range(0, 8).mapToObj(seed -> choice(seed, 1)).toList();
    assertThat(slow).anyMatch(choice -> choice.toString().contains("tried first"));
    assertThat(LongStream.range(0, 8).mapToObj(seed -> choice(seed, 64))).isEqualTo(slow);
  }

  /** After one long period of mp-qmcmc, or a little of nuts. */
  private Object choice(long seed, int laps) {
    Setup setup = new Setup(seed, 16, 250, Auto.METHOD.estimators(), 300_000);
    Sampler auto = Auto.METHOD.factory().create(Field.root(Json.parse("{}")), heavy, setup);
    Machine machine = new Machine(heavy, heavy.evaluator(() -> {}), laps);
    auto.start(machine, new OneThread(heavy).search(seed));
    do {
      double done = 0;
      while (done < 1) {
        done = auto.warmUp(machine);
      }
      long goal = auto.stoppingPlace(256);
      while (!auto.startedOver() && auto.iterations() < goal) {
        auto.advance(machine, goal);
      }
    } while (auto.startedOver());
    return auto.summary().diagnostics().get("choice");
  }
}
