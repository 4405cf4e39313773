package dev.lowvar.sampler.independent;

import dev.lowvar.proposal.Component;
import dev.lowvar.proposal.Proposal;
import dev.lowvar.proposal.Rows;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The coordinates of the controls: (x - centre) / scale, each on its own, so that a quantity which
 * reads few coordinates stays sparse and a large mean cancels nothing.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
record Frame(double[] centre, double[] scale) implements Serializable {
  /**
   * Near the proposal's mean but off it, since at a centre of symmetry x[1] * x[2] would seem to
   * depend on neither. Scales are powers of 2, so that steps of that size are exact.
   */
  static Frame near(Proposal proposal) {
    int d = proposal.dimension();
    double[] centre = new double[d];
    double[] scale = new double[d];
    for (Component component : proposal.components()) {
      Rows.addScaled(centre, component.weight(), component.shape().location(), d);
      Rows.addScaled(scale, component.weight(), component.shape().sd(), d);
    }
    for (int j = 0; j < d; j++) {
      scale[j] = Math.scalb(1.0, Math.getExponent(Math.max(scale[j], Math.ulp(centre[j]))));
      centre[j] += scale[j] / (j + Math.PI);
    }
    return new Frame(centre, scale);
  }

  double[][] enter(double[][] position, int n) {
    double[][] points = new double[centre.length][n];
    for (int j = 0; j < centre.length; j++) {
      double[] from = position[j];
      double[] to = points[j];
      double shift = centre[j];
      double ratio = 1 / scale[j];
      for (int p = 0; p < n; p++) {
        to[p] = (from[p] - shift) * ratio;
      }
    }
    return points;
  }

  /** The position one scale from the centre along each axis given; a negative one is ~j. */
  double[] step(int... axes) {
    double[] position = centre.clone();
    for (int axis : axes) {
      int j = axis < 0 ? ~axis : axis;
      position[j] += axis < 0 ? -scale[j] : scale[j];
    }
    return position;
  }

  Form.Law law(Component component) {
    double[] mean = component.shape().location();
    Arrays.setAll(mean, j -> (mean[j] - centre[j]) / scale[j]);
    int freedom = component.freedom();
    double stretch = freedom == Component.GAUSSIAN ? 1 : Math.sqrt(freedom / (freedom - 2.0));
    double[][] root = component.shape().factor();
    for (int j = 0; j < root.length; j++) {
      for (int i = 0; i <= j; i++) {
        root[j][i] *= stretch / scale[j];
      }
    }
    return new Form.Law(mean, root);
  }
}
