package dev.lowvar.sampler.metropolis.poisson;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.numeric.Kernels;
import java.util.Arrays;
import java.util.List;

/**
 * G0 of eq 12, which nearly solves the Poisson equation for a coordinate of a standard Gaussian,
 * and its expected change in one step. A point enters only through its squared norm and its
 * component along the coordinate, so every method takes the components along many directions.
 */
final class GaussianSolution {
  /** weight (exp(slope x) - exp(-slope x)) exp(-decay |x|^2): two of the terms of eq 11. */
  private record Pair(double weight, double slope, double decay) {
    /** Eq 12 from a row of Table 1. */
    static List<Pair> of(double b0, double b1, double b2, double c0, double c1, double c2) {
      return List.of(
          new Pair(b0, b1, b2), new Pair(c0 * Elementary.exp(-c1 * c2 * c2), 2 * c1 * c2, c1));
    }
  }

  private static final List<Pair> RANDOM_WALK =
      Pair.of(8.7078, 0.2916, 0.0001, -3.5619, 0.1131, 3.9162);
  private static final List<Pair> LANGEVIN =
      Pair.of(7.6639, 0.0613, 0.0096, -14.8086, 0.3431, -0.0647);

  private final boolean langevin;
  private final List<Pair> pairs;
  private final int dimension;
  private final int count;
  private final ExpectedAcceptance expected;
  private final double[] scales;
  private final double[] means;

  GaussianSolution(boolean langevin, int dimension, int directions) {
    this.langevin = langevin;
    this.dimension = dimension;
    pairs = langevin ? LANGEVIN : RANDOM_WALK;
    count = directions;
    expected = new ExpectedAcceptance(dimension, 2 * count);
    scales = new double[2 * count];
    means = new double[2 * count];
  }

  void values(double[] components, double radius2, double[] out) {
    Arrays.fill(out, 0);
    for (Pair pair : pairs) {
      exponentials(components, pair.slope, -pair.decay * radius2);
      for (int k = 0; k < count; k++) {
        out[k] += pair.weight * (scales[k] - scales[count + k]);
      }
    }
  }

  /** The acceptance probability if the target were the standard Gaussian: eq 17. */
  double acceptance(double fromRadius2, double toRadius2, double c2) {
    return Elementary.exp(Math.min(0, 0.5 * tau2(c2) * (fromRadius2 - toRadius2)));
  }

  /** a(x) of eq 8, for proposals N(k, c2 I) with |k|^2 = centre2. */
  double meanAcceptance(double radius2, double centre2, double c2) {
    means[0] = centre2;
    expected.replace(means, 1, tau2(c2), radius2, c2);
    return means[0];
  }

  /**
   * a_g(x) of eq 9, given the components of k. A term of G0 times the proposal density is another
   * Gaussian density; completing the square here corrects the constants printed in Proposition 1.
   */
  void meanAcceptedValues(
      double radius2, double[] centre, double centre2, double c2, double[] out) {
    Arrays.fill(out, 0);
    for (Pair pair : pairs) {
      double shrink = 1 / (1 + 2 * c2 * pair.decay);
      double shift = c2 * pair.slope;
      double exponent = shrink * (0.5 * shift * pair.slope - pair.decay * centre2);
      exponentials(
          centre, shrink * pair.slope, exponent + 0.5 * dimension * Elementary.log(shrink));
      for (int k = 0; k < count; k++) {
        means[k] = shrink * shrink * (centre2 + shift * (shift + 2 * centre[k]));
        means[count + k] = shrink * shrink * (centre2 + shift * (shift - 2 * centre[k]));
      }
      expected.replace(means, 2 * count, tau2(c2), radius2, c2 * shrink);
      for (int k = 0; k < count; k++) {
        out[k] += pair.weight * (scales[k] * means[k] - scales[count + k] * means[count + k]);
      }
    }
  }

  private double tau2(double c2) {
    return langevin ? c2 / 4 : 1;
  }

  private void exponentials(double[] components, double slope, double offset) {
    for (int k = 0; k < count; k++) {
      scales[k] = offset + slope * components[k];
      scales[count + k] = offset - slope * components[k];
    }
    Kernels.best().exp(scales, scales, 2 * count);
  }
}
