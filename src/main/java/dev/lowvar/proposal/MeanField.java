package dev.lowvar.proposal;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Want;
import java.util.Arrays;

/**
 * A diagonal Gaussian that climbs the evidence lower bound on fixed draws (Giordano, Ingram and
 * Broderick 2024). It finds the bulk where the mode is no guide: in a funnel, at a kink or an edge.
 */
final class MeanField {
  private static final int DRAWS = 16;
  private static final int MOST_STEPS = 200;

  /** Keeps an improper target's scales within range. */
  private static final double LARGEST_LOG_SCALE = 120;

  private final double[][] draws;
  private final Probe probe;
  private final int d;

  MeanField(int dimension, Rng rng, Probe probe) {
    this.probe = probe;
    d = dimension;
    // Mirrored and of unit variance, so that independent normals are fitted exactly.
    double[][] half = rng.normals(d, DRAWS / 2);
    draws = new double[DRAWS][d];
    for (int j = 0; j < d; j++) {
      double sd = Math.sqrt(Rows.dot(half[j], half[j], DRAWS / 2) * 2 / DRAWS);
      for (int i = 0; i < DRAWS; i++) {
        draws[i][j] = half[j][i / 2] / (i % 2 == 0 ? sd : -sd);
      }
    }
  }

  /** Starts from this Gaussian, narrowed until the target accepts all its draws. */
  Affine fit(double[] location, double[] scales) {
    double[] state = Arrays.copyOf(location, 2 * d);
    for (double narrowing = 1; narrowing > 1e-13; narrowing /= 16) {
      for (int j = 0; j < d; j++) {
        state[d + j] = Elementary.log(scales[j] * narrowing);
      }
      Ascent ascent = new Ascent(state.clone(), 1e-3);
      for (int i = 0; i < MOST_STEPS && !ascent.ended() && (i < 8 || !probe.spent()); i++) {
        step(ascent);
      }
      if (ascent.value() > Double.NEGATIVE_INFINITY) {
        return gaussian(ascent.point());
      }
    }
    return Affine.diagonal(location, scales);
  }

  private void step(Ascent ascent) {
    Affine gaussian = gaussian(ascent.trial());
    double[] scales = gaussian.sd();
    Probe.Value[] values =
        probe.at(DRAWS, i -> gaussian.forward(draws[i]), Want.DENSITY_AND_GRADIENT);
    double bound = gaussian.logDeterminant();
    double[] slope = new double[2 * d];
    Arrays.fill(slope, d, 2 * d, 1);
    for (int i = 0; i < DRAWS; i++) {
      bound += values[i].logDensity() / DRAWS;
      double[] gradient = values[i].gradient();
      for (int j = 0; j < d; j++) {
        slope[j] += gradient[j] / DRAWS;
        slope[d + j] += gradient[j] * draws[i][j] * scales[j] / DRAWS;
      }
    }
    ascent.tell(bound, slope);
  }

  private Affine gaussian(double[] state) {
    double[] scales = new double[d];
    Arrays.setAll(scales, j -> Elementary.exp(Math.min(LARGEST_LOG_SCALE, state[d + j])));
    return Affine.diagonal(Arrays.copyOf(state, d), scales);
  }
}
