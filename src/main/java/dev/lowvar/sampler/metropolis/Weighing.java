package dev.lowvar.sampler.metropolis;

import static dev.lowvar.sampler.metropolis.MetropolisMethods.MCIS;

import dev.lowvar.estimator.Draws;
import dev.lowvar.estimator.Evidence;
import dev.lowvar.sampler.metropolis.importance.Layout;
import dev.lowvar.sampler.metropolis.importance.Tallies;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.moment.Kurtosis;

/** An importance estimator's pooled weights, and how far they can be trusted. */
final class Weighing {
  /** From best to worst. */
  enum Trust {
    SOUND,
    /** The weights are sound, but some quantity's error is not. */
    HEAVY_QUANTITY,
    /** The estimate is given, with a warning. */
    SHAKY,
    WITHHELD
  }

  private static final int MOST_NAMED = 5;
  private static final double FEWEST_POINTS = 100;
  private static final double FEWEST_FOR_ERRORS = 25;
  private static final double HIGHEST_KURTOSIS = 30;
  private static final double HEAVIEST_TAIL = 0.7;

  final String estimator;
  final Tallies tallies;
  final Trust trust;

  /** Why it is not sound, as a clause. */
  final String reason;

  private final double paretoK;
  private final double bias;

  Weighing(String estimator, Plan plan, Tallies tallies, long iterations, List<String> longTailed) {
    this.estimator = estimator;
    this.tallies = tallies;
    paretoK = tallies.paretoK();
    bias = plan.layout(estimator).full() && estimator.equals(MCIS) ? tallies.influence() : 0;
    double size = tallies.effectiveSize();
    boolean heavy = !(tallies.effectiveSizeOfErrors() >= FEWEST_FOR_ERRORS);
    String tail = String.format(Locale.ROOT, "a few weights dominate (Pareto k %.2f)", paretoK);
    List<String> heavyQuantities = plan.layout(estimator).full() ? longTailed : List.of();
    if (iterations < 2 * Layout.STRIDE) {
      trust = Trust.WITHHELD;
      reason = "the run is too short for its errors";
    } else if (!(size >= FEWEST_POINTS)) {
      trust = Trust.WITHHELD;
      reason = "its weights are worth fewer than 100 points";
    } else if (heavy) {
      trust = paretoK > HEAVIEST_TAIL ? Trust.WITHHELD : Trust.SHAKY;
      reason = tail;
    } else if (bias > 1 / Math.sqrt(size)) {
      trust = Trust.SHAKY;
      reason = "the full mixture's bias may exceed its error, which the subset mixture avoids";
    } else if (!heavyQuantities.isEmpty()) {
      trust = Trust.HEAVY_QUANTITY;
      reason = "its kernels may not reach the far tail of " + String.join(", ", heavyQuantities);
    } else {
      trust = Trust.SOUND;
      reason = "";
    }
  }

  /** The first few quantities with tails so long that an estimator needs the defence for them. */
  static List<String> longTailed(Draws draws, List<String> names) {
    return IntStream.range(0, names.size())
        .filter(k -> new Kurtosis().evaluate(draws.of(k)) > HIGHEST_KURTOSIS)
        .mapToObj(names::get)
        .limit(MOST_NAMED)
        .toList();
  }

  /** The full mixture's bias can exceed the evidence's noise, so it is counted in the error. */
  Evidence evidence(double logUnit) {
    Evidence evidence = tallies.evidence(logUnit);
    return new Evidence(evidence.value(), StrictMath.hypot(evidence.mcse(), bias));
  }

  Map<String, Object> diagnostics() {
    Map<String, Object> fields = new LinkedHashMap<>();
    double size = tallies.effectiveSize();
    fields.put("effectiveSize", Double.isFinite(size) ? size : 0);
    if (Double.isFinite(paretoK)) {
      fields.put("paretoK", paretoK);
    }
    return fields;
  }
}
