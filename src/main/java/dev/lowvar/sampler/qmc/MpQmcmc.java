package dev.lowvar.sampler.qmc;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import dev.lowvar.data.Field;
import dev.lowvar.proposal.BlindSpot;
import dev.lowvar.proposal.NeckRisk;
import dev.lowvar.proposal.Search;
import dev.lowvar.proposal.Start;
import dev.lowvar.proposal.Tuner;
import dev.lowvar.sampler.Method;
import dev.lowvar.sampler.Sampler;
import dev.lowvar.sampler.Setup;
import dev.lowvar.sampler.Summary;
import dev.lowvar.stream.Stream;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Target;
import dev.lowvar.target.Want;
import dev.lowvar.target.Workers;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Algorithms 1 to 7 of Schwedes and Calderhead (2018), which share one loop: the estimator {@code
 * plain} is Algorithms 1, 2 and 5, and {@code weighted} is 3, 4, 6 and 7.
 *
 * <p>Departures: each proposal reads one tuple, whose last number draws an index, so a coordinate
 * always reads the same place of a tuple. Unless asked otherwise, adaptation ends with warm-up.
 */
public final class MpQmcmc implements Sampler {
  public static final Method METHOD =
      new Method(
          "mp-qmcmc",
          "Many proposals an iteration, driven by a quasi-random stream and all used in the estimates. The fastest where a Gaussian or a small mixture fits.",
          Settings.OPTIONS,
          List.of("score-cv", "pooled", "weighted", "plain"),
          List.of(),
          MpQmcmc::new);

  private static final int LOCAL_WARM_UP = 100;
  private static final int MOST_LAPS = 64;

  /** What a thread needs for a group of chains. */
  private record Scratch(List<Cloud> clouds, Batch joint) {}

  private final Settings settings;
  private final Setup setup;
  private final Schedule schedule;
  private final int dimension;
  private final int quantityCount;
  private final Want want;
  private final double work;
  private final long burnIn;
  private @Nullable Start start;
  private @Nullable Tuner tuner;
  private boolean tuned;
  private List<Chain> chains = List.of();
  private BlindSpot blindSpot = BlindSpot.NONE;
  private NeckRisk neckRisk = NeckRisk.LOW;
  private long burnt;

  public MpQmcmc(Field options, Target target, Setup setup) {
    this.setup = setup;
    settings = Settings.read(options, target);
    schedule = new Schedule(settings.stream(), settings.tuples());
    dimension = target.dimension();
    quantityCount = target.quantities().size();
    boolean gradient = settings.langevin() || (setup.wants("score-cv") && target.continuous());
    want = gradient ? Want.EVERYTHING : Want.DENSITY_AND_QUANTITIES;
    work = target.work() + 200.0 * dimension + 30.0 * quantityCount + 1000;
    double affordable =
        (double) setup.warmUpBudget() / 2 / (setup.replicates() * evaluationsPerIteration());
    Integer asked = settings.warmup();
    burnIn =
        asked != null
            ? asked
            : settings.local()
                ? (long)
                    Math.min(LOCAL_WARM_UP + 20.0 * dimension / settings.proposals(), affordable)
                : 0;
  }

  @Override
  public void start(Workers workers, Start found) {
    start = found;
    tuner = new Tuner(found.modes(), setup.warmUpBudget() / 2, setup.rng("tuner", 0), workers);
  }

  /** Does a pilot run if one is still worthwhile, and says whether it did. */
  public boolean tune(Workers workers) {
    tuned = tuned || !settings.adapt() || !tuner().improve(workers);
    return !tuned;
  }

  /** Until the chains are made. */
  public Tuner tuner() {
    return requireNonNull(tuner);
  }

  @Override
  public double warmUp(Workers workers) {
    if (tune(workers)) {
      return 0.25;
    }
    if (chains.isEmpty()) {
      Pilot pilot = Pilot.run(tuner(), requireNonNull(start), settings, setup, workers);
      chains = pilot.chains();
      blindSpot = pilot.blindSpot();
      neckRisk = pilot.neckRisk();
      tuner = null;
    } else {
      burnt += iterate(workers, burnIn - burnt, ahead -> settings.tuples(), false);
    }
    return burnt == burnIn ? 1 : 0.5 + 0.5 * (double) burnt / (double) burnIn;
  }

  @Override
  public void advance(Workers workers, long goal) {
    if (schedule.left() == 0) {
      schedule.open(goal);
      chains.forEach(chain -> chain.openPeriod(settings.stream(), schedule.level()));
    }
    // A call ends at the least length, which is a counted place to judge a long first period.
    long end = iterations() < minimumIterations() ? Math.min(goal, minimumIterations()) : goal;
    long most = Math.min(schedule.left(), end - iterations());
    schedule.advance(iterate(workers, most, schedule::tuplesOf, true));
    if (atEndOfPeriod()) {
      chains.forEach(chain -> chain.closePeriod(settings.stream() != Stream.PSEUDO));
    }
  }

  public boolean atEndOfPeriod() {
    return schedule.left() == 0;
  }

  /** Does at most so many iterations, a slice's work in each lap, and says how many it did. */
  private int iterate(Workers workers, long most, IntUnaryOperator tuples, boolean record) {
    double perIteration = setup.replicates() * (evaluationsPerIteration() * work + 50_000);
    int perLap = (int) Math.max(1, 2 * SLICE_WORK / perIteration);
    int count = (int) Math.max(1, Math.min(most, (long) MOST_LAPS * perLap));
    int together =
        Math.min(chains.size(), Math.max(1, Batch.PREFERRED_SIZE / settings.proposals()));
    Deque<Scratch> spare = new ConcurrentLinkedDeque<>();
    IntFunction<Workers.Task> laps =
        lap ->
            (task, evaluator) -> {
              List<Chain> group =
                  chains.subList(task * together, Math.min(chains.size(), (task + 1) * together));
              Scratch scratch =
                  requireNonNullElseGet(spare.poll(), () -> scratch(workers.target(), together));
              List<Cloud> clouds = scratch.clouds.subList(0, group.size());
              for (int i = lap * perLap; i < Math.min(count, (lap + 1) * perLap); i++) {
                iteration(group, clouds, scratch.joint, tuples.applyAsInt(i), evaluator, record);
              }
              spare.push(scratch);
            };
    int groups = (chains.size() + together - 1) / together;
    return Math.min(count, perLap * workers.inLaps(groups, (count + perLap - 1) / perLap, laps));
  }

  private Scratch scratch(Target target, int together) {
    int capacity = schedule.mostTuples();
    int width = chains.get(0).kernel.width();
    return new Scratch(
        IntStream.range(0, together).mapToObj(c -> new Cloud(target, width, capacity)).toList(),
        target.batch(together > 1 ? together * capacity : 0));
  }

  private void iteration(
      List<Chain> group,
      List<Cloud> clouds,
      Batch joint,
      int tuples,
      Evaluator evaluator,
      boolean record) {
    for (int c = 0; c < group.size(); c++) {
      group.get(c).prepare(clouds.get(c), tuples, settings.local() ? tuples - 1 : tuples);
      group.get(c).kernel.drawAuxiliary(clouds.get(c), evaluator);
    }
    if (settings.langevin()) {
      Cloud.evaluateTogether(
          clouds.stream().map(cloud -> cloud.auxiliary).toList(),
          joint,
          evaluator,
          Want.DENSITY_AND_GRADIENT);
    }
    for (int c = 0; c < group.size(); c++) {
      group.get(c).kernel.propose(clouds.get(c), evaluator);
    }
    Cloud.evaluateTogether(
        clouds.stream().map(cloud -> cloud.points).toList(), joint, evaluator, want);
    for (int c = 0; c < group.size(); c++) {
      group.get(c).kernel.weigh(clouds.get(c), evaluator);
      group.get(c).transit(clouds.get(c), settings.transition(), record);
    }
  }

  @Override
  public long iterations() {
    return schedule.iterations();
  }

  @Override
  public double evaluationsPerIteration() {
    double points = schedule.meanTuples();
    return settings.curved() ? points + (points + 2) * dimension : points;
  }

  @Override
  public long minimumIterations() {
    int forDraws = (setup.drawsPerReplicate() + settings.proposals() - 1) / settings.proposals();
    return schedule.periodOfAtLeast(Math.max(forDraws, settings.local() ? 100 : 1));
  }

  @Override
  public boolean stopsAnywhere() {
    return schedule.stopsAnywhere();
  }

  @Override
  public long stoppingPlace(long goal) {
    return schedule.stoppingPlace(goal);
  }

  @Override
  public double iterationsToShrink(double factor) {
    // A period's error falls at least a little faster than that of independent points.
    double exponent = settings.stream() == Stream.PSEUDO ? 2 : 1.7;
    return (double) iterations() * StrictMath.pow(factor, exponent);
  }

  @Override
  public void beginExtension() {
    schedule.beginExtension();
  }

  /** For the independent kernel. */
  public Weights weights() {
    return Weights.of(chains, Findings.pool(chains), blindSpot, neckRisk);
  }

  @Override
  public Summary summary() {
    return Findings.of(chains, settings, iterations(), blindSpot, neckRisk);
  }

  @Override
  public long bytes() {
    long perPoint =
        8L
            * (8L * dimension
                + 2L * quantityCount
                + (settings.curved() ? 5L * dimension * dimension : 0));
    long pilot = dimension > Search.LARGEST_DENSE ? 1024 : 8192;
    return perPoint * (pilot + 2L * Math.max(settings.tuples(), Batch.PREFERRED_SIZE));
  }
}
