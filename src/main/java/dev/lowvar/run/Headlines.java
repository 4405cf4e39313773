package dev.lowvar.run;

import dev.lowvar.estimator.Estimates;
import dev.lowvar.sampler.Summary;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * The estimates that a result shows, and which of them speaks for each quantity. That is fixed by
 * the summary's order: picking the smallest observed error would bias the error.
 */
final class Headlines {
  /** An exact estimator is still rounded, by about this share of the standard deviation. */
  private static final double ROUNDING = 1e-11;

  final Summary summary;

  /** In the summary's order. */
  final Map<String, Estimates> shown = new LinkedHashMap<>();

  /** A rejected point, if the support ends where the density is still worth counting. */
  final Optional<double[]> beyondEdge;

  private final double[] sd;

  Headlines(Summary summary, Plan plan, Optional<double[]> beyondEdge) {
    this.beyondEdge = beyondEdge;
    sd = summary.sd().clone();
    for (int k = 0; k < sd.length; k++) {
      // A sampler's sums of squares leave the range of a double long before the quantity does.
      sd[k] = sd[k] > 1e-150 && sd[k] < 1e150 ? sd[k] : sdOfDraws(summary.draws().of(k));
    }
    boolean scoreIsValid = beyondEdge.isEmpty() && plan.target().continuous();
    this.summary = summary;
    for (Map.Entry<String, Estimates> entry : summary.estimates().entrySet()) {
      String name = entry.getKey();
      boolean wanted = plan.setup.wants(name) || name.equals("plain");
      if (wanted && (scoreIsValid || !name.equals("score-cv"))) {
        shown.put(name, entry.getValue());
      }
    }
  }

  /** Scaled first, so that no square leaves the range. */
  static double sdOfDraws(double[] draws) {
    double unit = 0;
    for (double draw : draws) {
      unit = Math.max(unit, Math.abs(draw - draws[0]));
    }
    double sum = 0;
    double squares = 0;
    for (int i = 0; i < draws.length && unit != 0; i++) {
      double z = (draws[i] - draws[0]) / unit;
      sum += z;
      squares += z * z;
    }
    return unit * Math.sqrt(Math.max(0, squares - sum * sum / draws.length) / (draws.length - 1));
  }

  double sd(int k) {
    return sd[k];
  }

  int count() {
    return sd.length;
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
    return Math.max(
        estimates.mcse(k),
        (Double.isFinite(sd[k]) ? ROUNDING * sd[k] : 0) + 2 * Math.ulp(estimates.mean()[k]));
  }

  /** Whether it varies by no more than rounding, as the sum of a simplex does. */
  boolean constant(int k) {
    double mean = of("plain").mean()[k];
    return Double.isFinite(mean) && sd[k] <= 4 * Math.ulp(mean);
  }

  /** The worst mcse / sd, of the quantities that have one. */
  double precision() {
    double worst = 0;
    for (int k = 0; k < count(); k++) {
      // An event seen only at points of tiny weight has an sd near the rounding of its mean, and no
      // length of run takes the error below that.
      double precision = mcse(k) <= 8 * Math.ulp(mean(k)) ? 0 : mcse(k) / sd[k];
      worst = precision > worst && Double.isFinite(precision) ? precision : worst;
    }
    return worst;
  }
}
