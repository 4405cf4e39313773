package dev.lowvar.sampler.metropolis.poisson;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.numeric.Kernels;
import java.util.Arrays;
import org.apache.commons.math3.special.Gamma;

/**
 * The mean of min(1, exp(-tau2 (|y|^2 - R) / 2)) for y ~ N(m, s2 I), for many m at once: the
 * integral of Proposition 1.
 *
 * <p>|y|^2 / s2 is noncentral chi-square, so the mean is a Poisson mixture of central terms that
 * all lie in [0, 1]. The form in tail probabilities underflows far from the origin; this one does
 * not. The terms do not depend on m, so each further m costs one polynomial.
 */
final class ExpectedAcceptance {
  private static final double CONVERGED = 1e-15;

  private final int dimension;
  private final double[] ratio;
  private final double[] factor;
  private double[] terms = new double[0];

  ExpectedAcceptance(int dimension, int capacity) {
    this.dimension = dimension;
    ratio = new double[capacity];
    factor = new double[capacity];
  }

  /** Roughly the length of the series for a mean of this squared norm. */
  static double termsFor(double squaredNorm, double s2) {
    return 16 * Math.sqrt(squaredNorm / (2 * s2)) + 20;
  }

  /** Replaces each of the first n values, which are the |m|^2, by its mean. */
  void replace(double[] values, int n, double tau2, double radius2, double s2) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.MIN_NORMAL;
    for (int i = 0; i < n; i++) {
      values[i] = Math.max(Double.MIN_NORMAL, values[i] / (2 * s2));
      least = Math.min(least, values[i]);
      most = Math.max(most, values[i]);
    }
    int first = (int) Math.max(0, least - 8 * Math.sqrt(least));
    int count = (int) (most + 8 * Math.sqrt(most)) + 20 - first;
    double total = tabulate(first, count, most, radius2 / (2 * s2), 1 + tau2 * s2);

    // Poisson(j; h) = Poisson(j; most) exp(most - h) (h / most)^j.
    Kernels kernels = Kernels.best();
    for (int i = 0; i < n; i++) {
      ratio[i] = values[i] / most;
    }
    kernels.log(ratio, factor, n);
    for (int i = 0; i < n; i++) {
      factor[i] = most - values[i] + first * factor[i];
    }
    kernels.exp(factor, factor, n);
    Arrays.fill(values, 0, n, 0);
    for (int j = count - 1; j >= 0; j--) {
      double term = terms[j];
      for (int i = 0; i < n; i++) {
        values[i] = Math.fma(values[i], ratio[i], term);
      }
    }
    for (int i = 0; i < n; i++) {
      values[i] *= factor[i] / total;
    }
  }

  /**
   * Fills in Poisson weight times P(b, z) + exp((u - 1) z) u^-b Q(b, u z) at b = d / 2 + j, where P
   * and Q are the regularised incomplete gamma functions, and returns the weights' total.
   */
  private double tabulate(int first, int count, double poissonMean, double z, double u) {
    if (terms.length < count) {
      terms = new double[2 * count];
    }
    double b = 0.5 * dimension + first;
    double density = Elementary.exp(b * Elementary.log(z) - z - Gamma.logGamma(b + 1));
    double inside = z < b + 1 ? density * lowerSeries(b, z) : 1 - b * density * upperFraction(b, z);
    double outside =
        u * z < b + 1
            ? Elementary.exp((u - 1) * z - b * Elementary.log(u)) - density * lowerSeries(b, u * z)
            : b * density * upperFraction(b, u * z);
    double weight = 1;
    double total = 0;
    for (int j = 0; j < count; j++) {
      terms[j] = weight * (inside + outside);
      total += weight;
      weight *= poissonMean / (first + j + 1);
      inside -= density;
      outside = (outside + density) * (1 / u);
      density *= z / (b + j + 1);
    }
    return total;
  }

  /** P(b, x) over x^b e^-x / Gamma(b + 1), for x below b + 1 (DLMF 8.7.1). */
  private static double lowerSeries(double b, double x) {
    double sum = 1;
    double term = 1;
    for (int n = 1; term > CONVERGED * sum; n++) {
      term *= x / (b + n);
      sum += term;
    }
    return sum;
  }

  /** Q(b, x) over x^b e^-x / Gamma(b), for x of at least b + 1: Legendre's continued fraction. */
  private static double upperFraction(double b, double x) {
    double denominator = x + 1 - b;
    double reciprocal = 1 / denominator;
    double change = reciprocal;
    double sum = change;
    for (int n = 1; Math.abs(change) > CONVERGED * sum; n++) {
      denominator += 2;
      reciprocal = 1 / (denominator + n * (b - n) * reciprocal);
      change *= denominator * reciprocal - 1;
      sum += change;
    }
    return sum;
  }
}
