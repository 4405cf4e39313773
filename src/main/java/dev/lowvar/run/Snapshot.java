package dev.lowvar.run;

import dev.lowvar.diagnostic.DrawStatistics;
import dev.lowvar.diagnostic.Verdict;
import dev.lowvar.diagnostic.Warning;
import dev.lowvar.estimator.Draws;
import dev.lowvar.estimator.Evidence;
import dev.lowvar.estimator.Pool;
import dev.lowvar.proposal.Start;
import dev.lowvar.sampler.Summary;
import dev.lowvar.target.Target;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A run's findings at one moment, judged. It shares nothing with the sampler, and outlives it. */
final class Snapshot {
  private static final String WITHHELD = "evidenceWithheld";

  private final Plan plan;
  private final Headlines headlines;
  private final List<DrawStatistics> statistics;
  private final Judge judge;
  private final List<Warning> warnings = new ArrayList<>();
  private final Map<String, Object> diagnostics;
  private final @Nullable Evidence evidence;
  private final long iterations;

  Snapshot(Plan plan, State state, Headlines headlines, List<DrawStatistics> statistics) {
    this.plan = plan;
    this.headlines = headlines;
    iterations = state.sampler.iterations();
    this.statistics = statistics;
    judge = new Judge(plan.target().quantities(), headlines, statistics);
    diagnostics = new LinkedHashMap<>(headlines.summary.diagnostics());
    diagnostics.put("maxRhat", judge.maxRhat);
    diagnostics.put("minEssBulk", judge.minEssBulk);
    diagnostics.put("minEssTail", judge.minEssTail);
    warnings.addAll(headlines.summary.warnings());
    warnings.addAll(judge.warnings());
    if (state.start != null) {
      describeSearch(state.start);
    }
    describeSupport(state.rejections, headlines.beyondEdge);
    evidence = evidence(state.start != null && state.start.improper());
  }

  private void describeSearch(Start start) {
    int modes = start.peaks();
    diagnostics.put("modesFound", modes);
    if (start.heavyTailed() && !start.improper()) {
      addUnlessGiven(
          Warning.doubtful(
              "heavy-tail",
              "In some direction the density falls so slowly that the variance, and perhaps the mean, may not exist."
                  + " Use the median and quantiles, or a prior with lighter tails."));
    }
    if (start.neck() && !headlines.summary.traits().contains(Summary.Trait.ENTERS_NECKS)) {
      addUnlessGiven(
          Warning.doubtful(
              "funnel",
              "The posterior narrows into a neck, as a centred hierarchical model does, and this method may miss the mass there."
                  + " Use the method nuts or auto."));
    }
    if (start.improper()) {
      warnings.add(
          0,
          Warning.unreliable(
              "improper-posterior",
              "The posterior looks improper: in some direction its density does not fall off, so these figures mean nothing."
                  + " Give every parameter a proper prior. With a flat prior, look for separable data or parameters that only appear together."));
    } else if (start.incomplete()) {
      warnings.add(
          Warning.doubtful(
              "modes-missed",
              "The search for modes ended after "
                  + modes
                  + " with signs of more, so some are probably missing. Allow more evaluations, if you limited them."
                  + " In a mixture, order the components; elsewhere use bounds or priors that pick out the mode you mean."));
    } else if (!headlines.summary.traits().contains(Summary.Trait.WEIGHS_MODES)
        && start.pullOfModesWithoutPoints() > headlines.precision()) {
      warnings.add(
          Warning.doubtful(
              "modes-missed",
              "The search found a light mode far from the others, which these chains may never reach, though it moves the means by more than their errors."
                  + " Use the method mp-qmcmc, which weighs it, or a prior that rules it out."));
    } else if (modes > 1 && !start.neck()) {
      warnings.add(
          Warning.note(
              "several-modes",
              "The search found "
                  + modes
                  + " modes, and there may be others that it did not reach."));
    }
  }

  private void addUnlessGiven(Warning warning) {
    if (warnings.stream().noneMatch(given -> given.code().equals(warning.code()))) {
      warnings.add(warning);
    }
  }

  /** Marks it as coming from a method that has since been given up. */
  void withdraw() {
    warnings.add(
        Warning.unreliable(
            "withdrawn",
            "These figures come from a method that later failed its checks, and its replacement has no result yet. Allow more time."));
  }

  private void describeSupport(Rejections rejections, Optional<double[]> beyondEdge) {
    boolean edge = beyondEdge.isPresent();
    Target target = plan.target();
    diagnostics.put("rejectedPoints", rejections.count());
    if (edge && rejections.count() > 0) {
      double[] example = beyondEdge.orElseThrow();
      String undefined =
          rejections.undefined() > 0
              ? ", " + rejections.undefined() + " of them because the log density was NaN"
              : "";
      warnings.add(
          Warning.note(
              "rejected-points",
              rejections.count()
                  + " points were rejected"
                  + undefined
                  + ". One is "
                  + target.describe(example)
                  + ". "
                  + target.explainRejection(example)
                  + " They count as having no density; declaring bounds would make the run faster."));
    }
    boolean rough = edge || !target.continuous();
    if (rough && plan.setup.wants("score-cv")) {
      warnings.removeIf(warning -> warning.code().equals(Pool.SCORE_CHECK));
      warnings.add(
          Warning.note(
              "score-cv-off",
              "score-cv is off, because the density "
                  + (edge ? "has a hard edge" : "may jump where it branches on a parameter")
                  + ", and that would bias it. The other estimators hold."));
    }
    for (String name : plan.asked) {
      if (!headlines.shown.containsKey(name) && !(rough && name.equals("score-cv"))) {
        warnings.add(
            Warning.note(
                "estimator-unavailable", "This run cannot give the estimator " + name + "."));
      }
    }
  }

  private @Nullable Evidence evidence(boolean improper) {
    Evidence found = headlines.summary.evidence();
    String obstacle =
        improper ? "The posterior looks improper." : plan.target().evidenceObstacle().orElse(null);
    if (obstacle != null) {
      diagnostics.put(WITHHELD, obstacle);
      return null;
    }
    if (found == null || !Double.isFinite(found.value() + found.mcse())) {
      diagnostics.putIfAbsent(WITHHELD, "This run gives no estimate of it.");
      return null;
    }
    return new Evidence(
        found.value(), Math.max(found.mcse(), 1e-12 * (1 + Math.abs(found.value()))));
  }

  Verdict verdict() {
    return warnings.stream()
        .map(Warning::verdict)
        .max(Comparator.naturalOrder())
        .orElse(Verdict.RELIABLE);
  }

  /** Whether it is unreliable for a reason that a longer run would not remove. */
  boolean hopeless() {
    return warnings.stream()
        .anyMatch(
            warning ->
                warning.verdict() == Verdict.UNRELIABLE
                    && !Judge.SLOW_MIXING.contains(warning.code()));
  }

  boolean mixed() {
    return judge.mixed();
  }

  Draws draws() {
    return headlines.summary.draws().thinnedTo(plan.keptDraws);
  }

  /** With null for {@code stoppedBy}, the result of a run that goes on. */
  Result result(State state, @Nullable String stoppedBy) {
    List<Warning> all = new ArrayList<>(warnings);
    all.sort(Comparator.comparing(Warning::verdict).reversed());
    double precision = headlines.precision();
    if (stoppedBy != null && plan.stop.precision() > 0 && precision > plan.stop.precision()) {
      all.add(
          Warning.note(
              "precision-missed",
              String.format(
                      Locale.ROOT,
                      "The precision of %.3g was missed: the run ended at %.3g. ",
                      plan.stop.precision(),
                      precision)
                  + (verdict() == Verdict.UNRELIABLE
                      ? "See the other warnings first."
                      : "Extend the job, or ask for less.")));
    }
    List<Result.Quantity> rows =
        IntStream.range(0, statistics.size())
            .mapToObj(
                k -> Figures.of(plan.target().quantities().get(k), k, headlines, statistics.get(k)))
            .toList();
    return new Result(
        verdict().name().toLowerCase(Locale.ROOT),
        all.stream().map(warning -> new Result.Warning(warning.code(), warning.message())).toList(),
        stoppedBy,
        stoppedBy == null || stoppedBy.equals("seconds") || stoppedBy.equals("cancel"),
        headlines.summary.method(),
        rows,
        evidence == null ? null : new Result.LogEvidence(evidence.value(), evidence.mcse()),
        Figures.strict(diagnostics),
        plan.target().notes(),
        plan.target().log(),
        List.copyOf(state.history),
        new Result.Cost(
            state.evaluations.get(),
            state.warmUpEvaluations,
            iterations,
            plan.setup.replicates(),
            (double) state.cpuNanos.get() / 1e9,
            (double) state.wallNanos / 1e9));
  }
}
