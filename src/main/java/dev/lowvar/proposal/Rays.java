package dev.lowvar.proposal;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Want;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Looks along straight lines for a density that falls too slowly to have an integral, or a mean.
 */
final class Rays {
  private static final double FAR = 1e6;
  private static final int MOST_AXES = 256;

  /** Pairs on either side of the logarithms at which a number, or its square, leaves the range. */
  private static final double[] OVERFLOWS = {705, 750, 350, 375};

  private Rays() {}

  /**
   * Follows the axes, and the directions given, in units of the fit's scales. Gives the least power
   * of the distance that the density falls like, or infinity when it falls faster.
   *
   * @param origin a valid point, better a draw than the centre: from there a line can run down the
   *     very middle of a funnel, where the density grows although its integral is finite
   */
  static double tailPower(
      Affine fit, double[] origin, List<double[]> directions, Rng rng, Probe probe) {
    int d = fit.dimension();
    double[] sd = fit.sd();
    List<double[]> steps = new ArrayList<>();
    for (int i = 0; i < Math.min(d, MOST_AXES); i++) {
      int j = d <= MOST_AXES ? i : rng.below(d);
      steps.add(new double[d]);
      steps.get(i)[j] = sd[j];
    }
    for (double[] direction : directions) {
      double length = 0;
      for (int j = 0; j < d; j++) {
        length = Math.max(length, Math.abs(direction[j]) / sd[j]);
      }
      double unit = length;
      if (unit > 0 && Double.isFinite(unit)) {
        steps.add(Arrays.stream(direction).map(x -> x / unit).toArray());
      }
    }
    List<double[]> open = new ArrayList<>(steps);
    steps.forEach(step -> open.add(Arrays.stream(step).map(x -> -x).toArray()));
    double level = probe.at(List.of(origin), Want.DENSITY)[0].logDensity();
    // Most lines have dropped by 30 scales, and are spared the far points, which can be costly.
    keepLevel(open, origin, 30, level - 30, probe);
    keepLevel(open, origin, FAR, level - 60, probe);
    Probe.Value[] nearer = along(open, origin, FAR / 10, probe);
    Probe.Value[] further = along(open, origin, FAR, probe);
    double least = reachesOverflow(fit, origin, level, probe) ? 0 : Double.POSITIVE_INFINITY;
    for (int i = 0; i < open.size(); i++) {
      double power = (nearer[i].logDensity() - further[i].logDensity()) / Elementary.log(10);
      // A tail counts only if it starts from near the level of the bulk.
      boolean high =
          further[i].logDensity() >= level - 6 - Math.max(1, power) * Elementary.log(FAR);
      least = high && power < least ? power : least;
    }
    return least;
  }

  /** A scale that nothing holds down has its logarithm stopped only where a double overflows. */
  private static boolean reachesOverflow(Affine fit, double[] origin, double level, Probe probe) {
    double[] location = fit.location();
    double[] sd = fit.sd();
    List<double[]> points = new ArrayList<>();
    for (int j = 0; j < sd.length && points.size() < MOST_AXES; j++) {
      for (int i = 0; i < 2 * OVERFLOWS.length && Math.abs(location[j]) + 3 * sd[j] > 150; i++) {
        double[] point = origin.clone();
        point[j] = i < OVERFLOWS.length ? OVERFLOWS[i] : -OVERFLOWS[i - OVERFLOWS.length];
        points.add(point);
      }
    }
    Probe.Value[] values = probe.at(points, Want.DENSITY_AND_GRADIENT);
    for (int i = 0; i < values.length; i += 2) {
      if (values[i].logDensity() > level - 10 && !values[i + 1].valid()) {
        return true;
      }
    }
    return false;
  }

  private static void keepLevel(
      List<double[]> open, double[] origin, double distance, double floor, Probe probe) {
    Probe.Value[] values = along(open, origin, distance, probe);
    for (int i = values.length - 1; i >= 0; i--) {
      if (!(values[i].logDensity() >= floor)) {
        open.remove(i);
      }
    }
  }

  private static Probe.Value[] along(
      List<double[]> steps, double[] origin, double distance, Probe probe) {
    return probe.at(
        steps.size(),
        i -> {
          double[] point = origin.clone();
          Rows.addScaled(point, distance, steps.get(i), point.length);
          return point;
        },
        Want.DENSITY);
  }

  /** The longest axis of a dense Gaussian, by power iteration. */
  static double[] longestAxis(Affine gaussian) {
    double[][] covariance = gaussian.covariance();
    double[] axis = gaussian.sd();
    Arrays.setAll(axis, j -> 1.0 / (j + 1));
    for (int i = 0; i < 20; i++) {
      double[] next = Square.times(covariance, axis);
      double length = Arrays.stream(next).map(Math::abs).max().orElseThrow();
      Arrays.setAll(axis, j -> next[j] / length);
    }
    return axis;
  }
}
