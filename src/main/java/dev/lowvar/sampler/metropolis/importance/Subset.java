package dev.lowvar.sampler.metropolis.importance;

import dev.lowvar.numeric.Kernels;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Proposals, each weighed against the mixture of all their densities (eq 2 and 4). Points are in
 * units of the kernel, so each density is a standard Gaussian about its centre. The mixture is kept
 * up to date as points arrive, so that a summary costs no more than one pass.
 */
final class Subset implements Serializable {
  private static final int FIRST_CAPACITY = 64;

  private final boolean controlVariate;
  private final double[][] points;
  private final double[][] centres;
  private final List<double[]> quantities = new ArrayList<>();
  private final List<Differences> differences = new ArrayList<>();
  private double[] target = new double[0];
  private double[] mixture = new double[0];
  private double[] defence = new double[0];
  private int defenders;

  Subset(int dimension, boolean controlVariate) {
    this.controlVariate = controlVariate;
    points = new double[dimension][0];
    centres = new double[dimension][0];
  }

  int size() {
    return quantities.size();
  }

  /**
   * Adds a point and the density it was drawn from.
   *
   * @param centre its kernel's; null for a point of the {@link Defence}
   * @param density the target's, over a kernel's at its centre
   * @param defenceDensity the defence's, likewise
   * @param scratch longer than this subset
   */
  void add(
      double[] point,
      double @Nullable [] centre,
      double density,
      double defenceDensity,
      double[] values,
      double[] scratch) {
    int size = size();
    if (size == target.length) {
      grow(Math.max(FIRST_CAPACITY, 2 * size));
    }
    for (int j = 0; j < points.length; j++) {
      points[j][size] = point[j];
      centres[j][size] = centre == null ? Double.POSITIVE_INFINITY : centre[j];
    }
    target[size] = density;
    defence[size] = defenceDensity;
    quantities.add(values);

    if (centre == null) {
      defenders++;
    } else {
      densities(points, centre, size, scratch);
      for (int i = 0; i < size; i++) {
        mixture[i] += scratch[i];
      }
      for (int i = 0; i < differences.size(); i++) {
        differences.get(i).add(scratch[i]);
      }
    }

    densities(centres, point, size + 1, scratch);
    double sum = 0;
    for (int i = 0; i <= size; i++) {
      sum += scratch[i];
    }
    mixture[size] = sum;
    if (controlVariate) {
      differences.add(new Differences(scratch, size + 1));
    }
  }

  void addTo(Tally sums) {
    for (int i = 0; i < size(); i++) {
      double sum = controlVariate ? differences.get(i).correct(mixture[i]) : mixture[i];
      sums.add(
          target[i] * size() / (sum + defenders * defence[i]),
          Math.min(1, 1 / sum),
          quantities.get(i));
    }
  }

  void clear() {
    quantities.clear();
    differences.clear();
    defenders = 0;
  }

  private static void densities(double[][] rows, double[] other, int n, double[] out) {
    Arrays.fill(out, 0, n, 0);
    for (int j = 0; j < rows.length; j++) {
      double[] row = rows[j];
      double coordinate = other[j];
      for (int i = 0; i < n; i++) {
        double gap = row[i] - coordinate;
        out[i] -= 0.5 * gap * gap;
      }
    }
    Kernels.best().exp(out, out, n);
  }

  private void grow(int capacity) {
    for (int j = 0; j < points.length; j++) {
      points[j] = Arrays.copyOf(points[j], capacity);
      centres[j] = Arrays.copyOf(centres[j], capacity);
    }
    target = Arrays.copyOf(target, capacity);
    mixture = Arrays.copyOf(mixture, capacity);
    defence = Arrays.copyOf(defence, capacity);
  }
}
