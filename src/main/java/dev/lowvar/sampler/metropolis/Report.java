package dev.lowvar.sampler.metropolis;

import static dev.lowvar.sampler.metropolis.MetropolisMethods.MCIS;
import static dev.lowvar.sampler.metropolis.MetropolisMethods.PLAIN;
import static dev.lowvar.sampler.metropolis.MetropolisMethods.POISSON;
import static java.util.Objects.requireNonNull;

import dev.lowvar.diagnostic.Warning;
import dev.lowvar.estimator.Draws;
import dev.lowvar.estimator.Estimates;
import dev.lowvar.estimator.Evidence;
import dev.lowvar.estimator.Trace;
import dev.lowvar.sampler.Summary;
import dev.lowvar.sampler.metropolis.Weighing.Trust;
import dev.lowvar.sampler.metropolis.chain.Rule;
import dev.lowvar.sampler.metropolis.control.Control;
import dev.lowvar.sampler.metropolis.control.Description;
import dev.lowvar.sampler.metropolis.control.Warmup;
import dev.lowvar.sampler.metropolis.importance.Tallies;
import dev.lowvar.sampler.metropolis.poisson.PoissonSums;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts together one summary: the estimates that can be trusted, and why the others cannot. */
final class Report {
  private static final double ACCEPTANCE_TOLERANCE = 0.1;
  private static final double CLEARLY_LARGER = 1.25;

  private final Plan plan;
  private final Warmup warmup;
  private final List<Recorder> recorders;
  private final long iterations;
  private final boolean unadjusted;
  private final Map<String, Estimates> estimates = new LinkedHashMap<>();
  private final Map<String, Object> diagnostics = new LinkedHashMap<>();
  private final List<Warning> warnings = new ArrayList<>();

  Report(Plan plan, Warmup warmup, List<Recorder> recorders, long iterations) {
    this.plan = plan;
    this.warmup = warmup;
    this.recorders = recorders;
    this.iterations = iterations;
    unadjusted = plan.tuning().rule() == Rule.ULA;
  }

  Summary summary() {
    Mixing mixing = Mixing.merged(recorders.stream().map(Recorder::mixing).toList());
    describeTuning(mixing.acceptanceRate());
    if (!unadjusted) {
      diagnostics.put("longestStay", mixing.longestStay());
      warnings.addAll(mixing.warnings());
    }
    if (plan.gaussian() != null) {
      estimates.put(POISSON, PoissonSums.estimates(gather(Recorder::poisson), plan.origin()));
    }
    List<Trace> traces = gather(Recorder::traces);
    Draws draws = Trace.draws(traces);
    List<String> longTailed = Weighing.longTailed(draws, plan.names());
    List<Weighing> weighings =
        plan.weighed().stream().map(name -> weigh(name, longTailed)).toList();
    describeWeights(weighings);
    estimates.put(PLAIN, Trace.plain(traces));
    Tallies corrected = unadjusted && estimates.containsKey(MCIS) ? weighings.get(0).tallies : null;
    if (unadjusted) {
      warnings.add(bias(corrected != null));
    } else {
      compareWithPlain();
    }
    return new Summary(
            plan.tuning().rule().method(),
            estimates,
            corrected == null ? Trace.sd(traces) : corrected.sd(),
            corrected == null ? draws : corrected.draws(),
            evidence(weighings),
            diagnostics,
            warnings)
        .with(unadjusted ? Set.of(Summary.Trait.UNADJUSTED) : Set.of());
  }

  private Weighing weigh(String estimator, List<String> longTailed) {
    Tallies tallies = new Tallies(gather(recorder -> recorder.weighted(estimator)));
    Weighing weighing = new Weighing(estimator, plan, tallies, iterations, longTailed);
    boolean headline = estimates.isEmpty();
    if (weighing.trust == Trust.WITHHELD) {
      warnings.add(withheld(estimator, weighing.reason));
      return weighing;
    }
    estimates.put(estimator, tallies.estimates());
    if (weighing.trust != Trust.SOUND) {
      String message =
          "The errors of %s may be too small, because %s. %s"
              .formatted(estimator, weighing.reason, advice());
      String code = "uncertain-weights";
      warnings.add(headline ? Warning.doubtful(code, message) : Warning.note(code, message));
    }
    return weighing;
  }

  private void describeWeights(List<Weighing> weighings) {
    if (weighings.isEmpty()) {
      String reason = "its weights degenerate in more than " + Plan.LARGEST_WEIGHED + " dimensions";
      Plan.importance(plan.setup()).forEach(estimator -> warnings.add(withheld(estimator, reason)));
      return;
    }
    Map<String, Object> weights = new LinkedHashMap<>();
    weighings.forEach(weighing -> weights.put(weighing.estimator, weighing.diagnostics()));
    diagnostics.put("importanceWeights", weights);
  }

  /** The weights grow uneven with the dimension, as the paper finds at 30. */
  private void compareWithPlain() {
    Estimates mcis = estimates.get(MCIS);
    Estimates plain = requireNonNull(estimates.get(PLAIN));
    int count = plain.mean().length;
    if (mcis != null
        && IntStream.range(0, count)
                .filter(k -> mcis.mcse(k) > CLEARLY_LARGER * plain.mcse(k))
                .count()
            > 0.5 * count) {
      warnings.add(
          Warning.note(
              "no-gain",
              "mcis is less precise than the plain average for most quantities, as is usual in many dimensions. "
                  + advice()));
    }
  }

  private Warning withheld(String estimator, String reason) {
    return Warning.note(
        "estimator-withheld",
        "%s is withheld, because %s. %s".formatted(estimator, reason, advice()));
  }

  private String advice() {
    return unadjusted
        ? "Try another stepSize, a longer run, or mala."
        : "poisson-cv and plain use no weights, and are the better choice here.";
  }

  private static Warning bias(boolean corrected) {
    return corrected
        ? Warning.note(
            "biased-plain",
            "The plain average of ula is biased by its step size. Use mcis: its means, and the sds"
                + " and draws, are corrected by importance weights.")
        : Warning.unreliable(
            "biased-plain",
            "The means, sds and draws of ula are biased by its step size, and mcis did not correct"
                + " them. Their errors leave the bias out. Use mala or nuts.");
  }

  private @Nullable Evidence evidence(List<Weighing> weighings) {
    for (Weighing weighing : weighings) {
      if (weighing.trust == Trust.SOUND || weighing.trust == Trust.HEAVY_QUANTITY) {
        return weighing.evidence(plan.logUnit());
      }
    }
    diagnostics.put(
        "evidenceWithheld", "It needs an importance estimator, such as mcis, with sound weights.");
    return null;
  }

  private void describeTuning(double rate) {
    Control control = plan.settings().control();
    diagnostics.put("acceptanceRate", rate);
    if (!unadjusted) {
      diagnostics.put("control", control.goal().name().toLowerCase(Locale.ROOT));
    }
    if (!unadjusted && control.coerces()) {
      diagnostics.put("targetAcceptance", control.targetAcceptance());
      if (Math.abs(rate - control.targetAcceptance()) > ACCEPTANCE_TOLERANCE) {

        warnings.add(
            Warning.note(
                "acceptance-missed",
                String.format(
                    Locale.ROOT,
                    "The acceptance rate is %.2f, not the %.2f aimed at. Raise warmup.",
                    rate,
                    control.targetAcceptance())));
      }
    }
    diagnostics.putAll(Description.of(plan.tuning()).fields());
    diagnostics.put("tuningTrace", warmup.history().stream().map(Report::fields).toList());
  }

  private static Map<String, Object> fields(Warmup.Entry entry) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("iteration", entry.iteration());
    fields.put("acceptanceRate", entry.acceptance());
    fields.putAll(entry.tuning().fields());
    return fields;
  }

  private <T> List<T> gather(Function<Recorder, List<T>> part) {
    return recorders.stream().flatMap(recorder -> part.apply(recorder).stream()).toList();
  }
}
