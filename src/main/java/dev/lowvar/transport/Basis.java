package dev.lowvar.transport;

import dev.lowvar.numeric.Kernels;
import dev.lowvar.proposal.Rows;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Smooth functions of a few coordinates, the drivers: 1; each driver t in standard units; ramps
 * that are t far to its right and 0 far to its left; ramps the other way; and Gaussian bumps, from
 * coarse to fine. The bumps stop changing before the points end, so that, as with a natural spline,
 * every sum goes on as a straight line which the outermost points have fixed.
 */
final class Basis implements Serializable {
  /** A bump is the exponential of minus this times the squared distance from its knot. */
  private static final double SHARPNESS = 0.4;

  /**
   * The share of the points, on each side of each driver, that lie where the bumps have stopped.
   */
  private static final double OUTER = 0.04;

  /** The width of the corner at which they stop, in sds. */
  private static final double CORNER = 0.5;

  /** A log width that falls by more than this for each sd of a driver makes a neck. */
  private static final double NECK = 0.25;

  final int[] drivers;
  private final double[] centre;
  private final double[] inverseSd;
  private final double[] low;
  private final double[] high;
  private final double[][] knots;

  /** Spreads the knots over the points, which are the columns of {@code position}. */
  Basis(int[] drivers, double[][] position, int knotCount) {
    this.drivers = drivers;
    centre = new double[drivers.length];
    inverseSd = new double[drivers.length];
    low = new double[drivers.length];
    high = new double[drivers.length];
    double[][] inner = new double[drivers.length][];
    for (int i = 0; i < drivers.length; i++) {
      centre[i] = Moments.mean(position[drivers[i]]);
      inverseSd[i] = 1 / Moments.sd(position[drivers[i]]);
      double[] standard = Moments.standardised(position[drivers[i]]);
      double[] sorted = Arrays.stream(standard).sorted().toArray();
      int outer = (int) (OUTER * sorted.length);
      double from = sorted[outer];
      double to = sorted[sorted.length - 1 - outer];
      low[i] = from;
      high[i] = to;
      inner[i] = Arrays.stream(standard).map(t -> Math.max(from, Math.min(to, t))).toArray();
    }
    knots = knotCount == 0 ? new double[0][] : farthestFirst(inner, knotCount);
  }

  private static double[][] farthestFirst(double[][] points, int count) {
    int n = points[0].length;
    double[] gap = Rows.squaredLengths(points, n);
    double[][] knots = new double[count][points.length];
    for (int c = 1; c < count; c++) {
      int farthest = 0;
      for (int p = 0; p < n; p++) {
        farthest = gap[p] > gap[farthest] ? p : farthest;
      }
      for (int i = 0; i < points.length; i++) {
        knots[c][i] = points[i][farthest];
      }
      for (int p = 0; p < n; p++) {
        double distance = 0;
        for (int i = 0; i < points.length; i++) {
          distance += (points[i][p] - knots[c][i]) * (points[i][p] - knots[c][i]);
        }
        gap[p] = Math.min(gap[p], distance);
      }
    }
    return knots;
  }

  int size() {
    return bump(knots.length);
  }

  int level(int driver) {
    return 1 + driver;
  }

  int right(int driver) {
    return 1 + drivers.length + driver;
  }

  int left(int driver) {
    return 1 + 2 * drivers.length + driver;
  }

  private int bump(int knot) {
    return 1 + 3 * drivers.length + knot;
  }

  /**
   * Independent functions for a coordinate whose log width has these slopes in the drivers, the
   * smoothest first. None of them grows into a neck: a funnel's centre settles there, and a drift
   * too slight to fit would soon be many widths.
   */
  int[] functions(double[] widthSlopes) {
    IntStream.Builder functions = IntStream.builder().add(0);
    for (int i = 0; i < drivers.length; i++) {
      functions.add(widthSlopes[i] > NECK ? right(i) : widthSlopes[i] < -NECK ? left(i) : level(i));
    }
    for (int i = 0; i < drivers.length; i++) {
      if (Math.abs(widthSlopes[i]) <= NECK) {
        functions.add(right(i));
      }
    }
    IntStream.range(0, knots.length).map(this::bump).forEach(functions);
    return functions.build().toArray();
  }

  /** A row for each function, a column for each point. */
  double[][] values(double[][] position) {
    Table table = new Table(position[0].length);
    table.evaluate(position, position[0].length);
    return table.values;
  }

  /** The functions at some points, and what their derivatives need. */
  final class Table {
    /** A row for each function. */
    final double[][] values;

    private final double[][] rampSlope;

    /** Each driver as the bumps see it, and the slope of that. */
    private final double[][] held;

    private final double[][] heldSlope;
    private final double[] spare;
    private final double[] spareSlope;

    Table(int capacity) {
      values = new double[size()][capacity];
      rampSlope = new double[drivers.length][capacity];
      held = new double[drivers.length][capacity];
      heldSlope = new double[drivers.length][capacity];
      spare = new double[capacity];
      spareSlope = new double[capacity];
    }

    void evaluate(double[][] position, int n) {
      Arrays.fill(values[0], 0, n, 1);
      for (int i = 0; i < drivers.length; i++) {
        double[] from = position[drivers[i]];
        double[] t = values[level(i)];
        for (int p = 0; p < n; p++) {
          t[p] = (from[p] - centre[i]) * inverseSd[i];
        }
        ramp(t, 0, 1, values[right(i)], rampSlope[i], n);
        System.arraycopy(values[right(i)], 0, values[left(i)], 0, n);
        Rows.addScaled(values[left(i)], -1, t, n);
        if (knots.length > 0) {
          ramp(t, low[i], CORNER, held[i], heldSlope[i], n);
          ramp(t, high[i], CORNER, spare, spareSlope, n);
          for (int p = 0; p < n; p++) {
            held[i][p] += low[i] - spare[p];
            heldSlope[i][p] -= spareSlope[p];
          }
        }
      }
      for (int c = 0; c < knots.length; c++) {
        double[] bump = values[bump(c)];
        Arrays.fill(bump, 0, n, 0);
        for (int i = 0; i < drivers.length; i++) {
          double[] u = held[i];
          double knot = knots[c][i];
          for (int p = 0; p < n; p++) {
            bump[p] -= SHARPNESS * (u[p] - knot) * (u[p] - knot);
          }
        }
        Kernels.best().exp(bump, bump, n);
      }
    }

    /** Adds to the drivers' gradients, given the derivatives by each function. Uses those up. */
    void pullBack(double[][] derivatives, double[][] gradient, int n) {
      for (int i = 0; i < drivers.length; i++) {
        double[] u = held[i];
        Arrays.fill(spare, 0, n, 0);
        for (int c = 0; c < knots.length; c++) {
          double[] bump = values[bump(c)];
          double[] byBump = derivatives[bump(c)];
          double knot = knots[c][i];
          for (int p = 0; p < n; p++) {
            spare[p] -= 2 * SHARPNESS * (u[p] - knot) * bump[p] * byBump[p];
          }
        }
        double[] sum = derivatives[level(i)];
        for (int p = 0; p < n; p++) {
          sum[p] +=
              spare[p] * heldSlope[i][p]
                  + derivatives[right(i)][p] * rampSlope[i][p]
                  + derivatives[left(i)][p] * (rampSlope[i][p] - 1);
        }
        Rows.addScaled(gradient[drivers[i]], inverseSd[i], sum, n);
      }
    }
  }

  /**
   * max(0, t - corner), rounded over a width. It nears its two lines as fast as a Gaussian does.
   */
  private static void ramp(
      double[] t, double corner, double width, double[] value, double[] slope, int n) {
    for (int p = 0; p < n; p++) {
      value[p] = (t[p] - corner) * (1 / width);
      slope[p] = -value[p] * value[p];
    }
    Kernels.best().exp(slope, slope, n);
    for (int p = 0; p < n; p++) {
      double s = value[p];
      double size = Math.sqrt(s * s + slope[p]);
      value[p] = width * (s + size) / 2;
      slope[p] = (1 + s * (1 - slope[p]) / size) / 2;
    }
  }
}
