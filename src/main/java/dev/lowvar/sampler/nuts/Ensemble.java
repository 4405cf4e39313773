package dev.lowvar.sampler.nuts;

import dev.lowvar.sampler.Sampler;
import dev.lowvar.sampler.Setup;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Want;
import dev.lowvar.target.Workers;
import dev.lowvar.transport.Transport;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** All chains and the metric that they share. No chain's path depends on how they are grouped. */
final class Ensemble implements Serializable {
  /** A cheap gradient is mostly overhead, which a full batch shares best. */
  private static final int WIDE_GROUP = 16;

  /** A costly one gains more from threads, down to one vector of chains each. */
  private static final int NARROW_GROUP = 8;

  private static final double COSTLY_WORK = 1e5;

  private static final int MOST_HALVINGS = 8;

  /** No division mends a jump in the density, so each crossing costs the finest. */
  private static final int HALVINGS_AT_JUMPS = 3;

  private final double targetWork;

  /** How often a {@link Leap} may be halved. */
  final int mostHalvings;

  private final Chain[] chains;
  private Transport transport = Transport.NONE;
  private Metric metric;

  /** Starts chain c at {@code points.get(c)}, where the density is finite. */
  Ensemble(Workers workers, Setup setup, List<double[]> points, Metric metric) {
    this.metric = metric;
    targetWork = workers.target().work();
    mostHalvings = workers.target().continuous() ? MOST_HALVINGS : HALVINGS_AT_JUMPS;
    chains = new Chain[points.size()];
    Arrays.setAll(chains, c -> new Chain(metric.dimension(), setup.rng("nuts", c)));
    start(workers, Tables.transpose(points.toArray(double[][]::new)));
  }

  private void start(Workers workers, double[][] positions) {
    Batch batch = workers.target().batch(chains.length);
    System.arraycopy(positions, 0, batch.position, 0, positions.length);
    straight(workers).evaluator().evaluate(batch, Want.DENSITY_AND_GRADIENT);
    for (int c = 0; c < chains.length; c++) {
      chains[c].state.logDensity = batch.logDensity[c];
    }
    place(batch.position, batch.gradient);
  }

  Transport transport() {
    return transport;
  }

  /** The workers in the coordinates that the metric whitens. */
  Workers straight(Workers workers) {
    return transport.over(workers);
  }

  /** Of a value and gradient in those coordinates. */
  double gradientWork() {
    return targetWork + transport.work();
  }

  int size() {
    return chains.length;
  }

  Metric metric() {
    return metric;
  }

  /** The transitions that every chain has finished. */
  long iterations() {
    return Arrays.stream(chains).mapToLong(chain -> chain.iterations).min().orElseThrow();
  }

  void resetIterations() {
    for (Chain chain : chains) {
      chain.iterations = 0;
    }
  }

  /** Chain c's counts since they were last taken. */
  Tally takeTally(int c) {
    return chains[c].takeTally();
  }

  double stepWork() {
    return Economy.stepWork(gradientWork(), metric.dimension(), metric.rank());
  }

  /** The leapfrog steps of each chain that make a slice. */
  long stepsInSlice() {
    return Math.max(1, (long) (Sampler.SLICE_WORK / chains.length / stepWork()));
  }

  /** Gives each chain up to {@code steps} gradients. Each group gets a driver of its own. */
  void run(Workers workers, long steps, Function<Evaluator, Lanes.Driver> drivers) {
    int width = targetWork > COSTLY_WORK ? NARROW_GROUP : WIDE_GROUP;
    straight(workers)
        .forEach(
            (chains.length + width - 1) / width,
            (group, evaluator) -> {
              Batch batch = workers.target().batch(Math.min(width, chains.length - group * width));
              new Lanes(chains, group * width, batch, metric)
                  .run(evaluator, steps, drivers.apply(evaluator));
            });
  }

  /** Moves to another metric between transitions, leaving each chain where it is. */
  void adopt(Metric next) {
    double[][] positions = new double[metric.dimension()][chains.length];
    double[][] gradients = new double[metric.dimension()][chains.length];
    metric.colourPositions(positions(), positions, chains.length, metric.scratch(chains.length));
    metric.colourGradients(gradients(), gradients, chains.length);
    metric = next;
    place(positions, gradients);
  }

  /** The same, with another transport too. */
  void adopt(Transport nextTransport, Metric next, Workers workers) {
    double[][] positions = new double[metric.dimension()][chains.length];
    metric.colourPositions(positions(), positions, chains.length, metric.scratch(chains.length));
    transport.bend(positions);
    nextTransport.straighten(positions);
    transport = nextTransport;
    metric = next;
    start(workers, positions);
  }

  private void place(double[][] positions, double[][] gradients) {
    metric.whitenPositions(positions, positions(), chains.length);
    metric.whitenGradients(gradients, gradients(), chains.length, metric.scratch(chains.length));
  }

  private double[][] positions() {
    return Arrays.stream(chains).map(chain -> chain.state.position).toArray(double[][]::new);
  }

  private double[][] gradients() {
    return Arrays.stream(chains).map(chain -> chain.state.gradient).toArray(double[][]::new);
  }
}
