package dev.lowvar.sampler.qmc;

import dev.lowvar.estimator.Histograms;
import dev.lowvar.estimator.ScoreControl;
import dev.lowvar.proposal.Affine;
import dev.lowvar.proposal.BlindSpot;
import dev.lowvar.proposal.Component;
import dev.lowvar.proposal.NeckRisk;
import dev.lowvar.proposal.Proposal;
import dev.lowvar.proposal.Sample;
import dev.lowvar.proposal.Start;
import dev.lowvar.proposal.Tuner;
import dev.lowvar.sampler.Setup;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Target;
import dev.lowvar.target.Want;
import dev.lowvar.target.Workers;
import java.util.ArrayList;
import java.util.List;

/** Turns a tuned proposal into chains: their kernel, control variates and first states. */
record Pilot(List<Chain> chains, BlindSpot blindSpot, NeckRisk neckRisk) {
  /** The pilot is kept to a part of the shortest run, which has 16 replicates of 1024 points. */
  private static final int MOST_POINTS = 6144;

  /**
   * What control variates leave grows like the next power; one more keeps its errors near normal.
   */
  private static final int TAIL_MARGIN = 2;

  /** The efficiency of a pilot run; a perfect fit has about 0.7. */
  private static final double GOOD_FIT = 0.55;

  private static final double NEARLY_GAUSSIAN = 0.05;
  private static final double FAR_FROM_GAUSSIAN = 0.5;

  static Pilot run(Tuner tuner, Start start, Settings settings, Setup setup, Workers workers) {
    Target target = workers.target();
    Rng rng = setup.rng("pilot", 0);
    Affine shape = tuner.modes().mainShape();
    Sample sample = tuner.sample();
    double budget = 6e7 + 12_000 * target.work();
    ScoreControl control;
    if (setup.wants("score-cv") && target.continuous()) {
      int degree = degreeWithinReach(tuner, target, budget);
      int more = morePoints(tuner, target, degree);
      sample = sample.withRoom(more);
      sample.addFrom(
          tuner.proposal(sample, degree + TAIL_MARGIN), more, Want.EVERYTHING, rng, workers);
      control = ScoreControl.fit(shape, sample, budget, highestDegree(settings));
    } else {
      control = ScoreControl.none(shape, sample);
    }
    Kernel kernel = kernel(tuner, sample, control.degree(), settings);
    BlindSpot blindSpot =
        kernel instanceof IndependentKernel independent
                && !settings.adaptDuringSampling()
                && sample.misfit(shape) > FAR_FROM_GAUSSIAN
            ? tuner.blindSpot(independent.proposal(), workers)
            : BlindSpot.NONE;
    while (control.degree() > 1 && control.backfires(blindSpot, sample)) {
      control = ScoreControl.fit(shape, sample, budget, control.degree() - 1);
    }
    Histograms.Grid grid = Histograms.Grid.of(sample, control.origin());
    List<Chain> chains = new ArrayList<>();
    for (Chain.State state : states(sample, start, rng, workers)) {
      RunningMoments adaptation =
          settings.adaptDuringSampling() ? new RunningMoments(shape, settings.proposals()) : null;
      chains.add(
          new Chain(
              state,
              kernel,
              adaptation,
              control,
              grid,
              setup.drawsPerReplicate(),
              setup.rng("chain", chains.size())));
    }
    return new Pilot(chains, blindSpot, NeckRisk.of(start, tuner.modes(), sample));
  }

  private static Kernel kernel(Tuner tuner, Sample sample, int degree, Settings settings) {
    Affine shape = tuner.modes().mainShape();
    boolean goodFit = tuner.efficiency() > GOOD_FIT;
    if (settings.local()) {
      return settings.localKernel(shape, sample.misfit(shape) < NEARLY_GAUSSIAN);
    }
    if (settings.adaptDuringSampling()) {
      return new IndependentKernel(Proposal.of(shape, Component.GAUSSIAN), null);
    }
    return new IndependentKernel(
        tuner.proposal(sample, degree + TAIL_MARGIN),
        goodFit ? new EvidenceControl(tuner.fit(), sample.logMeanWeight()) : null);
  }

  /** Without a defensive tail, a run goes there too seldom to judge the error of a high degree. */
  private static int highestDegree(Settings settings) {
    return settings.adaptDuringSampling() || settings.local() ? 1 : Integer.MAX_VALUE;
  }

  private static int degreeWithinReach(Tuner tuner, Target target, double budget) {
    for (int degree = 1; ; degree++) {
      double effective = ScoreControl.pointsFor(target.dimension(), degree);
      double points = effective / tuner.efficiency();
      if (!(points <= room(tuner))
          || ScoreControl.degree(
                  target.dimension(), target.quantities().size(), 1.1 * points, effective, budget)
              < degree) {
        return degree - 1;
      }
    }
  }

  /** What the pilot lacks for control variates of this degree, in whole batches. */
  private static int morePoints(Tuner tuner, Target target, int degree) {
    double wanted =
        degree == 0 ? 0 : ScoreControl.pointsFor(target.dimension(), degree) / tuner.efficiency();
    double missing = Math.max(wanted, Math.min(room(tuner), 1024)) - tuner.sample().offered();
    return (int) Math.ceil(Math.max(0, missing) / Batch.PREFERRED_SIZE) * Batch.PREFERRED_SIZE;
  }

  private static double room(Tuner tuner) {
    return Math.min(MOST_POINTS, tuner.sample().offered() + (double) Math.max(0, tuner.budget()));
  }

  /**
   * Resampled pilot points, which are nearly stationary, unless so few count that they would tie.
   */
  private static List<Chain.State> states(Sample sample, Start start, Rng rng, Workers workers) {
    int count = start.points().size();
    List<Chain.State> states = new ArrayList<>();
    double[] weights = sample.weights(1);
    if (Sample.effectiveSize(weights) >= 50) {
      Cumulative sums = new Cumulative(weights, weights.length);
      while (states.size() < count) {
        states.add(Chain.State.of(sample, sums.indexAt(rng.uniform() * sums.total())));
      }
      return states;
    }
    Batch batch = workers.target().batch(count);
    for (int r = 0; r < count; r++) {
      batch.setPoint(r, start.points().get(r));
      batch.seed[r] = rng.nextLong();
    }
    workers.evaluator().evaluate(batch, Want.EVERYTHING);
    while (states.size() < count) {
      states.add(Chain.State.of(batch, states.size()));
    }
    return states;
  }
}
