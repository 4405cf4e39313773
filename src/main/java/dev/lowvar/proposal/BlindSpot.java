package dev.lowvar.proposal;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Want;
import dev.lowvar.target.Workers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * The part of the posterior that a proposal all but misses, as a mixture does the ends of a curved
 * ridge. A run that never lands there sees healthy weights, so it is sought on purpose: rounds of
 * population Monte Carlo (Cappé, Guillin, Marin and Robert 2004) move towards the large weights.
 */
public final class BlindSpot implements Serializable {
  public static final BlindSpot NONE = new BlindSpot(List.of());

  private static final int ROUNDS = 7;
  private static final int POINTS = 256;
  static final int EVALUATIONS = ROUNDS * POINTS;

  /** The first rounds only find the way. */
  private static final int UNCOUNTED = 3;

  private static final int CENTRES = 16;

  /** A region that a run expects to hit no more often than this counts as missed. */
  private static final int HITS = 2;

  /** What control variates leave grows about like this power of the fall in log density. */
  private static final int GROWTH = 4;

  /** Beyond this weight the search goes by mass alone, or it would run off to where none is. */
  private static final double LARGE = 200;

  /**
   * The points of one round.
   *
   * @param weight each one's under the proposal, over the mean weight
   * @param logMass the share of the posterior that each stands for
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
  private record Round(Sample sample, double[] weight, double[] logMass) implements Serializable {}

  private final List<Round> rounds;

  private BlindSpot(List<Round> rounds) {
    this.rounds = rounds;
  }

  /**
   * Searches from the pilot's points.
   *
   * @param fit the proposal without its tails, whose components give the search its local shapes
   */
  static BlindSpot of(Proposal proposal, Proposal fit, Sample pilot, Rng rng, Workers workers) {
    double level = pilot.logMeanWeight();
    double bulk = Rows.dot(pilot.weights(1), pilot.logDensity, pilot.size());
    List<Round> counted = new ArrayList<>();
    Round latest = weigh(pilot, proposal, level);
    for (int round = 0; round < ROUNDS && latest.sample.size() > 0; round++) {
      Want want = round < UNCOUNTED ? Want.DENSITY : Want.EVERYTHING;
      latest =
          weigh(
              Sample.draw(around(latest, fit, bulk), POINTS, want, rng, workers), proposal, level);
      if (round >= UNCOUNTED) {
        counted.add(latest);
      }
    }
    return new BlindSpot(counted);
  }

  /**
   * Gives batches of points with the logs of their shares of the posterior: for the region of the
   * largest weights, as far as a run of so many proposals may well have missed it.
   */
  public void missedBy(long proposals, BiConsumer<Batch, double[]> consumer) {
    double least = largestSurelySeen(proposals);
    for (Round round : rounds) {
      double[] logMass = new double[round.sample.size()];
      Arrays.setAll(
          logMass, p -> round.weight[p] > least ? round.logMass[p] : Double.NEGATIVE_INFINITY);
      consumer.accept(round.sample.asBatch(), logMass);
    }
  }

  /** Gives points with what each adds to an estimate's variance, per squared deviation. */
  public void forEachVariance(BiConsumer<Sample, double[]> consumer) {
    for (Round round : rounds) {
      double[] factor = new double[round.sample.size()];
      Arrays.setAll(factor, p -> Elementary.exp(round.logMass[p]) * round.weight[p]);
      consumer.accept(round.sample, factor);
    }
  }

  private double largestSurelySeen(long proposals) {
    record Point(double weight, double chance) {}
    List<Point> points = new ArrayList<>();
    for (Round round : rounds) {
      for (int p = 0; p < round.weight.length; p++) {
        points.add(new Point(round.weight[p], Elementary.exp(round.logMass[p]) / round.weight[p]));
      }
    }
    points.sort(Comparator.comparingDouble(point -> -point.weight));
    double hits = 0;
    for (Point point : points) {
      hits += point.chance * (double) proposals;
      if (!(hits <= HITS)) {
        return Math.max(1, point.weight);
      }
    }
    return 1;
  }

  private static Round weigh(Sample sample, Proposal proposal, double level) {
    double[] weight = proposal.logDensity(sample.position, sample.size());
    Arrays.setAll(weight, p -> Elementary.exp(sample.logDensity[p] - level - weight[p]));
    double logTotal = level + Elementary.log(sample.offered() * (ROUNDS - UNCOUNTED));
    return new Round(
        sample,
        weight,
        Arrays.stream(sample.logWeight, 0, sample.size()).map(w -> w - logTotal).toArray());
  }

  /** A Gaussian at each of the points that add most to the variance of the weights. */
  private static Proposal around(Round round, Proposal fit, double bulk) {
    double[] variance = new double[round.weight.length];
    for (int p = 0; p < variance.length; p++) {
      double depth = 1 + Math.max(0, bulk - round.sample.logDensity[p]);
      variance[p] =
          round.logMass[p]
              + Elementary.log(Math.min(round.weight[p], LARGE))
              + GROWTH * Elementary.log(depth);
    }
    return new Proposal(
        IntStream.range(0, variance.length)
            .boxed()
            .sorted(Comparator.comparingDouble(p -> -variance[p]))
            .limit(CENTRES)
            .map(p -> Batch.column(round.sample.position, p))
            .map(point -> new Component(1, nearest(fit, point).movedTo(point), Component.GAUSSIAN))
            .toList());
  }

  private static Affine nearest(Proposal fit, double[] point) {
    return fit.components().stream()
        .map(Component::shape)
        .max(Comparator.comparingDouble(s -> Proposal.of(s, Component.GAUSSIAN).logDensity(point)))
        .orElseThrow();
  }
}
