package dev.lowvar.testing;

import dev.lowvar.data.Field;
import dev.lowvar.data.Json;
import dev.lowvar.proposal.Search;
import dev.lowvar.proposal.Start;
import dev.lowvar.sampler.Method;
import dev.lowvar.sampler.Sampler;
import dev.lowvar.sampler.Setup;
import dev.lowvar.sampler.Summary;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Target;
import dev.lowvar.target.Workers;

/** Drives a sampler on the calling thread, with no stop rule and no judging. */
public record OneThread(Target target, Evaluator evaluator) implements Workers {
  public OneThread(Target target) {
    this(target, target.evaluator(() -> {}));
  }

  /** Runs 16 replicates with all the method's estimators; {@code options} is the sampler's JSON. */
  public static Summary run(
      Method method, String options, Target target, long iterations, long seed) {
    Setup setup = new Setup(seed, 16, 250, method.estimators(), Long.MAX_VALUE);
    Sampler sampler = method.factory().create(Field.root(Json.parse(options)), target, setup);
    OneThread workers = new OneThread(target);
    return workers.run(sampler, workers.search(seed), iterations);
  }

  public Summary run(Sampler sampler, Start start, long iterations) {
    sampler.start(this, start);
    double done = 0;
    while (done < 1) {
      done = sampler.warmUp(this);
    }
    long goal = sampler.stoppingPlace(iterations);
    while (sampler.iterations() < goal) {
      sampler.advance(this, goal);
    }
    sampler.finish(this);
    return sampler.summary();
  }

  public Start search(long seed) {
    double[] given = target.unconstrain(Field.root(Json.parse("null")));
    return Search.run(this, given, 16, new Rng(seed), Long.MAX_VALUE);
  }

  @Override
  public void forEach(int count, Task task) {
    for (int i = 0; i < count; i++) {
      task.run(i, evaluator);
    }
  }

  @Override
  public void checkInterrupt() {}
}
