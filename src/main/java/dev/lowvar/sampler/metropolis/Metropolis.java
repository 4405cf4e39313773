package dev.lowvar.sampler.metropolis;

import static dev.lowvar.sampler.metropolis.MetropolisMethods.LAIS;
import static dev.lowvar.sampler.metropolis.MetropolisMethods.POISSON;
import static dev.lowvar.sampler.metropolis.MetropolisMethods.SINGLE;
import static java.util.Objects.requireNonNull;

import dev.lowvar.proposal.Affine;
import dev.lowvar.proposal.Start;
import dev.lowvar.sampler.Sampler;
import dev.lowvar.sampler.Setup;
import dev.lowvar.sampler.Summary;
import dev.lowvar.sampler.metropolis.chain.Chains;
import dev.lowvar.sampler.metropolis.chain.Path;
import dev.lowvar.sampler.metropolis.chain.Proposals;
import dev.lowvar.sampler.metropolis.chain.Rule;
import dev.lowvar.sampler.metropolis.chain.Tuning;
import dev.lowvar.sampler.metropolis.control.Warmup;
import dev.lowvar.sampler.metropolis.importance.Defence;
import dev.lowvar.sampler.metropolis.importance.Layout;
import dev.lowvar.sampler.metropolis.poisson.Approximation;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Target;
import dev.lowvar.target.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Random-walk or Langevin chains: tuned together, then sampled in batches that share nothing. */
final class Metropolis implements Sampler {
  private final Settings settings;
  private final Setup setup;
  private final int dimension;
  private final int quantities;
  private final double targetWork;
  private final List<Chains> batches = new ArrayList<>();
  private final List<Recorder> recorders = new ArrayList<>();
  private @Nullable Warmup warmup;
  private @Nullable Plan plan;
  private long iterations;

  Metropolis(Settings settings, Setup setup, Target target) {
    this.settings = settings;
    this.setup = setup;
    dimension = target.dimension();
    quantities = target.quantities().size();
    targetWork = target.work();
  }

  @Override
  public void start(Workers workers, Start start) {
    Affine frame = start.fit();
    if (!settings.precondition()) {
      double[] ones = new double[dimension];
      Arrays.fill(ones, 1);
      frame = Affine.diagonal(frame.location(), ones);
    }
    // An unadjusted chain has no acceptance rate to steer by, so an adjusted one is tuned for it.
    boolean proxy = settings.rule() == Rule.ULA && settings.control().coerces();
    Tuning tuning =
        new Tuning(
            proxy ? Rule.MALA : settings.rule(), frame, settings.kernels(), settings.weights());
    warmup = new Warmup(settings.control(), tuning, setup.replicates());
    List<double[]> points = start.points();
    for (int b = 0; b < batchCount(); b++) {
      List<Rng> rngs =
          IntStream.range(first(b), first(b + 1)).mapToObj(r -> setup.rng("chain", r)).toList();
      batches.add(
          new Chains(warmup.tuning(), rngs, points.subList(first(b), first(b + 1)), quantities));
    }
  }

  @Override
  public double warmUp(Workers workers) {
    Warmup tuner = requireNonNull(warmup);
    long rounds = stepsInASlice(stepWork(tuner.tuning())) / Warmup.PATH_LENGTH + 1;
    for (long round = 0; round < rounds && tuner.shareDone() < 1; round++) {
      Path[][] paths = new Path[batches.size()][];
      workers.forEach(
          paths.length,
          (b, evaluator) ->
              paths[b] =
                  Path.of(batches.get(b), Warmup.PATH_LENGTH, workers.target(), evaluator)
                      .toArray(Path[]::new));
      tuner.update(Arrays.stream(paths).flatMap(Arrays::stream).toList());
      batches.forEach(chains -> chains.retune(tuner.tuning()));
    }
    if (tuner.shareDone() == 1) {
      freeze(workers, tuner);
    }
    return tuner.shareDone();
  }

  private void freeze(Workers workers, Warmup tuner) {
    Tuning tuning = tuner.tuning().withRule(settings.rule());
    workers.forEach(
        batches.size(),
        (b, evaluator) -> {
          Chains chains = batches.get(b);
          chains.retune(tuning);
          chains.beginRecording(evaluator, new Proposals(workers.target(), chains.size()));
        });
    plan = Plan.of(settings, setup, tuner, batches.get(0), workers);
    for (int b = 0; b < batches.size(); b++) {
      recorders.add(new Recorder(plan, batches.get(b), first(b)));
    }
  }

  @Override
  public void advance(Workers workers, long goal) {
    Plan frozen = requireNonNull(plan);
    double work = evaluationsPerIteration() * stepWork(frozen.tuning()) + frozen.work();
    long steps = Math.min(goal - iterations, stepsInASlice(work));
    workers.forEach(
        recorders.size(),
        (b, evaluator) -> recorders.get(b).advance(steps, workers.target(), evaluator));
    iterations += steps;
  }

  @Override
  public long iterations() {
    return iterations;
  }

  @Override
  public double evaluationsPerIteration() {
    List<String> weighed = Plan.weighed(setup, dimension);
    return (weighed.contains(LAIS) ? 2 : 1)
        + (Plan.defended(settings, weighed) ? 1.0 / Defence.INTERVAL : 0);
  }

  /** Some tens of autocorrelation times, so that quantiles and R-hat can be trusted as well. */
  @Override
  public long minimumIterations() {
    return 1000 + dimension * (settings.rule().langevin() ? 5L : 150L);
  }

  @Override
  public Summary summary() {
    return new Report(requireNonNull(plan), requireNonNull(warmup), recorders, iterations)
        .summary();
  }

  @Override
  public long bytes() {
    long covered = setup.wants(POISSON) ? Approximation.covered(dimension, quantities) : 0;
    long chain = 24L * dimension + 8L * quantities + 16 * covered;
    Layout layout = settings.layout();
    int lanes = first(1);
    long mixtures = Plan.weighed(setup, dimension).stream().filter(e -> !e.equals(SINGLE)).count();
    long points = mixtures * settings.kernels().size() * layout.open(lanes) * layout.size();
    long resampled = settings.rule() == Rule.ULA ? 2L * setup.drawsPerReplicate() * quantities : 0;
    return Double.BYTES
        * (setup.replicates() * (chain + resampled)
            + batchCount() * points * (2L * dimension + quantities + 10)
            + 2 * covered * dimension);
  }

  /** Cheap targets fill the lanes; costly ones are spread over more threads. */
  private int batchCount() {
    int lanes = targetWork > 1e6 ? 4 : targetWork > 5e4 ? 8 : 16;
    return (setup.replicates() + lanes - 1) / lanes;
  }

  /** The index of a batch's first replicate. */
  private int first(int batch) {
    return (batch * setup.replicates() + batchCount() - 1) / batchCount();
  }

  private double stepWork(Tuning tuning) {
    double frame = tuning.frame().isDense() ? 4.0 * dimension * dimension : 0;
    return targetWork + frame + 100.0 * dimension + 1000;
  }

  private long stepsInASlice(double work) {
    return (long) Math.max(1, SLICE_WORK / (work * setup.replicates()));
  }
}
