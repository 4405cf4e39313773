package dev.lowvar.estimator;

import dev.lowvar.numeric.Kernels;
import dev.lowvar.proposal.Rows;
import dev.lowvar.proposal.Sample;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * One replicate's draws or importance weights, summed in bins of each quantity. Quantiles from
 * these use every point of a run, and go on improving after the kept draws are full.
 */
public final class Histograms implements Serializable {
  private static final int BINS = 128;

  /** With more quantities than this, their bins would outweigh the rest of a checkpoint. */
  private static final int MOST_QUANTITIES = 200;

  /** Bins further apart in weight than this show an atom or an edge, where no curve fits. */
  private static final double SMOOTH = 1.6;

  /**
   * Where the bins lie. They are even in t / (1 + |t|), with t = (x - centre) / scale.
   *
   * @param logEvidence roughly the log of the mean weight
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
  public record Grid(double[] centre, double[] scale, double logEvidence) implements Serializable {
    /** Fitted to a pilot run. */
    public static Grid of(Sample sample, double[] means) {
      return of(sample.quantities, sample.weights(1), means, sample.logMeanWeight());
    }

    /** Fitted to the quantities of some draws, which have no weights. */
    public static Grid of(double[][] quantities, int draws) {
      double[] weights = new double[draws];
      Arrays.fill(weights, 1.0 / draws);
      double[] means =
          Arrays.stream(quantities).mapToDouble(q -> Rows.dot(q, weights, draws)).toArray();
      return of(quantities, weights, means, 0);
    }

    private static Grid of(
        double[][] quantities, double[] weights, double[] means, double logEvidence) {
      double[] scale = new double[means.length > MOST_QUANTITIES ? 0 : means.length];
      for (int k = 0; k < scale.length; k++) {
        for (int p = 0; p < weights.length; p++) {
          scale[k] += weights[p] == 0 ? 0 : 3 * weights[p] * Math.abs(quantities[k][p] - means[k]);
        }
      }
      return new Grid(means, scale, logEvidence);
    }

    private double valueAt(int k, double place) {
      double squashed = 2 * place / BINS - 1;
      return centre[k] + scale[k] * squashed / (1 - Math.abs(squashed));
    }
  }

  /** A quantile and its error, of Monte Carlo and interpolation together. */
  public record Quantile(double value, double error) {}

  private final Grid grid;

  /** The last place of a row takes values that are not finite. */
  private final double[][] bins;

  public Histograms(Grid grid) {
    this.grid = grid;
    bins = new double[grid.scale.length][BINS + 1];
  }

  public void add(double[][] quantities, double[] logWeights, int n) {
    double[] weights = new double[n];
    for (int p = 0; p < n; p++) {
      weights[p] = Math.min(Sample.NEGLIGIBLE, logWeights[p] - grid.logEvidence);
    }
    Kernels.best().exp(weights, weights, n);
    double[] places = new double[n];
    for (int k = 0; k < bins.length; k++) {
      double[] row = quantities[k];
      double centre = grid.centre[k];
      double scale = grid.scale[k];
      for (int p = 0; p < n; p++) {
        places[p] = (1 + (row[p] - centre) / (scale + Math.abs(row[p] - centre))) * (0.5 * BINS);
      }
      double[] own = bins[k];
      for (int p = 0; p < n; p++) {
        own[places[p] >= 0 ? (int) places[p] : BINS] += weights[p];
      }
    }
  }

  /**
   * From all replicates, by quantity and then by probability; empty where the density is not
   * smooth.
   */
  static List<List<Optional<Quantile>>> quantiles(
      List<Histograms> replicates, List<Double> probabilities) {
    Grid grid = replicates.get(0).grid;
    List<List<Optional<Quantile>>> quantiles = new ArrayList<>();
    for (int k = 0; k < grid.scale.length; k++) {
      double[][] own = new double[replicates.size()][];
      double[] below = new double[BINS + 2];
      for (int r = 0; r < own.length; r++) {
        own[r] = replicates.get(r).cumulative(k);
        Rows.addScaled(below, 1, own[r], below.length);
      }
      List<Optional<Quantile>> row = new ArrayList<>();
      for (double probability : probabilities) {
        row.add(quantile(grid, k, below, own, probability));
      }
      quantiles.add(row);
    }
    return quantiles;
  }

  /** The weight of the bins before each bin, and last that of all. */
  private double[] cumulative(int k) {
    double[] below = new double[BINS + 2];
    for (int b = 0; b <= BINS; b++) {
      below[b + 1] = below[b] + bins[k][b];
    }
    return below;
  }

  /** From the cumulative weights of all replicates together, and of each. */
  private static Optional<Quantile> quantile(
      Grid grid, int k, double[] below, double[][] own, double probability) {
    double total = below[BINS + 1];
    double wanted = probability * total;
    int bin = 0;
    while (bin < BINS && below[bin + 1] < wanted) {
      bin++;
    }
    if (bin < 2 || bin > BINS - 3 || below[BINS] < total || !smooth(below, bin)) {
      return Optional.empty();
    }
    double share = (wanted - below[bin]) / (below[bin + 1] - below[bin]);
    double width = grid.valueAt(k, bin + 1) - grid.valueAt(k, bin);
    double line = grid.valueAt(k, bin) + share * width;
    double curve = through(grid, k, below, bin - 1, bin + 2, wanted);
    double sides =
        through(grid, k, below, bin - 1, bin + 1, wanted)
            - through(grid, k, below, bin, bin + 2, wanted);
    double sampling =
        weightError(own, bin, share, probability) * width / (below[bin + 1] - below[bin]);
    // The cubic's own error is a small part of its difference from the straight line, unless an
    // edge lies in the next bin; then the parabolas from its two sides disagree.
    double blur = Math.max(Math.abs(curve - line) / 4, Math.abs(sides) / 2);
    return Optional.of(new Quantile(curve, StrictMath.hypot(sampling, blur)));
  }

  private static boolean smooth(double[] below, int bin) {
    double middle = below[bin + 1] - below[bin];
    double left = (below[bin] - below[bin - 1]) / middle;
    double right = (below[bin + 2] - below[bin + 1]) / middle;
    return Math.max(left, right) < SMOOTH && Math.min(left, right) > 1 / SMOOTH;
  }

  /** Lagrange's interpolation of the quantile function through some consecutive edges. */
  private static double through(
      Grid grid, int k, double[] below, int first, int last, double wanted) {
    double origin = grid.valueAt(k, first);
    double sum = 0;
    for (int i = first; i <= last; i++) {
      double term = grid.valueAt(k, i) - origin;
      for (int j = first; j <= last; j++) {
        term *= j == i ? 1 : (wanted - below[j]) / (below[i] - below[j]);
      }
      sum += term;
    }
    return origin + sum;
  }

  /** The standard error of the total weight below the quantile, less its expected share. */
  private static double weightError(double[][] own, int bin, double share, double probability) {
    double[][] excess = new double[own.length][1];
    for (int r = 0; r < excess.length; r++) {
      double[] below = own[r];
      excess[r][0] =
          below[bin] + share * (below[bin + 1] - below[bin]) - probability * below[BINS + 1];
    }
    return excess.length * Estimates.average(excess).mcse(0);
  }
}
