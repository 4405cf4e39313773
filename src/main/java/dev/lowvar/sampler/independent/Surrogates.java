package dev.lowvar.sampler.independent;

import dev.lowvar.proposal.Component;
import dev.lowvar.proposal.Rows;
import dev.lowvar.proposal.Square;
import java.util.Arrays;
import java.util.Optional;

/**
 * The F~ of eq 13 for a quantity with no closed form: t + c t^2 fitted by least squares, where t is
 * its linear least-squares fit. This suits a bounded parameter, a prediction or an indicator, each
 * a function of one combination of the coordinates.
 */
final class Surrogates {
  private static final int FEWEST_POINTS = 512;

  /** The noise of the fit adds a share of 1 over this to the variance that it leaves. */
  private static final int POINTS_PER_COORDINATE = 16;

  /** Each slope costs a multiply-add at every step, and a number at every point of the fit. */
  private static final int MOST_SLOPES = 1 << 19;

  private Surrogates() {}

  /** Fills in the controls of these quantities. One that cannot be fitted keeps its own. */
  static void fit(Probes probes, int[] quantities, Control[] controls) {
    int d = probes.dimension();
    if (quantities.length == 0 || (long) Math.max(d, quantities.length) * d > MOST_SLOPES) {
      return;
    }
    int n = Math.max(FEWEST_POINTS, POINTS_PER_COORDINATE * d);
    double[] equal = new double[n];
    Arrays.fill(equal, 1.0 / n);
    Probes.Scatter scatter = probes.scatter(quantities, n);
    double[][] points = scatter.points();
    double[] centre = Rows.centre(points, equal, n);
    double[][] covariance = Rows.products(points, points, equal, n);
    for (int j = 0; j < d; j++) {
      covariance[j][j] *= 1 + 1e-12;
    }
    Optional<double[][]> precision = Square.invertSymmetric(covariance);
    // The square needs a fourth moment of its own, or its tail would spoil the error bar.
    boolean curved = probes.freedom == Component.GAUSSIAN || probes.freedom > 8;
    for (int i = 0; i < quantities.length && precision.isPresent(); i++) {
      double[] values = centred(scatter.values()[i]);
      double[] moments =
          Arrays.stream(points).mapToDouble(row -> Rows.dot(row, values, n) / n).toArray();
      double[] slopes = Square.times(precision.get(), moments);
      double curvature = curved ? curvature(Form.of(0, slopes).values(points, n), values) : 0;
      Form linear = Form.of(-Rows.dot(slopes, centre, d), slopes);
      if (Double.isFinite(linear.constant())) {
        controls[quantities[i]] =
            Control.Quadratic.of(
                linear,
                Double.isFinite(curvature) && curvature != 0
                    ? linear.mapped(1, curvature)
                    : Form.ONE);
      }
    }
  }

  /** A value that is not finite, as outside the support, counts as the mean. */
  private static double[] centred(double[] values) {
    double[] finite = Arrays.stream(values).filter(Double::isFinite).toArray();
    double sum = 0;
    for (double value : finite) {
      sum += value;
    }
    double mean = sum / finite.length;
    return Arrays.stream(values).map(value -> Double.isFinite(value) ? value - mean : 0).toArray();
  }

  /** The slope of what the linear fit leaves on the fit's square. */
  private static double curvature(double[] fitted, double[] values) {
    int n = values.length;
    double[] squares = centred(Arrays.stream(fitted).map(t -> t * t).toArray());
    return (Rows.dot(squares, values, n) - Rows.dot(squares, fitted, n))
        / Rows.dot(squares, squares, n);
  }
}
