package dev.lowvar.diagnostic;

import static java.lang.Double.NaN;

import dev.lowvar.numeric.Kernels;
import java.util.Arrays;

/**
 * Gives quantiles and the rank-based diagnostics of Vehtari, Gelman, Simpson, Carpenter and
 * Buerkner (2021, section 4) from one sort of a quantity's draws. It holds tables and scratch
 * space, so use one for all quantities of a result, on one thread.
 */
public final class DrawAnalyser {
  private static final int SHORTEST_CHAIN = 4;

  private final int chains;
  private final int length;
  private final double[] probabilities;
  private final RadixOrder order;
  private final double[] sorted;
  private final SplitChains split;
  private final int[] chainOf;
  private final double[] distance;
  private final int[] distanceOrigin;

  /** At twice the rank counted from 0, so that the mean rank of tied draws has an entry too. */
  private final double[] normalScores;

  /** For draws laid out as {@code chains} runs of {@code length}, and these quantiles of them. */
  public DrawAnalyser(int chains, int length, double... probabilities) {
    this.chains = chains;
    this.length = length;
    this.probabilities = probabilities.clone();
    int size = chains * length;
    order = new RadixOrder(size);
    sorted = order.sorted;
    split = new SplitChains(chains, length);
    chainOf = new int[size];
    Arrays.setAll(chainOf, i -> i / length);
    distance = new double[size];
    distanceOrigin = new int[size];
    normalScores = normalScores(chains * (length / 2 * 2));
  }

  /** The draws are left as they are. */
  public DrawStatistics analyse(double[] draws) {
    order.sort(draws);
    double[] quantiles = new double[probabilities.length];
    double[] errors = new double[probabilities.length];
    boolean[] atoms = new boolean[probabilities.length];
    if (sorted.length == 0 || Double.isNaN(sorted[sorted.length - 1])) {
      Arrays.fill(quantiles, NaN);
      Arrays.fill(errors, NaN);
      return new DrawStatistics(
          false, sorted.length == 0, quantiles, errors, atoms, NaN, NaN, NaN, NaN);
    }
    Arrays.setAll(quantiles, i -> quantile(probabilities[i]));
    Arrays.setAll(errors, i -> quantileError(probabilities[i]));
    for (int i = 0; i < atoms.length; i++) {
      atoms[i] = nearAtoms(probabilities[i]);
    }
    boolean finite = Double.isFinite(sorted[0]) && Double.isFinite(sorted[sorted.length - 1]);
    boolean constant = finite && sorted[0] == sorted[sorted.length - 1];
    if (!finite || constant || length < SHORTEST_CHAIN) {
      return new DrawStatistics(constant, finite, quantiles, errors, atoms, NaN, NaN, NaN, NaN);
    }
    rankNormalise(sorted, order.origin);
    double rhat = split.rhat();
    double essBulk = split.effectiveSize();
    fold();
    rankNormalise(distance, distanceOrigin);
    // A two-valued quantity may have constant distances or a constant indicator, which say nothing.
    rhat = split.rhat() > rhat && distance[0] < distance[distance.length - 1] ? split.rhat() : rhat;
    double lower = effectiveSizeAt(0.05);
    double upper = effectiveSizeAt(0.95);
    double essTail = Double.isNaN(lower) || upper < lower ? upper : lower;
    return new DrawStatistics(
        false, true, quantiles, errors, atoms, rhat, essBulk, essTail, Pareto.shapeOfDraws(sorted));
  }

  private double quantile(double probability) {
    double place = probability * (sorted.length - 1);
    int below = (int) place;
    double share = place - below;
    return share == 0 || sorted[below] == sorted[below + 1]
        ? sorted[below]
        : (1 - share) * sorted[below] + share * sorted[below + 1];
  }

  /**
   * The error of the share of draws below the quantile, times the slope of the quantile function.
   * Only the chains need be independent, not the draws within one.
   */
  private double quantileError(double probability) {
    int size = sorted.length;
    int below = (int) (probability * (size - 1)) + 1;
    // Either side has the same spread, so count the shorter.
    int from = 2 * below <= size ? 0 : below;
    int to = 2 * below <= size ? below : size;
    int[] counts = new int[chains];
    for (int i = from; i < to; i++) {
      counts[chainOf[order.origin[i]]]++;
    }
    double mean = (double) (to - from) / chains;
    double squares = 0;
    for (int count : counts) {
      squares += (count - mean) * (count - mean);
    }
    // Equal counts show only that the error is below one draw.
    double error = Math.max(Math.sqrt(squares * chains / (chains - 1)), 0.5) / size;
    if (Double.isNaN(error)) {
      return NaN;
    }
    double reach = Math.max(2 * error, Math.sqrt(probability * (1 - probability) / size));
    double left = Math.max(0, probability - reach);
    double right = Math.min(1, probability + reach);
    return error * (quantile(right) - quantile(left)) / (right - left);
  }

  /** A chain may repeat its own draw, but two chains share a value only if it is an atom. */
  private boolean nearAtoms(double probability) {
    int middle = (int) (probability * (sorted.length - 1));
    int reach = Math.max(16, sorted.length / 100);
    int from = Math.max(0, middle - reach);
    int to = Math.min(sorted.length - 1, middle + reach);
    for (int i = from; i < to; i++) {
      if (sorted[i] == sorted[i + 1] && chainOf[order.origin[i]] != chainOf[order.origin[i + 1]]) {
        return true;
      }
    }
    return sorted[from] == sorted[to];
  }

  /** Equation 14: puts the normal score of each draw's rank in its place. */
  private void rankNormalise(double[] ascending, int[] origin) {
    int rank = 0;
    int from = 0;
    while (from < ascending.length) {
      int to = from + 1;
      while (to < ascending.length && ascending[to] == ascending[from]) {
        to++;
      }
      int tied = length % 2 == 0 ? to - from : countOffMiddle(origin, from, to);
      double score = tied == 0 ? 0 : normalScores[2 * rank + tied - 1];
      for (; from < to; from++) {
        split.values[origin[from]] = score;
      }
      rank += tied;
    }
    split.centre();
  }

  private int countOffMiddle(int[] origin, int from, int to) {
    int count = 0;
    for (int i = from; i < to; i++) {
      count += origin[i] == chainOf[origin[i]] * length + length / 2 ? 0 : 1;
    }
    return count;
  }

  /** Equation 15: orders the distances from the median, by merging the draws on its two sides. */
  private void fold() {
    double median = quantile(0.5);
    int left = 0;
    int right = sorted.length - 1;
    for (int i = right; i >= 0; i--) {
      double under = median - sorted[left];
      double over = sorted[right] - median;
      // Arithmetic in place of a branch that could not be predicted.
      int takeLeft = (int) (Double.doubleToRawLongBits(over - under) >>> 63);
      int taken = right + takeLeft * (left - right);
      distance[i] = Math.abs(sorted[taken] - median);
      distanceOrigin[i] = order.origin[taken];
      left += takeLeft;
      right -= 1 - takeLeft;
    }
  }

  /** Section 4.3: the effective size of the indicator of either side of a quantile. */
  private double effectiveSizeAt(double probability) {
    double quantile = quantile(probability);
    Arrays.fill(split.values, 0);
    if (probability < 0.5) {
      for (int i = 0; i < sorted.length && sorted[i] <= quantile; i++) {
        split.values[order.origin[i]] = 1;
      }
    } else {
      for (int i = sorted.length - 1; i >= 0 && sorted[i] > quantile; i--) {
        split.values[order.origin[i]] = 1;
      }
    }
    split.centre();
    return split.effectiveSize();
  }

  /** Blom's (1958) scores for ranks 1, 1.5, ..., count. */
  private static double[] normalScores(int count) {
    double[] scores = new double[Math.max(0, 2 * count - 1)];
    double[] probabilities = new double[count];
    Arrays.setAll(probabilities, i -> (0.5 * i + 0.625) / (count + 0.25));
    Kernels.best().normalQuantile(probabilities, scores, count);
    for (int i = 0; i < count; i++) {
      scores[scores.length - 1 - i] = -scores[i];
    }
    return scores;
  }
}
