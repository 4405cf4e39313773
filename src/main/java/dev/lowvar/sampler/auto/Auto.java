package dev.lowvar.sampler.auto;

import static java.util.Objects.requireNonNull;

import dev.lowvar.data.Field;
import dev.lowvar.data.Json;
import dev.lowvar.data.Option;
import dev.lowvar.proposal.NeckRisk;
import dev.lowvar.proposal.Start;
import dev.lowvar.proposal.Tuner;
import dev.lowvar.sampler.Method;
import dev.lowvar.sampler.Sampler;
import dev.lowvar.sampler.Setup;
import dev.lowvar.sampler.Summary;
import dev.lowvar.sampler.nuts.Nuts;
import dev.lowvar.sampler.qmc.MpQmcmc;
import dev.lowvar.sampler.qmc.Weights;
import dev.lowvar.target.Target;
import dev.lowvar.target.Workers;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Runs mp-qmcmc if its pilot runs promise more effective draws for each evaluation than NUTS gives,
 * and NUTS otherwise. Independent proposals fail quietly, so it looks at the weights again after
 * every period, and starts over with NUTS if they have turned bad.
 */
public final class Auto implements Sampler {
  /** The estimators that it gives whichever method it picks. */
  public static final List<String> COMMON_ESTIMATORS = List.of("score-cv", "plain");

  private static final Option<Integer> WARMUP =
      Option.whole(
          "warmup",
          "Warm-up transitions of each chain if nuts is picked; by default it chooses.",
          0,
          10_000_000);

  public static final Method METHOD =
      new Method(
          "auto",
          "Fits the target, then runs mp-qmcmc where an independent proposal suits it and nuts where none does. diagnostics.choice says which, and why.",
          List.of(WARMUP),
          MpQmcmc.METHOD.estimators(),
          List.of(),
          Auto::new);

  /**
   * NUTS gives 0.1 effective draws a gradient on a Gaussian, and less on whatever fits so badly.
   */
  private static final double NUTS_EFFICIENCY = 0.025;

  /** NUTS cannot weigh separate modes, so there it is the last resort. */
  private static final double LEAST_EFFICIENCY = 0.005;

  /** Even a useless proposal has one effective point, which in a small pilot looks like a share. */
  private static final double FEWEST_EFFECTIVE = 10;

  /** With fewer evaluations than this for a warm-up, it is too late to change method. */
  private static final long SECOND_WARM_UP = 50_000;

  private final Nuts fallback;
  private final Setup setup;
  private Sampler running;
  private @Nullable Start start;
  private String choice = "";
  private boolean startedOver;

  private Auto(Field options, Target target, Setup setup) {
    running = new MpQmcmc(Field.root(Json.parse("{}")), target, setup);
    fallback = new Nuts(target, setup, WARMUP.given(options).orElse(null));
    this.setup = setup;
  }

  @Override
  public void start(Workers workers, Start found) {
    start = found;
    running.start(workers, found);
  }

  @Override
  public double warmUp(Workers workers) {
    startedOver = false;
    if (choice.isEmpty() && running instanceof MpQmcmc independent) {
      if (!independent.tune(workers)) {
        choose(independent.tuner(), workers);
      }
      return 0;
    }
    return running.warmUp(workers);
  }

  private void choose(Tuner tuner, Workers workers) {
    double efficiency = tuner.efficiency();
    boolean measured = efficiency * tuner.sample().offered() >= FEWEST_EFFECTIVE;
    String pilot =
        String.format(
            Locale.ROOT,
            "The best independent proposal gave %.2g effective draws an evaluation in its pilot run",
            efficiency);
    Start found = requireNonNull(start);
    boolean proper = !found.improper();
    if (proper && !(measured && efficiency >= leastEfficiency())) {
      fallBack(pilot + ", which is too few, so nuts ran.", workers);
    } else if (proper && tuner.followsRidge()) {
      // A mixture stops short of the ends, and its weights do not show it.
      fallBack("The posterior is too curved for a mixture of Gaussians, so nuts ran.", workers);
    } else if (proper && NeckRisk.of(found, tuner.modes(), tuner.sample()) == NeckRisk.HIGH) {
      fallBack("The posterior is far from a Gaussian and may be a funnel, so nuts ran.", workers);
    } else {
      choice = pilot + ", before control variates, so mp-qmcmc ran.";
    }
  }

  private double leastEfficiency() {
    return requireNonNull(start).modes().components().size() > 1
        ? LEAST_EFFICIENCY
        : NUTS_EFFICIENCY;
  }

  private void fallBack(String why, Workers workers) {
    choice = why;
    running = fallback;
    running.start(workers, requireNonNull(start));
  }

  @Override
  public void advance(Workers workers, long goal) {
    boolean young = iterations() < minimumIterations();
    running.advance(workers, goal);
    // A long first period is looked at early too, while there is still time to change.
    boolean grown = young && iterations() >= minimumIterations();
    if (mayStartOver()
        && running instanceof MpQmcmc independent
        && (grown || independent.atEndOfPeriod())
        && !requireNonNull(start).improper()) {
      Optional<String> fault = fault(independent.weights());
      startedOver = fault.isPresent();
      fault.ifPresent(
          why -> fallBack("mp-qmcmc was tried first, but " + why + ", so nuts ran.", workers));
    }
  }

  private boolean mayStartOver() {
    double spent = (double) iterations() * evaluationsPerIteration() * setup.replicates();
    return setup.warmUpBudget() >= SECOND_WARM_UP && spent <= (double) setup.warmUpBudget();
  }

  @Override
  public void beginExtension() {
    running.beginExtension();
  }

  private Optional<String> fault(Weights weights) {
    if (weights.heavierThan(Weights.DOUBTFUL_SHAPE)) {
      return Optional.of(
          String.format(
              Locale.ROOT, "its weights had a heavy tail (Pareto k = %.2f)", weights.paretoK()));
    }
    if (weights.dominated(0.1)) {
      return Optional.of(
          String.format(
              Locale.ROOT, "one of its weights was %.0f times the mean", weights.largest()));
    }
    if (weights.missesMass()) {
      return Optional.of(
          String.format(
              Locale.ROOT,
              "it missed about %.2g%% of the posterior",
              100 * weights.unseen().mass()));
    }
    if (weights.mayMissNeck()) {
      return Optional.of("it may have missed the neck of a funnel");
    }
    if (!(weights.efficiency() >= leastEfficiency() / 2)) {
      return Optional.of(
          String.format(
              Locale.ROOT,
              "it gave only %.2g effective draws an evaluation",
              weights.efficiency()));
    }
    return weights.scoreFails()
        ? Optional.of("the mean score showed that it missed part of the posterior")
        : Optional.empty();
  }

  @Override
  public boolean startedOver() {
    return startedOver;
  }

  @Override
  public long iterations() {
    return running.iterations();
  }

  @Override
  public double evaluationsPerIteration() {
    return running.evaluationsPerIteration();
  }

  @Override
  public long minimumIterations() {
    return running.minimumIterations();
  }

  @Override
  public boolean stopsAnywhere() {
    return running.stopsAnywhere();
  }

  @Override
  public long stoppingPlace(long goal) {
    return running.stoppingPlace(goal);
  }

  @Override
  public double iterationsToShrink(double factor) {
    return running.iterationsToShrink(factor);
  }

  @Override
  public void finish(Workers workers) {
    running.finish(workers);
  }

  @Override
  public long evaluationsToFinish(long iterations) {
    return running.evaluationsToFinish(iterations);
  }

  @Override
  public boolean hasSummary() {
    return running.hasSummary();
  }

  @Override
  public Summary summary() {
    Summary found = running.summary();
    Map<String, Object> diagnostics = new LinkedHashMap<>(Map.of("choice", choice));
    diagnostics.putAll(found.diagnostics());
    return new Summary(
        found.method(),
        found.estimates(),
        found.sd(),
        found.draws(),
        found.evidence(),
        diagnostics,
        found.warnings(),
        found.marginals(),
        found.traits());
  }

  @Override
  public long bytes() {
    return Math.max(running.bytes(), fallback.bytes());
  }
}
