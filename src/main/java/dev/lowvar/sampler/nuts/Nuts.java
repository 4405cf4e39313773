package dev.lowvar.sampler.nuts;

import dev.lowvar.estimator.Draws;
import dev.lowvar.estimator.Evidence;
import dev.lowvar.estimator.Histograms;
import dev.lowvar.proposal.Affine;
import dev.lowvar.proposal.Start;
import dev.lowvar.sampler.Method;
import dev.lowvar.sampler.Sampler;
import dev.lowvar.sampler.Setup;
import dev.lowvar.sampler.Summary;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Target;
import dev.lowvar.target.Workers;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The method {@code nuts}: {@link WarmUp}, then {@link Sampling}, then the {@link Bridge}. */
public final class Nuts implements Sampler {
  static final String NAME = "nuts";
  static final String SCORE_CV = "score-cv";

  public static final Method METHOD =
      new Method(
          NAME,
          "The No-U-Turn sampler, with a step size and a metric learnt from all chains together."
              + " For many parameters, or a posterior far from a Gaussian.",
          Tuning.OPTIONS,
          List.of(SCORE_CV, "plain"),
          List.of(),
          (options, target, setup) -> new Nuts(target, setup, Tuning.read(options)));

  /** Enough for R-hat, and for rare divergences to show. */
  private static final int LEAST_TRANSITIONS = 2400;

  private static final int LEAST_ITERATIONS = 100;

  private static final double SELDOM_DIVIDED = 0.01;

  /** About how many tables of a window's draws are held while a transport is fitted. */
  private static final long WINDOW_TABLES = 20;

  private final Setup setup;
  private final Tuning tuning;
  private final int dimension;
  private final int quantities;
  private final boolean continuous;
  private final boolean hasEvidence;
  private @Nullable WarmUp warmUp;
  private @Nullable Sampling sampling;
  private double warmUpSteps = 1;
  private double targetAcceptance;
  private long warmUpIterations;
  private @Nullable Evidence evidence;
  private boolean bridged;

  /** With the usual options; a null {@code warmUp} lets it choose the transitions of each chain. */
  public Nuts(Target target, Setup setup, @Nullable Integer warmUp) {
    this(target, setup, Tuning.usual(warmUp));
  }

  private Nuts(Target target, Setup setup, Tuning tuning) {
    this.setup = setup;
    this.tuning = tuning;
    dimension = target.dimension();
    quantities = target.quantities().size();
    continuous = target.continuous();
    hasEvidence = target.evidenceObstacle().isEmpty();
  }

  @Override
  public void start(Workers workers, Start start) {
    // The fit's correlations are left out: the first window of gradients finds them again.
    Affine fit = start.fit();
    Metric metric = Metric.diagonal(fit.location(), fit.sd());
    warmUp =
        new WarmUp(tuning, setup, new Ensemble(workers, setup, start.points(), metric), quantities);
  }

  @Override
  public double warmUp(Workers workers) {
    WarmUp going = Objects.requireNonNull(warmUp);
    double done = going.advance(workers);
    if (done == 1) {
      beginSampling(workers, going);
      warmUp = null;
    }
    return done;
  }

  private void beginSampling(Workers workers, WarmUp ended) {
    Ensemble ensemble = ended.ensemble;
    Tally last = ended.lastStage();
    warmUpSteps = Math.max(1, last.meanSteps());
    warmUpIterations = ensemble.iterations();
    targetAcceptance = ended.stepSize().target();
    List<Draw> draws = ended.lastDraws();
    Controls controls =
        setup.wants(SCORE_CV) && continuous && last.count(Ending.EDGE) == 0 && !draws.isEmpty()
            ? Controls.fit(
                draws,
                warmUpSteps * ensemble.stepWork(),
                ensemble.metric(),
                ensemble.straight(workers),
                setup.rng("nuts-controls", 0))
            : null;
    Histograms.Grid grid = grid(draws, ensemble, workers);
    List<Ledger> ledgers =
        IntStream.range(0, ensemble.size())
            .mapToObj(c -> new Ledger(grid, setup, c, ended.gaussian(), controls))
            .toList();
    boolean stiff =
        continuous && last.dividedShare() > SELDOM_DIVIDED && ensemble.transport().size() == 0;
    sampling = new Sampling(ensemble, ledgers, ended.stepSize().value(), tuning.maxDepth(), stiff);
    warmUpSteps *= sampling.relativeCost();
  }

  /** A batch of draws from all over the last window is enough to place the bins. */
  private Histograms.Grid grid(List<Draw> draws, Ensemble ensemble, Workers workers) {
    Batch batch = Draw.batch(workers.target());
    int count = Math.min(draws.size(), batch.capacity());
    if (count > 0) {
      Draw.evaluate(
          IntStream.range(0, count)
              .mapToObj(i -> draws.get(Draws.spaced(i, count, draws.size())))
              .toList(),
          ensemble.metric(),
          batch,
          ensemble.straight(workers).evaluator(),
          setup.rng("nuts-grid", 0));
    }
    return Histograms.Grid.of(batch.quantities, count);
  }

  @Override
  public void advance(Workers workers, long goal) {
    bridged = false;
    evidence = null;
    Objects.requireNonNull(sampling).advance(workers, goal);
  }

  @Override
  public long iterations() {
    return sampling == null ? 0 : sampling.ensemble.iterations();
  }

  @Override
  public double evaluationsPerIteration() {
    return sampling == null || iterations() == 0 ? warmUpSteps : sampling.tally.meanSteps();
  }

  @Override
  public long minimumIterations() {
    return Math.max(LEAST_ITERATIONS, LEAST_TRANSITIONS / setup.replicates());
  }

  @Override
  public void finish(Workers workers) {
    if (hasEvidence && sampling != null && iterations() > 0) {
      Draws densities = Report.densities(sampling);
      evidence =
          Bridge.to(
                  densities,
                  sampling.ledgers.get(0).gaussian,
                  sampling.ensemble.straight(workers),
                  setup)
              .evidence()
              .orElse(null);
      bridged = true;
    }
  }

  @Override
  public long evaluationsToFinish(long iterations) {
    return hasEvidence ? setup.replicates() * Math.min(iterations, Ledger.DENSITIES_KEPT) : 0;
  }

  @Override
  public Summary summary() {
    Report report =
        new Report(Objects.requireNonNull(sampling), tuning, targetAcceptance, warmUpIterations);
    return report.summary(evidence, bridged);
  }

  @Override
  public long bytes() {
    long chains = setup.replicates();
    long trees = chains * dimension * (18 + 3L * tuning.maxDepth());
    long window =
        chains
            * Window.room(dimension + quantities, setup.replicates())
            * (WINDOW_TABLES * dimension + quantities);
    return Double.BYTES * (trees + window + 2 * chains * Ledger.DENSITIES_KEPT * 8);
  }
}
