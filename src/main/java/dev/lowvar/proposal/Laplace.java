package dev.lowvar.proposal;

import dev.lowvar.target.Want;
import java.util.Arrays;
import java.util.Optional;

/**
 * The Gaussian at a mode, by Newton's method. Each Hessian comes from differences of gradients in
 * the coordinates that the last one whitened, so its accuracy does not depend on the target's
 * scales.
 *
 * @param settled false when the steps ended at no mode, and the fit only shows where they led
 */
record Laplace(Affine fit, double peak, boolean settled) {
  private static final int MOST_STEPS = 12;
  private static final double DIFFERENCE = 0.01;
  private static final double[] STRIDES = {0, 1, 2, 0.5, 0.25, 0.1, 0.01, 0.001};

  /** Starts from a guess at the fit, with the log density at its centre. */
  static Laplace at(Affine guess, double logDensity, Probe probe) {
    Affine fit = guess;
    double peak = logDensity;
    for (int i = 0; i < MOST_STEPS && (i < 2 || !probe.spent()); i++) {
      int d = fit.dimension();
      double[][] slopes = slopes(fit, probe);
      double[][] hessian = hessian(slopes);
      Optional<double[][]> covariance =
          Square.invertSymmetric(Square.symmetric(hessian, -1, 1e-10));
      boolean concave = covariance.isPresent();
      for (double ridge = 1e-4; covariance.isEmpty() && ridge < 1e30; ridge *= 10) {
        covariance = Square.invertSymmetric(Square.symmetric(hessian, -1, ridge));
      }
      Affine from = fit;
      Optional<Affine> refined = covariance.flatMap(c -> from.refined(new double[d], c));
      if (refined.isEmpty()) {
        break;
      }
      double[] goal = from.forward(Square.times(covariance.orElseThrow(), slopes[2 * d]));
      Probe.Value[] line =
          probe.at(
              STRIDES.length, s -> Probe.between(from.location(), goal, STRIDES[s]), Want.DENSITY);
      int best = 0;
      for (int s = 1; s < line.length; s++) {
        best = line[s].logDensity() > line[best].logDensity() ? s : best;
      }
      fit = refined.get().movedTo(Probe.between(from.location(), goal, STRIDES[best]));
      double gain = line[best].logDensity() - peak;
      peak = line[best].logDensity();
      if (concave && gain < 1e-3 && moderate(covariance.orElseThrow())) {
        return new Laplace(fit, peak, true);
      }
    }
    return new Laplace(fit, peak, false);
  }

  /** The mode's log mass, if it is as Gaussian as its curvature says. */
  double logMass() {
    return peak - Proposal.of(fit, Component.GAUSSIAN).logDensity(fit.location());
  }

  /** Whether the differences were taken at a scale near enough to the true one to be trusted. */
  private static boolean moderate(double[][] covariance) {
    for (int j = 0; j < covariance.length; j++) {
      if (!(covariance[j][j] > 0.01 && covariance[j][j] < 1e4)) {
        return false;
      }
    }
    return true;
  }

  /** Whitened gradients on both sides along each axis, then at the centre; NaN where rejected. */
  private static double[][] slopes(Affine fit, Probe probe) {
    int d = fit.dimension();
    Probe.Value[] values =
        probe.at(
            2 * d + 1,
            i -> {
              double[] z = new double[d];
              if (i < 2 * d) {
                z[i / 2] = i % 2 == 0 ? DIFFERENCE : -DIFFERENCE;
              }
              return fit.forward(z);
            },
            Want.DENSITY_AND_GRADIENT);
    double[][] gradients = new double[values.length][];
    for (int i = 0; i < values.length; i++) {
      gradients[i] = values[i].gradient();
      if (!values[i].valid()) {
        Arrays.fill(gradients[i], Double.NaN);
      }
    }
    return Rows.transpose(
        fit.whitenGradient(Rows.transpose(gradients, d), values.length), values.length);
  }

  /** Central differences, or one-sided ones at an edge of the support. */
  private static double[][] hessian(double[][] slopes) {
    int d = slopes.length / 2;
    double[][] hessian = new double[d][d];
    for (int j = 0; j < d; j++) {
      int up = Double.isNaN(slopes[2 * j][0]) ? 2 * d : 2 * j;
      int down = Double.isNaN(slopes[2 * j + 1][0]) ? 2 * d : 2 * j + 1;
      double span = (up == 2 * d || down == 2 * d ? 1 : 2) * DIFFERENCE;
      for (int i = 0; i < d; i++) {
        hessian[j][i] = (slopes[up][i] - slopes[down][i]) / span;
      }
    }
    return hessian;
  }
}
