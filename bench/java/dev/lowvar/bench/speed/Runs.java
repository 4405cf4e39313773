package dev.lowvar.bench.speed;

import java.util.Arrays;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/**
 * One sampler's estimates from independent runs, and what they cost.
 *
 * @param estimates {@code [run][quantity]}
 * @param seconds CPU time of all runs together
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
record Runs(double[][] estimates, double seconds) {
  private static final int RESAMPLES = 400;

  /** What estimates are measured against. A mean with an infinite error is not known. */
  record Truth(double[] mean, double[] mcse, double[] sd) {
    static Truth unknown(double[] sd) {
      double[] mcse = new double[sd.length];
      Arrays.fill(mcse, Double.POSITIVE_INFINITY);
      return new Truth(new double[sd.length], mcse, sd);
    }
  }

  /** A ratio of speeds, with a 90% bootstrap interval over the runs of both sides. */
  record Ratio(double value, double low, double high) {
    @Override
    public String toString() {
      return rounded(value) + " (" + rounded(low) + " to " + rounded(high) + ")";
    }
  }

  /** Effective draws per CPU second for the worst quantity. */
  double speed(Truth truth) {
    return speed(squaredErrors(truth), IntStream.range(0, estimates.length).toArray());
  }

  Ratio over(Runs peer, Truth truth) {
    Random random = new Random(0);
    double[][] ours = squaredErrors(truth);
    double[][] theirs = peer.squaredErrors(truth);
    double[] ratios = new double[RESAMPLES];
    Arrays.setAll(
        ratios, i -> speed(ours, resample(random)) / peer.speed(theirs, peer.resample(random)));
    return new Ratio(
        speed(truth) / peer.speed(truth),
        StatUtils.percentile(ratios, 5),
        StatUtils.percentile(ratios, 95));
  }

  /** The mean of all runs with its error, as the truth where there is no other. */
  Truth asTruth(double[] sd) {
    double[] mean = new double[sd.length];
    double[] mcse = new double[sd.length];
    Arrays.setAll(mean, k -> StatUtils.mean(column(estimates, k)));
    Arrays.setAll(
        mcse, k -> Math.sqrt(StatUtils.variance(column(estimates, k)) / estimates.length));
    return new Truth(mean, mcse, sd);
  }

  /** The largest gap between the mean of all runs and the truth, in the errors of both. */
  double largestZ(Truth truth) {
    Truth own = asTruth(truth.sd());
    return IntStream.range(0, own.mean().length)
        .mapToDouble(
            k ->
                Math.abs(own.mean()[k] - truth.mean()[k])
                    / StrictMath.hypot(own.mcse()[k], truth.mcse()[k]))
        .max()
        .orElseThrow();
  }

  /**
   * {@code [quantity][run]}, in variances: about the truth if it is exact enough, else the mean.
   */
  private double[][] squaredErrors(Truth truth) {
    double[][] squares = new double[truth.sd().length][];
    for (int k = 0; k < squares.length; k++) {
      double[] values = column(estimates, k);
      boolean exact = truth.mcse()[k] < Math.sqrt(StatUtils.variance(values)) / 4;
      double centre = exact ? truth.mean()[k] : StatUtils.mean(values);
      double weight =
          (exact ? 1 : values.length / (values.length - 1.0)) / (truth.sd()[k] * truth.sd()[k]);
      squares[k] = Arrays.stream(values).map(v -> weight * (v - centre) * (v - centre)).toArray();
    }
    return squares;
  }

  private double speed(double[][] squaredErrors, int[] runs) {
    double worst = 0;
    for (double[] squares : squaredErrors) {
      worst = Math.max(worst, Arrays.stream(runs).mapToDouble(run -> squares[run]).sum());
    }
    return runs.length / worst / (seconds / runs.length);
  }

  private int[] resample(Random random) {
    return random.ints(estimates.length, 0, estimates.length).toArray();
  }

  static double[] column(double[][] rows, int k) {
    return Arrays.stream(rows).mapToDouble(row -> row[k]).toArray();
  }

  /** To two significant digits, which is more than the runs can tell. */
  static String rounded(double value) {
    if (value < 10 || value >= 1e7 || !Double.isFinite(value)) {
      return String.format(Locale.ROOT, "%.2g", value);
    }
    return String.format(
        Locale.ROOT, "%,.0f", Double.parseDouble(String.format(Locale.ROOT, "%.1e", value)));
  }
}
