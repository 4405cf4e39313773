package dev.lowvar.run;

import dev.lowvar.estimator.Estimates;
import dev.lowvar.sampler.Summary;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/**
 * The estimates that a result shows, and which of them speaks for each quantity. That is fixed by
 * the method's order: picking the smallest observed error would bias the error.
 */
final class Headlines {
  /** An exact estimator is still rounded, by about this share of the standard deviation. */
  private static final double ROUNDING = 1e-11;

  final Summary summary;

  /** In the method's order. */
  final Map<String, Estimates> shown = new LinkedHashMap<>();

  /** Whether the support ends where the density is still worth counting. */
  final boolean edge;

  Headlines(Summary summary, Plan plan, boolean edge) {
    this.edge = edge;
    boolean scoreIsValid = !edge && plan.target().continuous();
    this.summary = summary;
    for (String name : plan.method.estimators()) {
      Estimates estimates = summary.estimates().get(name);
      boolean wanted = plan.setup.wants(name) || name.equals("plain");
      if (estimates != null && wanted && (scoreIsValid || !name.equals("score-cv"))) {
        shown.put(name, estimates);
      }
    }
  }

  int count() {
    return summary.sd().length;
  }

  String estimator(int k) {
    for (Map.Entry<String, Estimates> entry : shown.entrySet()) {
      if (Double.isFinite(entry.getValue().mean()[k])) {
        return entry.getKey();
      }
    }
    return "plain";
  }

  Estimates of(String estimator) {
    return Objects.requireNonNull(shown.get(estimator));
  }

  double mean(int k) {
    return of(estimator(k)).mean()[k];
  }

  double mcse(int k) {
    return mcse(of(estimator(k)), k);
  }

  double mcse(Estimates estimates, int k) {
    if (constant(k)) {
      return 0;
    }
    double sd = summary.sd()[k];
    return Math.max(
        estimates.mcse(k),
        (Double.isFinite(sd) ? ROUNDING * sd : 0) + 2 * Math.ulp(estimates.mean()[k]));
  }

  /** Whether it varies by no more than rounding, as the sum of a simplex does. */
  boolean constant(int k) {
    double mean = of("plain").mean()[k];
    return Double.isFinite(mean) && summary.sd()[k] <= 4 * Math.ulp(mean);
  }

  /** The worst mcse / sd, of the quantities that have one. */
  double precision() {
    double worst = 0;
    for (int k = 0; k < count(); k++) {
      double precision = mcse(k) / summary.sd()[k];
      worst = precision > worst && Double.isFinite(precision) ? precision : worst;
    }
    return worst;
  }
}
