package dev.lowvar.sampler;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.estimator.Trace;
import dev.lowvar.proposal.Start;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Target;
import dev.lowvar.target.Want;
import dev.lowvar.target.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Runs a program without parameters: each iteration draws its generated quantities afresh. */
public final class Simulation implements Sampler {
  private final List<Trace> traces;
  private final List<Rng> generators;
  private final int draws;
  private final double work;
  private long iterations;

  public Simulation(Target target, Setup setup) {
    draws = setup.drawsPerReplicate();
    work = target.work() + 100.0 * target.quantities().size() + 100;
    traces =
        IntStream.range(0, setup.replicates())
            .mapToObj(r -> new Trace(target.quantities().size(), draws))
            .toList();
    generators =
        IntStream.range(0, setup.replicates()).mapToObj(r -> setup.rng("simulation", r)).toList();
  }

  @Override
  public void start(Workers workers, Start start) {}

  @Override
  public double warmUp(Workers workers) {
    return 1;
  }

  @Override
  public void advance(Workers workers, long goal) {
    int count =
        (int)
            Math.max(
                1, Math.min((double) (goal - iterations), SLICE_WORK / (work * traces.size())));
    workers.forEach(
        traces.size(),
        (r, evaluator) -> {
          Batch batch = workers.target().batch(Math.min(count, Batch.PREFERRED_SIZE));
          for (int done = 0; done < count; done += batch.size) {
            batch.size = Math.min(batch.capacity(), count - done);
            Arrays.setAll(batch.seed, p -> p < batch.size ? generators.get(r).nextLong() : 0);
            evaluator.evaluate(batch, Want.DENSITY_AND_QUANTITIES);
            for (int p = 0; p < batch.size; p++) {
              if (!Double.isFinite(batch.logDensity[p])) {
                throw new InvalidInput("/target", workers.target().explainRejection(new double[0]));
              }
              traces.get(r).add(batch.quantities, p);
            }
          }
        });
    iterations += count;
  }

  @Override
  public long iterations() {
    return iterations;
  }

  @Override
  public double evaluationsPerIteration() {
    return 1;
  }

  @Override
  public long minimumIterations() {
    return draws;
  }

  @Override
  public Summary summary() {
    Map<String, Object> diagnostics = Map.of("evidenceWithheld", "The model has no parameters.");
    return new Summary(
        "simulation",
        Map.of("plain", Trace.plain(traces)),
        Trace.sd(traces),
        Trace.draws(traces),
        null,
        diagnostics,
        List.of());
  }

  @Override
  public long bytes() {
    return 0;
  }
}
