package dev.lowvar.diagnostic;

import java.util.Arrays;

/**
 * The shape k of a generalised Pareto distribution fitted to a sample's tail (Vehtari, Simpson,
 * Gelman, Yao and Gabry 2024). Moments of order 1 / k and above do not exist. NaN means that there
 * is no tail to fit: too few values, or the largest are all but equal.
 */
public final class Pareto {
  private static final int SHORTEST_TAIL = 5;
  private static final int PRIOR_COUNT = 10;
  private static final double PRIOR_SHAPE = 0.5;

  /** Log weights closer than this differ by rounding alone. */
  private static final double FLAT = 1e-9;

  private Pareto() {}

  /** How many of the largest of {@code count} values the fit reads: its tail and the threshold. */
  public static int valuesNeeded(long count) {
    return (int) Math.ceil(Math.min(0.2 * count, 3 * Math.sqrt((double) count))) + 1;
  }

  /**
   * The shape of importance weights.
   *
   * @param largest the largest log weights in any order, without NaN. With fewer than {@link
   *     #valuesNeeded} a shorter tail is fitted; any more are ignored.
   * @param count how many weights there were in all
   */
  public static double shapeOfLogWeights(double[] largest, long count) {
    double[] sorted = largest.clone();
    Arrays.sort(sorted);
    int tail = Math.min(sorted.length, valuesNeeded(count)) - 1;
    if (tail < SHORTEST_TAIL) {
      return Double.NaN;
    }
    int first = sorted.length - tail;
    double top = sorted[sorted.length - 1];
    if (top - sorted[first - 1] < FLAT) {
      return Double.NaN;
    }
    double threshold = StrictMath.exp(sorted[first - 1] - top);
    if (!(threshold > 0)) {
      return Double.POSITIVE_INFINITY;
    }
    double[] excess = new double[tail];
    Arrays.setAll(excess, i -> StrictMath.exp(sorted[first + i] - top) - threshold);
    return shape(excess);
  }

  /** The shape of the heavier tail of finite draws in ascending order. */
  static double shapeOfDraws(double[] sorted) {
    int tail = valuesNeeded(sorted.length) - 1;
    double[] excess = new double[tail];
    Arrays.setAll(excess, i -> sorted[tail] - sorted[tail - 1 - i]);
    double left = shape(excess);
    int first = sorted.length - tail;
    Arrays.setAll(excess, i -> sorted[first + i] - sorted[first - 1]);
    double right = shape(excess);
    return Double.isNaN(left) || right > left ? right : left;
  }

  /** Zhang and Stephens (2009), section 4, on ascending excesses, shrunk a little towards 0.5. */
  private static double shape(double[] excess) {
    // Values tied with the threshold, as discrete ones are, do not exceed it.
    int ties = 0;
    while (ties < excess.length && excess[ties] == 0) {
      ties++;
    }
    int n = excess.length - ties;
    if (n < SHORTEST_TAIL || excess[ties] == excess[excess.length - 1]) {
      return Double.NaN;
    }
    double quartile = excess[ties + (n + 2) / 4 - 1];
    double[] x = Arrays.copyOfRange(excess, ties, excess.length);
    for (int i = 0; i < n; i++) {
      x[i] /= quartile;
    }
    double[] theta = new double[30 + (int) Math.sqrt(n)];
    double[] logLikelihood = new double[theta.length];
    double best = Double.NEGATIVE_INFINITY;
    for (int j = 0; j < theta.length; j++) {
      theta[j] = 1 / x[n - 1] + (1 - Math.sqrt(theta.length / (j + 0.5))) / 3;
      double k = meanLog(theta[j], x);
      // Near theta = 0, which a grid on discrete values can hit, the limit is the exponential.
      double rate = Math.abs(k) > 1e-9 ? -theta[j] / k : n / Arrays.stream(x).sum();
      logLikelihood[j] = n * (StrictMath.log(rate) - k - 1);
      best = Math.max(best, logLikelihood[j]);
    }
    double weights = 0;
    double weightedTheta = 0;
    for (int j = 0; j < theta.length; j++) {
      double weight = StrictMath.exp(logLikelihood[j] - best);
      weights += weight;
      weightedTheta += weight * theta[j];
    }
    double k = meanLog(weightedTheta / weights, x);
    return Double.isNaN(k)
        ? Double.POSITIVE_INFINITY
        : (k * n + PRIOR_COUNT * PRIOR_SHAPE) / (n + PRIOR_COUNT);
  }

  /**
   * The mean of log(1 - theta x), from running products, as logarithms would be most of the cost.
   */
  private static double meanLog(double theta, double[] x) {
    double sum = 0;
    double product = x.length % 2 == 1 ? 1 - theta * x[x.length / 2] : 1;
    for (int i = 0; i < x.length / 2; i++) {
      product *= (1 - theta * x[i]) * (1 - theta * x[x.length - 1 - i]);
      if (product > 1e100 || product < 1e-100) {
        sum += StrictMath.log(product);
        product = 1;
      }
    }
    return (sum + StrictMath.log(product)) / x.length;
  }
}
