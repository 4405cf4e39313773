package dev.lowvar.run;

import dev.lowvar.proposal.Affine;
import dev.lowvar.target.Batch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Counts the points that the target rejected, and keeps the nearest to the fit in each of several
 * directions. Neither depends on the order in which threads report.
 */
final class Rejections implements Serializable {
  private static final int KEPT_FROM_SEARCH = 256;

  private static final int DIRECTIONS = 16;
  private static final Comparator<Nearest> ORDER =
      Comparator.comparingDouble(Nearest::distance).thenComparing(Nearest::point, Arrays::compare);

  /** The direction is the axis and sign of the point's largest step from the centre. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared for equality or printed.
  private record Nearest(int direction, double distance, double[] point) implements Serializable {}

  /** Seen before there was a fit to measure from, by the one thread that searches. */
  private final List<double[]> early = new ArrayList<>();

  private double[] centre = new double[0];
  private double[] scales = new double[0];
  private final List<Nearest> nearest = new ArrayList<>();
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
    double largest = 0;
    int direction = 0;
    for (int j = 0; j < point.length; j++) {
      double z = (point[j] - centre[j]) / scales[j];
      squares += z * z;
      if (Math.abs(z) > largest) {
        largest = Math.abs(z);
        direction = 2 * j + (z > 0 ? 1 : 0);
      }
    }
    Nearest found = new Nearest(direction, squares, point);
    if (Double.isFinite(squares)
        && nearest.stream()
            .noneMatch(old -> old.direction == found.direction && ORDER.compare(old, found) <= 0)) {
      nearest.removeIf(old -> old.direction == found.direction);
      nearest.add(found);
      nearest.sort(ORDER);
      nearest.subList(Math.min(DIRECTIONS, nearest.size()), nearest.size()).clear();
    }
  }

  /** The nearest first. */
  synchronized List<double[]> nearest() {
    return nearest.stream().map(Nearest::point).toList();
  }

  synchronized long count() {
    return count;
  }

  /** Those whose log density was NaN or positive infinity. */
  synchronized long undefined() {
    return undefined;
  }
}
