package dev.lowvar.sampler.qmc;

import dev.lowvar.diagnostic.Warning;
import dev.lowvar.estimator.Estimates;
import dev.lowvar.estimator.Evidence;
import dev.lowvar.estimator.Marginals;
import dev.lowvar.estimator.Pool;
import dev.lowvar.estimator.Trace;
import dev.lowvar.proposal.BlindSpot;
import dev.lowvar.proposal.Component;
import dev.lowvar.proposal.NeckRisk;
import dev.lowvar.sampler.Summary;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Turns the chains' sums into estimates and diagnostics. */
final class Findings {
  private Findings() {}

  static Pool pool(List<Chain> chains) {
    return new Pool(chains.stream().map(chain -> chain.tally().sums).toList());
  }

  static Summary of(
      List<Chain> chains,
      Settings settings,
      long iterations,
      BlindSpot blindSpot,
      NeckRisk neckRisk) {
    Pool pool = pool(chains);
    Map<String, Estimates> estimates = new LinkedHashMap<>();
    Map<String, Object> diagnostics = new LinkedHashMap<>();
    List<Warning> warnings = new ArrayList<>();
    double steps = (double) chains.stream().mapToLong(chain -> chain.steps).sum();
    diagnostics.put(
        "acceptanceRate", (double) chains.stream().mapToLong(chain -> chain.moves).sum() / steps);
    diagnostics.put("proposals", steps / (double) (iterations * chains.size()));
    if (settings.langevin()) {
      // Langevin moves reach a steep tail too seldom for the error of score-cv, which lies there.
      estimates.put("weighted", average(chains, Tally::weightedMean));
    }
    pool.addControlled(estimates, warnings);
    Evidence evidence = null;
    if (chains.get(0).kernel instanceof IndependentKernel kernel) {
      Weights weights = Weights.of(chains, pool, blindSpot, neckRisk);
      weights.warning(!settings.adaptDuringSampling()).ifPresent(warnings::add);
      estimates.put("pooled", pool.means());
      EvidenceControl control = kernel.control();
      evidence =
          control == null
              ? pool.evidence()
              : control.evidence(chains.stream().map(Chain::tally).toList(), pool.evidence());
      diagnostics.put("scoreDegree", pool.degree());
      diagnostics.put("paretoK", weights.paretoK());
      diagnostics.put("largestWeight", weights.largest());
      diagnostics.put("unseenShift", weights.unseen().shift());
      diagnostics.put("weightEfficiency", weights.efficiency());
      diagnostics.put(
          "proposal", kernel.proposal().components().stream().map(Findings::describe).toList());
    } else if (chains.get(0).kernel instanceof LocalKernel kernel) {
      diagnostics.put(
          "stepSize", settings.langevin() ? Math.sqrt(2 * kernel.drift()) : kernel.scale());
      diagnostics.put("evidenceWithheld", "Only the independent kernel gives importance weights.");
    }
    estimates.computeIfAbsent("weighted", name -> average(chains, Tally::weightedMean));
    estimates.put("plain", average(chains, Tally::plainMean));
    List<Trace> traces = chains.stream().map(chain -> chain.trace).toList();
    return new Summary(
        MpQmcmc.METHOD.name(),
        estimates,
        pool.sd(),
        Trace.draws(traces),
        evidence,
        diagnostics,
        warnings,
        settings.local()
            ? Marginals.NONE
            : Marginals.of(pool.steady(), chains.stream().map(chain -> chain.histograms).toList()),
        settings.local() ? Set.of() : Set.of(Summary.Trait.WEIGHS_MODES));
  }

  private static Estimates average(List<Chain> chains, Function<Tally, double[]> mean) {
    return Estimates.average(chains.stream().map(Chain::tally).map(mean).toArray(double[][]::new));
  }

  private static Map<String, Object> describe(Component component) {
    Map<String, Object> description = new LinkedHashMap<>();
    boolean gaussian = component.freedom() == Component.GAUSSIAN;
    description.put("family", gaussian ? "gaussian" : "student-t(" + component.freedom() + ")");
    description.put("weight", component.weight());
    return description;
  }
}
