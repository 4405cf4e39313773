package dev.lowvar.sampler.nuts;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Choices that make a trajectory cheapest. On a Gaussian its length goes as the largest sd, and its
 * step as the sum of squared precisions to the power -1/4 (Langmore, Dikovsky, Geraedts, Norgaard
 * and von Behren 2019).
 */
final class Economy {
  /** The model of cost is rough off the Gaussian, so a stretch must promise this much. */
  private static final double CLEAR_GAIN = 0.87;

  private Economy() {}

  /** Roughly the cost of a leapfrog step, in the operations of {@code Target.work}. */
  static double stepWork(double gradientWork, int dimension, int rank) {
    return gradientWork + 3000 + dimension * (120.0 + 5 * rank);
  }

  /** Which of the widest and the stiffest directions save more steps than they cost to correct. */
  static int[] directions(double[] variances, int dimension, double gradientWork) {
    int size = variances.length;
    int[] order =
        IntStream.range(0, size)
            .boxed()
            .sorted((a, b) -> Double.compare(variances[b], variances[a]))
            .mapToInt(i -> i)
            .toArray();
    double least = Double.POSITIVE_INFINITY;
    int from = 0;
    int to = size;
    // Those from wide up to, but not including, stiff stay as they are.
    for (int wide = 0; wide <= size; wide++) {
      double stiffness = 0;
      for (int stiff = wide; stiff <= size; stiff++) {
        int left = stiff - wide;
        double widest = left == 0 ? 1 : Math.max(1, variances[order[wide]]);
        double cost =
            steps(widest, stiffness + dimension - left)
                * stepWork(gradientWork, dimension, size - left);
        if (cost < least) {
          least = cost;
          from = wide;
          to = stiff;
        }
        if (stiff < size) {
          stiffness += 1 / (variances[order[stiff]] * variances[order[stiff]]);
        }
      }
    }
    return IntStream.concat(Arrays.stream(order, 0, from), Arrays.stream(order, to, size))
        .toArray();
  }

  /**
   * How far to stretch each whitened coordinate. One that is far from Gaussian, like a hierarchical
   * scale, is both wide and stiff under any linear map. Among many coordinates its stiffness hardly
   * shortens the step, whereas its width makes it the slowest, so it pays to stretch it.
   *
   * @param precisions the variances of the gradient
   */
  static double[] reach(double[] variances, double[] precisions) {
    double best = Arrays.stream(variances).max().orElseThrow();
    double least = CLEAR_GAIN * steps(best, Tables.dot(precisions, precisions));
    for (double widest = best; widest > 1 && widest < 1e6; widest *= 0.9) {
      double stiffness = 0;
      for (int j = 0; j < variances.length; j++) {
        double precision = precisions[j] * Math.max(1, variances[j] / widest);
        stiffness += precision * precision;
      }
      if (steps(widest, stiffness) < least) {
        least = steps(widest, stiffness);
        best = widest;
      }
    }
    double widest = best;
    return Arrays.stream(variances).map(v -> v > widest ? Math.sqrt(v / widest) : 1).toArray();
  }

  /** The leapfrog steps of a trajectory, up to a constant factor. */
  static double steps(double[] variances, double[] precisions, double[] reach) {
    double widest = 0;
    double stiffness = 0;
    for (int j = 0; j < variances.length; j++) {
      double stretch = reach[j] * reach[j];
      widest = Math.max(widest, variances[j] / stretch);
      stiffness += precisions[j] * stretch * precisions[j] * stretch;
    }
    return steps(widest, stiffness);
  }

  private static double steps(double widestVariance, double stiffness) {
    return Math.sqrt(widestVariance * Math.sqrt(stiffness));
  }
}
