package dev.lowvar.sampler.independent;

import static java.util.Objects.requireNonNull;

import dev.lowvar.proposal.Component;
import dev.lowvar.proposal.Proposal;
import dev.lowvar.proposal.Rows;
import dev.lowvar.proposal.Start;
import dev.lowvar.sampler.Setup;
import dev.lowvar.sampler.independent.AdaptiveIm.Settings;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Target;
import dev.lowvar.target.Want;
import dev.lowvar.target.Workers;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Fits a proposal, gives it tails by a pilot run, and burns each chain in under it. */
final class Warmup implements Serializable {
  /** From light to heavy. */
  private static final List<Integer> TAILS =
      List.of(Component.GAUSSIAN, 100, 50, 25, 15, 10, 7, AdaptiveIm.FEWEST_DEGREES);

  /** A proposal that was asked to be a Student-t gets tails at least this heavy. */
  private static final int LIGHTEST_STUDENT = 25;

  /** Arithmetic operations that a fit of default length stays within, unless that is too short. */
  private static final double MOST_WORK = 2e10;

  private static final int SHORTEST_FIT = 512;
  private static final int SMALLEST_PILOT = 32;

  /** In mean holding times of the chain. */
  private static final int BURN_IN = 32;

  private static final int LONGEST_BURN_IN = 1024;

  private final Settings settings;
  private final Setup setup;
  private final Proposal modes;
  private final Fitting fitting;
  private final int pilotSize;
  private final List<Walker> walkers = new ArrayList<>();
  private @Nullable Pilot pilot;
  private @Nullable Proposal proposal;
  private long burnIn;

  Warmup(Settings settings, Setup setup, Target target, Start start) {
    this.settings = settings;
    this.setup = setup;
    modes = start.modes();
    double affordable = Math.max(SHORTEST_FIT, MOST_WORK / target.work());
    long usual =
        (long)
            Math.min(
                setup.warmUpBudget() / 2.0,
                Math.min(affordable, 3072 + 128.0 * target.dimension()));
    Integer warmup = settings.warmup();
    long points = warmup == null ? usual : (long) warmup * setup.replicates();
    fitting = new Fitting(settings, modes, target, points, setup.rng("adaptation", 0));
    pilotSize =
        (int)
            Math.max(
                SMALLEST_PILOT, Math.min(MomentMatching.mostKept(target.dimension()), usual) / 2);
    for (int r = 0; r < setup.replicates(); r++) {
      double[] fallback = start.points().get(r);
      walkers.add(new Walker(fallback, target.quantities().size(), setup.rng("chain", r)));
    }
  }

  /** Spends about so many evaluations, and returns the share done. */
  double advance(Workers workers, long points) {
    if (fitting.shareDone() < 1) {
      fitting.advance(workers, points);
      return 0.6 * fitting.shareDone();
    }
    if (pilot == null) {
      pilot = new Pilot(fitting.proposal(), pilotSize, setup.rng("pilot", 0));
    }
    if (proposal == null) {
      double share = pilot.advance(workers, points);
      if (share == 1) {
        proposal = withTails(pilot, workers);
        double holding = Rows.dot(pilot.masses(), pilot.weights(proposal), pilot.size);
        long most =
            Math.min(LONGEST_BURN_IN, Math.max(4, setup.warmUpBudget() / 4 / walkers.size()));
        burnIn = BURN_IN * holding < most ? (long) Math.ceil(BURN_IN * Math.max(1, holding)) : most;
      }
      return 0.6 + 0.3 * share;
    }
    burn(proposal, workers);
    return burnIn > 0 ? 0.9 : 1;
  }

  private Proposal withTails(Pilot sample, Workers workers) {
    Integer freedom = settings.freedom();
    List<Integer> tails = freedom != null ? List.of(freedom) : TAILS;
    if (freedom == null && "student-t".equals(settings.proposal())) {
      tails = TAILS.subList(TAILS.indexOf(LIGHTEST_STUDENT), TAILS.size());
    }
    // A Gaussian that was asked for is the paper's, which minimises the KL divergence.
    return "gaussian".equals(settings.proposal())
        ? fitting.proposal()
        : sample.withBestTails(tails, workers);
  }

  private void burn(Proposal frozen, Workers workers) {
    int steps = (int) Math.min(burnIn, Batch.PREFERRED_SIZE);
    burnIn -= steps;
    boolean last = burnIn == 0;
    workers.forEach(
        walkers.size(),
        (r, evaluator) -> {
          Batch batch = workers.target().batch(steps);
          walkers.get(r).walk(frozen, batch, Want.DENSITY_AND_QUANTITIES, evaluator);
          if (last) {
            walkers.get(r).ensureValid(frozen, batch, evaluator);
          }
        });
  }

  /** For when it is done. */
  Tuning tuning(Workers workers) {
    Proposal frozen = requireNonNull(proposal);
    int count = workers.target().quantities().size();
    Probes probes = new Probes(frozen, workers, setup.rng("controls", 0));
    Controls controls = Controls.find(probes, count);
    double[] origin = new double[count];
    Arrays.setAll(
        origin, k -> Double.isFinite(walkers.get(0).quantity(k)) ? walkers.get(0).quantity(k) : 0);
    Outskirts outskirts = Outskirts.of(requireNonNull(pilot), frozen, probes, count);
    return new Tuning(
        frozen, fitting.name(), controls, controls.means(frozen), origin, outskirts, modes);
  }

  List<Replicate> replicates(Tuning tuning) {
    return walkers.stream()
        .map(walker -> new Replicate(walker, tuning, fitting.continued(), setup))
        .toList();
  }
}
