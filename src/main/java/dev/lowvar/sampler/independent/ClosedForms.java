package dev.lowvar.sampler.independent;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.proposal.Component;
import dev.lowvar.sampler.independent.Control.Quadratic;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Recognises quantities that are linear, exponential or quadratic in the unconstrained coordinates.
 * Steps along the axes give the coefficients, and random points check them to rounding.
 */
final class ClosedForms {
  private static final int CHECKS = 32;

  /** Of a quantity's spread. Differences of nearly equal values lose several digits. */
  private static final double TOLERANCE = 1e-8;

  /** A quadratic's cross terms take a probe each, so those of more coordinates get surrogates. */
  private static final int MOST_CROSSED = 100;

  private static final int MOST_CROSS_TERMS = 1 << 20;

  private final Probes probes;
  private final int d;
  private final int[] all;
  private final double[] middle;
  private final Probes.Scatter checks;

  /** {@code [k][j]}: the change in quantity k for a step up axis j. */
  private final double[][] rise;

  /** The same for a step that ends at the centre. */
  private final double[][] riseBefore;

  ClosedForms(Probes probes, int quantities) {
    this.probes = probes;
    d = probes.dimension();
    all = IntStream.range(0, quantities).toArray();
    middle =
        Arrays.stream(probes.at(all, 1, p -> probes.frame.step()))
            .mapToDouble(row -> row[0])
            .toArray();
    rise = probes.at(all, d, probes.frame::step);
    riseBefore = probes.at(all, d, j -> probes.frame.step(~j));
    for (int k = 0; k < quantities; k++) {
      for (int j = 0; j < d; j++) {
        rise[k][j] -= middle[k];
        riseBefore[k][j] = middle[k] - riseBefore[k][j];
      }
    }
    checks = probes.scatter(all, CHECKS);
  }

  /** Fills in the controls that it can, and returns the quantities that are left. */
  int[] recognise(Control[] controls) {
    int[] left = keep(all, k -> Quadratic.of(Form.of(0, slopes(k)), Form.ONE), controls);
    if (probes.freedom == Component.GAUSSIAN) {
      left = keep(left, this::exponential, controls);
    }
    int[] narrow = Arrays.stream(left).filter(k -> support(k).count() <= MOST_CROSSED).toArray();
    List<int[]> pairs = pairs(narrow);
    double[][] corners = new double[all.length][0];
    double[][] probed = probes.at(narrow, pairs.size(), i -> probes.frame.step(pairs.get(i)));
    for (int i = 0; i < narrow.length; i++) {
      corners[narrow[i]] = probed[i];
    }
    return keep(left, k -> quadratic(k, pairs, corners[k]), controls);
  }

  private int[] keep(int[] quantities, IntFunction<Control> candidate, Control[] controls) {
    IntStream.Builder left = IntStream.builder();
    for (int k : quantities) {
      Control control = candidate.apply(k);
      if (matches(control, k)) {
        controls[k] = control;
      } else {
        left.add(k);
      }
    }
    return left.build().toArray();
  }

  private boolean matches(Control control, int k) {
    double[] found = checks.values()[k];
    double[] promised = control.values(checks.points(), CHECKS);
    double spread = 0;
    double misfit = 0;
    for (int p = 1; p < CHECKS; p++) {
      spread = Math.max(spread, Math.abs(found[p] - found[0]));
      misfit = Math.max(misfit, Math.abs((found[p] - found[0]) - (promised[p] - promised[0])));
    }
    return Double.isFinite(spread) && misfit <= TOLERANCE * spread + 64 * Math.ulp(found[0]);
  }

  private double[] slopes(int k) {
    return IntStream.range(0, d).mapToDouble(j -> (rise[k][j] + riseBefore[k][j]) / 2).toArray();
  }

  private IntStream support(int k) {
    return IntStream.range(0, d).filter(j -> rise[k][j] != 0 || riseBefore[k][j] != 0);
  }

  /**
   * For c + a exp(b'u), a step up axis j rises by a (e^b_j - 1), and e^b_j times the one before.
   */
  private Control exponential(int k) {
    int steepest =
        support(k).reduce((a, b) -> Math.abs(rise[k][b]) > Math.abs(rise[k][a]) ? b : a).orElse(0);
    double scale = rise[k][steepest] / (rise[k][steepest] / riseBefore[k][steepest] - 1);
    double[] slopes = Arrays.stream(rise[k]).map(up -> Elementary.log1p(up / scale)).toArray();
    return new Control.Exponential(scale, Form.of(0, slopes));
  }

  /** The pairs of axes that some one of these quantities reads; none if there are too many. */
  private List<int[]> pairs(int[] quantities) {
    boolean[][] read = new boolean[d][];
    Arrays.setAll(read, boolean[]::new);
    List<int[]> pairs = new ArrayList<>();
    for (int k : quantities) {
      int[] axes = support(k).toArray();
      for (int a = 0; a < axes.length; a++) {
        for (int b = 0; b < a; b++) {
          if (!read[axes[a]][axes[b]]) {
            read[axes[a]][axes[b]] = true;
            pairs.add(new int[] {axes[a], axes[b]});
          }
        }
      }
    }
    return (long) pairs.size() * quantities.length <= MOST_CROSS_TERMS ? pairs : List.of();
  }

  /** The sum over axes j of u_j times a form in the axes up to j. */
  private Control quadratic(int k, List<int[]> pairs, double[] corners) {
    double[][] rows = new double[d][0];
    support(k).forEach(j -> rows[j] = new double[j + 1]);
    for (int i = 0; i < corners.length; i++) {
      int j = pairs.get(i)[0];
      int m = pairs.get(i)[1];
      double cross = corners[i] - middle[k] - rise[k][j] - rise[k][m];
      if (rows[j].length > 0 && rows[m].length > 0) {
        rows[j][m] = cross;
      }
    }
    double[] slopes = slopes(k);
    List<Quadratic.Product> products = new ArrayList<>();
    for (int j : support(k).toArray()) {
      rows[j][j] = (rise[k][j] - riseBefore[k][j]) / 2;
      products.add(new Quadratic.Product(Form.coordinate(j), Form.of(slopes[j], rows[j])));
    }
    return new Quadratic(products);
  }
}
