package dev.lowvar.run;

import dev.lowvar.proposal.Affine;
import dev.lowvar.target.Batch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Counts the points that the target rejected, and keeps the one nearest to the fit. Neither depends
 * on the order in which threads report.
 */
final class Rejections implements Serializable {
  private static final int KEPT_FROM_SEARCH = 256;

  /** Seen before there was a fit to measure from, by the one thread that searches. */
  private final List<double[]> early = new ArrayList<>();

  private double[] centre = new double[0];
  private double[] scales = new double[0];
  private double @Nullable [] nearest;
  private double distance = Double.POSITIVE_INFINITY;
  private long count;
  private long undefined;

  void watch(Batch batch) {
    for (int p = 0; p < batch.size; p++) {
      if (!Double.isFinite(batch.logDensity[p])) {
        add(batch.point(p), batch.logDensity[p]);
      }
    }
  }

  private synchronized void add(double[] point, double logDensity) {
    if (centre.length > 0) {
      count++;
      undefined += logDensity == Double.NEGATIVE_INFINITY ? 0 : 1;
      consider(point);
      return;
    }
    if (early.size() == KEPT_FROM_SEARCH) {
      early.remove(0);
    }
    early.add(point);
  }

  /** Starts the count; the search before it goes out of bounds on purpose. */
  synchronized void measureFrom(Affine fit) {
    centre = fit.location();
    scales = fit.sd();
    early.forEach(this::consider);
    early.clear();
  }

  private void consider(double[] point) {
    double squares = 0;
    for (int j = 0; j < point.length; j++) {
      double z = (point[j] - centre[j]) / scales[j];
      squares += z * z;
    }
    if (squares < distance
        || (squares == distance && nearest != null && Arrays.compare(point, nearest) < 0)) {
      distance = squares;
      nearest = point;
    }
  }

  synchronized Optional<double[]> nearest() {
    return Optional.ofNullable(nearest);
  }

  synchronized long count() {
    return count;
  }

  /** Those whose log density was NaN or positive infinity. */
  synchronized long undefined() {
    return undefined;
  }
}
