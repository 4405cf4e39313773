package dev.lowvar.proposal;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Target;
import dev.lowvar.target.Want;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Finds valid points, near and far, from which to look for modes. */
final class Dispersal {
  private static final double NEAR = 2;

  /** Half of the starts reach this far, for modes that the usual starts would not see. */
  private static final double[] FAR = {4, 8, 16, 50, 6, 12, 25, 200};

  /** The second wave starts so many of the first mode's scales away from it. */
  private static final double[] AROUND = {12, 6, 20, 100, 40, 400, 2500, 20_000};

  /** Tried in turn when the usual starts are all rejected. */
  private static final double[] LAST_RESORTS = {2, 0.1, 0.001, 1, 5, 20, 100, 1000};

  private static final int TRIES = 64;

  private Dispersal() {}

  /**
   * At most {@code count} valid points, the nearest first.
   *
   * @param given the user's start, NaN where none was given
   */
  static List<double[]> points(double[] given, int count, Rng rng, Probe probe) {
    boolean anyGiven = Arrays.stream(given).anyMatch(x -> !Double.isNaN(x));
    List<double[]> points = new ArrayList<>();
    if (anyGiven) {
      points.add(firstValid(given, rng, probe));
    }
    double[] centre = Arrays.stream(given).map(x -> Double.isNaN(x) ? 0 : x).toArray();
    double[] nothing = new double[given.length];
    Arrays.fill(nothing, Double.NaN);
    List<double[]> tries = new ArrayList<>();
    for (int pair = 0; pair < count / 2; pair++) {
      double reach = pair < count / 4 ? NEAR : FAR[(pair - count / 4) % FAR.length];
      double[] point = scatter(nothing, probe.farIsCostly ? NEAR : reach, rng);
      Rows.addScaled(point, 1, centre, point.length);
      tries.add(point);
      tries.add(Probe.between(point, centre, 2));
    }
    points.addAll(valid(tries, probe));
    if (points.isEmpty()) {
      points.add(firstValid(given, rng, probe));
    }
    return points.subList(0, Math.min(count, points.size()));
  }

  /**
   * Valid starts for a second wave: the mirror image of the best end so far, where a sign that the
   * data cannot tell would put its twin, and points at growing distances from it.
   */
  static List<double[]> around(Ascent best, int count, Rng rng, Probe probe) {
    double[] end = best.point();
    double[] scales = best.scales();
    List<double[]> tries = new ArrayList<>();
    if (!probe.farIsCostly) {
      tries.add(Arrays.stream(end).map(x -> -x).toArray());
    }
    for (int pair = 0; pair < count / 2; pair++) {
      // One pair moves all coordinates together, as a random direction hardly ever does.
      boolean together = pair == 0;
      double reach = Math.min(AROUND[pair], probe.farIsCostly ? 8 : Double.MAX_VALUE);
      double[] step = new double[end.length];
      Arrays.setAll(step, j -> end[j] + reach * scales[j] * (together ? 1 : rng.normal()));
      tries.add(step);
      tries.add(Probe.between(step, end, 2));
    }
    return valid(tries, probe);
  }

  /**
   * Valid starts among and beyond several modes. Half take each coordinate from a random mode,
   * which finds the rest of a grid, and the others are spread twice as wide as the modes are.
   */
  static List<double[]> among(Proposal modes, int count, Rng rng, Probe probe) {
    List<double[]> centres =
        modes.components().stream().map(mode -> mode.shape().location()).toList();
    double[] sd = modes.mainShape().sd();
    List<double[]> tries = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double[] point = new double[sd.length];
      for (int j = 0; j < sd.length; j++) {
        double one = centres.get(rng.below(centres.size()))[j];
        double other = centres.get(rng.below(centres.size()))[j];
        point[j] = one + sd[j] * rng.normal() + (i % 2 == 0 ? 0 : (other - one) * rng.normal());
      }
      tries.add(point);
    }
    return valid(tries, probe);
  }

  private static double[] firstValid(double[] given, Rng rng, Probe probe) {
    boolean whole = Arrays.stream(given).noneMatch(Double::isNaN);
    double[] shown = scatter(given, NEAR, rng);
    for (int round = 0; round < (whole ? 1 : LAST_RESORTS.length); round++) {
      List<double[]> tries = new ArrayList<>();
      for (int i = 0; i < (whole ? 1 : TRIES); i++) {
        tries.add(round + i == 0 ? shown : scatter(given, LAST_RESORTS[round], rng));
      }
      List<double[]> found = valid(tries, probe);
      if (!found.isEmpty()) {
        return found.get(0);
      }
    }
    Target target = probe.workers.target();
    String cause =
        probe.at(List.of(shown), Want.DENSITY)[0].valid()
            ? "The log density is finite there, but its gradient is not."
            : target.explainRejection(shown);
    if (Arrays.stream(given).anyMatch(x -> !Double.isNaN(x))) {
      throw new InvalidInput(
          "/init",
          "The model rejects the start given in init ("
              + target.describe(shown)
              + "). "
              + cause
              + " Give a start at which the log density is finite.");
    }
    throw new InvalidInput(
        "/target",
        "The log density was not finite at any start tried, such as "
            + target.describe(shown)
            + ". "
            + cause
            + " If the model is right, declare bounds that match its support, or give a valid start in init.");
  }

  private static double[] scatter(double[] given, double reach, Rng rng) {
    return Arrays.stream(given)
        .map(x -> Double.isNaN(x) ? reach * (2 * rng.uniform() - 1) : x)
        .toArray();
  }

  private static List<double[]> valid(List<double[]> points, Probe probe) {
    Probe.Value[] values = probe.at(points, Want.DENSITY_AND_GRADIENT);
    List<double[]> valid = new ArrayList<>();
    for (int i = 0; i < values.length; i++) {
      if (values[i].valid()) {
        valid.add(points.get(i));
      }
    }
    return valid;
  }

  /** A valid point for each replicate: draws from the modes, pulled in where they land badly. */
  static List<double[]> replicates(
      Proposal modes, double[] fallback, int count, Rng rng, Probe probe) {
    List<Component> components = modes.components();
    long visible = components.stream().filter(c -> c.weight() > Start.FAINT).count();
    int d = modes.dimension();
    List<double[]> centres = new ArrayList<>();
    List<double[]> points = new ArrayList<>();
    for (int r = 0; r < count; r++) {
      Affine shape = (r < visible ? components.get(r) : pick(components, rng.uniform())).shape();
      centres.add(shape.location());
      points.add(shape.forward(rng.normals(1, d)[0]));
    }
    Probe.Value[] peaks = probe.at(centres, Want.DENSITY_AND_GRADIENT);
    boolean moved = true;
    for (int round = 0; moved && round <= 20; round++) {
      Probe.Value[] values = probe.at(points, Want.DENSITY_AND_GRADIENT);
      moved = false;
      for (int r = 0; r < count; r++) {
        if (!(values[r].logDensity() > peaks[r].logDensity() - 10 - 2 * d)) {
          double[] safe = peaks[r].valid() ? centres.get(r) : fallback;
          points.set(r, round == 20 ? safe : Probe.between(safe, points.get(r), -0.7));
          moved = true;
        }
      }
    }
    return List.copyOf(points);
  }

  private static Component pick(List<Component> components, double uniform) {
    double left = uniform;
    for (Component component : components) {
      left -= component.weight();
      if (left < 0) {
        return component;
      }
    }
    return components.get(0);
  }
}
