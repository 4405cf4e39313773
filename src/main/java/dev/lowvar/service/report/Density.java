package dev.lowvar.service.report;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A marginal posterior at evenly spaced points from {@code low} to {@code high}.
 *
 * @param discrete whether the points are the integers, and the heights their probabilities
 * @param heights in thousandths of {@code peak}
 * @param outside the share of the draws that lies beyond the ends
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
record Density(
    double low, double high, boolean discrete, double peak, int[] heights, double outside) {
  private static final int POINTS = 128;
  private static final int FEWEST_DRAWS = 20;

  /** A heavy tail is cut so many 80% intervals beyond that interval, or it would hide the bulk. */
  private static final double REACH = 2;

  /** Roughness is measured at this multiple of the bandwidth, as noise would swamp it at 1. */
  private static final double PILOT = 1.4;

  /** Null unless enough draws are finite, and they vary. */
  static @Nullable Density of(double[] draws, @Nullable Double effectiveSize) {
    double[] sorted = Arrays.stream(draws).filter(Double::isFinite).sorted().toArray();
    int n = sorted.length;
    if (n < FEWEST_DRAWS) {
      return null;
    }
    double low = sorted[0];
    double high = sorted[n - 1];
    boolean whole = Arrays.stream(sorted).allMatch(draw -> draw == Math.rint(draw));
    double bulk = sorted[n - 1 - n / 10] - sorted[n / 10];
    if (bulk > 0 && !(whole && high - low < POINTS)) {
      // The outer percentiles stay in sight, so that a small, distant mode is not taken for a tail.
      low = Math.max(low, Math.min(sorted[n / 100], sorted[n / 10] - REACH * bulk));
      high =
          Math.min(high, Math.max(sorted[n - 1 - n / 100], sorted[n - 1 - n / 10] + REACH * bulk));
    }
    if (!(high - low > Double.MIN_NORMAL * POINTS && Double.isFinite(high - low))) {
      return null;
    }
    boolean discrete = whole && high - low < POINTS;
    if (discrete) {
      low = Math.floor(low);
      high = Math.ceil(high);
    }
    double[] shares = shares(sorted, low, high, discrete ? (int) (high - low) + 1 : POINTS);
    double size = effectiveSize == null ? n : Math.max(FEWEST_DRAWS, Math.min(n, effectiveSize));
    double[] curve = discrete ? shares : smoothed(shares, bandwidth(shares, size));
    double top = Arrays.stream(curve).max().orElseThrow();
    return new Density(
        low,
        high,
        discrete,
        top * (curve.length - 1) / (high - low),
        Arrays.stream(curve).mapToInt(height -> (int) Math.round(1000 * height / top)).toArray(),
        1 - Arrays.stream(shares).sum());
  }

  /** The share of the draws that is nearest to each point. */
  private static double[] shares(double[] draws, double low, double high, int points) {
    double[] shares = new double[points];
    for (double draw : draws) {
      if (draw >= low && draw <= high) {
        shares[(int) Math.round((draw - low) / (high - low) * (points - 1))] += 1.0 / draws.length;
      }
    }
    return shares;
  }

  /**
   * In steps between points, by a plug-in rule in the manner of Sheather and Jones (1991). A rule
   * that goes by the sd would blur separate modes.
   */
  private static double bandwidth(double[] shares, double size) {
    double bandwidth = POINTS / 16.0;
    for (int round = 0; round < 6; round++) {
      double[] pilot = smoothed(shares, PILOT * bandwidth);
      double roughness = 0;
      for (int i = 1; i < POINTS - 1; i++) {
        double curvature = pilot[i - 1] - 2 * pilot[i] + pilot[i + 1];
        roughness += curvature * curvature;
      }
      double best = StrictMath.pow(2 * Math.sqrt(Math.PI) * size * roughness, -0.2);
      bandwidth = Math.max(0.5, Math.min(POINTS / 8.0, best));
    }
    return bandwidth;
  }

  /** A Gaussian kernel estimate, reflected at the ends since they may be bounds. */
  private static double[] smoothed(double[] shares, double bandwidth) {
    int reach = (int) Math.ceil(4 * bandwidth);
    double[] kernel = new double[2 * reach + 1];
    Arrays.setAll(
        kernel, j -> StrictMath.exp(-0.5 * (j - reach) * (j - reach) / (bandwidth * bandwidth)));
    double total = Arrays.stream(kernel).sum();
    int last = POINTS - 1;
    double[] curve = new double[POINTS];
    for (int i = 0; i <= last; i++) {
      for (int j = -reach; j <= reach; j++) {
        int at = last - Math.abs(last - Math.abs(i + j));
        // An end point gathers draws from one side only.
        double share = at == 0 || at == last ? 2 * shares[at] : shares[at];
        curve[i] += share * kernel[j + reach] / total;
      }
    }
    return curve;
  }
}
