package dev.lowvar.estimator;

import dev.lowvar.proposal.Affine;
import dev.lowvar.proposal.BlindSpot;
import dev.lowvar.proposal.Rows;
import dev.lowvar.proposal.Sample;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The control variates of {@code score-cv}: for each quantity, the multiples of {@link SteinBasis}
 * to subtract. They are fitted on warm-up points and then frozen, so the replicates stay
 * independent and the fit adds no bias. Use it through {@link WeightedSums}.
 */
public final class ScoreControl implements Serializable {
  private static final int HIGHEST_DEGREE = 4;
  private static final int TILE = 128;

  /** Effective points needed for each function: of the scores, and of the higher degrees. */
  private static final double FEW_POINTS = 2.5;

  private static final double MANY_POINTS = 5;

  /** Higher degrees have heavier tails, so one must cut the variance by this factor to be used. */
  private static final double WORTHWHILE = 0.7;

  final Affine shape;
  final SteinBasis basis;

  /** Near each quantity's mean, so that sums of squares lose no digits. */
  final double[] origin;

  /** Quantity k's coefficients belong to the functions from first[k] on. */
  private final int[] first;

  private final double[][] coefficients;
  private final int degree;

  private ScoreControl(Affine shape, int degree, double[] origin) {
    this.shape = shape;
    this.degree = degree;
    this.origin = origin;
    basis = new SteinBasis(shape.dimension(), degree);
    first = new int[origin.length];
    coefficients = new double[origin.length][0];
  }

  /** For sums without control variates. The sample needs no gradients. */
  public static ScoreControl none(Affine shape, Sample sample) {
    return new ScoreControl(shape, 0, origin(sample, sample.weights(1)));
  }

  /**
   * Fits on points with gradients and quantities; for a chain's draws, all log weights are 0.
   *
   * @param shape roughly whitens the target
   * @param budget the arithmetic operations that the fit may cost
   */
  public static ScoreControl fit(Affine shape, Sample sample, double budget) {
    return fit(shape, sample, budget, HIGHEST_DEGREE);
  }

  /** As {@link #fit}, with no function above this degree. */
  public static ScoreControl fit(Affine shape, Sample sample, double budget, int highestDegree) {
    double[] weights = sample.weights(1);
    double effective = Sample.effectiveSize(weights);
    int degree =
        Math.min(
            highestDegree,
            degree(shape.dimension(), sample.quantities.length, sample.size(), effective, budget));
    ScoreControl control = new ScoreControl(shape, Math.max(1, degree), origin(sample, weights));
    if (degree > 0) {
      control.regress(sample, weights, effective);
    } else if (effective > 20) {
      control.pairUp(sample, weights, effective, budget);
    }
    return control;
  }

  /** The highest degree that so many points can fit within the budget; 0 if none. */
  public static int degree(
      int dimension, int quantities, double points, double effective, double budget) {
    for (int degree = 1; degree <= HIGHEST_DEGREE; degree++) {
      double size = SteinBasis.size(dimension, degree);
      double needed = (size + 4) * (degree == 1 ? FEW_POINTS : MANY_POINTS);
      // The factorisation runs on no vector kernel, so its operations count for more.
      double cost =
          points * size * (size + 2.0 * quantities) + 3 * size * size * (size + 6.0 * quantities);
      if (effective < needed || cost > budget) {
        return degree - 1;
      }
    }
    return HIGHEST_DEGREE;
  }

  /** The effective points that a fit of this degree does well with. */
  public static double pointsFor(int dimension, int degree) {
    return 1.3 * MANY_POINTS * (SteinBasis.size(dimension, degree) + 4);
  }

  /** The highest degree on offer to a quantity; 0 without control variates. */
  public int degree() {
    return degree;
  }

  /** A value near each quantity's mean. */
  public double[] origin() {
    return origin.clone();
  }

  /**
   * Whether some quantity would be more exact without control variates, once the blind spot is
   * counted. A polynomial that was fitted to the bulk of a ridge can be wild at its ends.
   *
   * @param pilot the points of the fit
   */
  public boolean backfires(BlindSpot blindSpot, Sample pilot) {
    double[] excess = new double[origin.length];
    blindSpot.forEachVariance((far, factor) -> addExcess(far, factor, excess));
    double[] weights = pilot.weights(1);
    double[] row = new double[weights.length];
    return IntStream.range(0, origin.length)
        .anyMatch(k -> excess[k] > 0 && excess[k] > deviations(pilot, k, 0, weights, row));
  }

  private void addExcess(Sample far, double[] factor, double[] excess) {
    int n = factor.length;
    double[][] functions = new double[basis.size()][n];
    evaluateBasis(far, 0, factor, functions);
    double[] row = new double[n];
    for (int k = 0; k < origin.length; k++) {
      excess[k] -= deviations(far, k, 0, factor, row);
      for (int i = 0; i < coefficients[k].length; i++) {
        Rows.addScaled(row, -coefficients[k][i], functions[first[k] + i], n);
      }
      for (int p = 0; p < n; p++) {
        excess[k] += factor[p] * row[p] * row[p];
      }
    }
  }

  /** What to subtract from quantity k's mean, given the means of the basis. */
  double correction(int k, double[] means) {
    double sum = 0;
    for (int i = 0; i < coefficients[k].length; i++) {
      sum += coefficients[k][i] == 0 ? 0 : coefficients[k][i] * means[first[k] + i];
    }
    return sum;
  }

  private static double[] origin(Sample sample, double[] weights) {
    double[] origin = new double[sample.quantities.length];
    int heaviest = 0;
    for (int p = 0; p < weights.length; p++) {
      heaviest = weights[p] > weights[heaviest] ? p : heaviest;
    }
    for (int k = 0; k < origin.length && weights.length > 0; k++) {
      double[] row = sample.quantities[k];
      double shift = 0;
      for (int p = 0; p < weights.length; p++) {
        shift += weights[p] == 0 ? 0 : weights[p] * (row[p] - row[heaviest]);
      }
      origin[k] = Double.isFinite(shift) ? row[heaviest] + shift : 0;
    }
    return origin;
  }

  private void regress(Sample sample, double[] weights, double effective) {
    int size = basis.size();
    // Row 0 is the intercept, then come the functions, then the quantities.
    double[][] rows = new double[1 + size + origin.length][TILE];
    double[][] regressors = Arrays.copyOf(rows, 1 + size);
    double[][] products = new double[rows.length][1 + size];
    double[] variance = new double[origin.length];
    Arrays.fill(rows[0], 1);
    for (int from = 0; from < weights.length; from += TILE) {
      int n = Math.min(TILE, weights.length - from);
      double[] own = Arrays.copyOfRange(weights, from, from + n);
      evaluateBasis(sample, from, own, Arrays.copyOfRange(rows, 1, 1 + size));
      for (int k = 0; k < origin.length; k++) {
        variance[k] += deviations(sample, k, from, own, rows[1 + size + k]);
      }
      Rows.addProducts(rows, regressors, own, n, products, true);
    }
    NestedRegression regression = new NestedRegression(products, 1 + size);
    for (int k = 0; k < origin.length; k++) {
      double[] effects = products[1 + size + k];
      regression.toEffects(effects);
      int count = 1 + worthwhile(effects, variance[k], effective);
      coefficients[k] = Arrays.copyOfRange(regression.coefficients(effects, count), 1, count);
    }
  }

  /** How many functions to use, by generalised cross-validation over whole degrees. */
  private int worthwhile(double[] effects, double variance, double effective) {
    int count = 0;
    double best = variance;
    for (int tried = 1; tried <= degree; tried++) {
      int size = (int) SteinBasis.size(shape.dimension(), tried);
      double left = Math.max(1e-13 * variance, variance - Rows.dot(effects, effects, 1 + size));
      double share = 1 - (size + 1) / effective;
      double error = left / (share * share);
      if (error < best * (count == 0 ? 0.95 : WORTHWHILE)) {
        best = error;
        count = size;
      }
    }
    return count;
  }

  /** With too few points for all the scores, each quantity gets the one that suits it best. */
  private void pairUp(Sample sample, double[] weights, double effective, double budget) {
    int n = weights.length;
    int d = shape.dimension();
    double[][] score = shape.whitenGradient(part(sample.gradient, 0, weights), n);
    Rows.centre(score, weights, n);
    double[] spread = new double[d];
    double[] row = new double[n];
    for (int j = 0; j < d; j++) {
      double[] own = score[j];
      Arrays.setAll(row, p -> weights[p] * own[p]);
      spread[j] = Rows.dot(row, own, n);
    }
    // Short of budget it looks only near k, since quantities tend to follow the coordinates' order.
    int reach = (int) Math.min(d, budget / (16.0 * n * origin.length));
    for (int k = 0; k < origin.length; k++) {
      double best = deviations(sample, k, 0, weights, row) * Math.min(0.9, 0.05 + 30 / effective);
      Arrays.setAll(row, p -> weights[p] * row[p]);
      for (int j = Math.max(0, k % d - reach); j < Math.min(d, k % d + reach + 1); j++) {
        double product = Rows.dot(row, score[j], n);
        if (product * product / spread[j] > best) {
          best = product * product / spread[j];
          first[k] = j;
          coefficients[k] = new double[] {product / spread[j]};
        }
      }
    }
  }

  /** Writes a row for each function, at as many points as there are weights. */
  private void evaluateBasis(Sample sample, int from, double[] weights, double[][] out) {
    int n = weights.length;
    basis.evaluate(
        shape.whiten(part(sample.position, from, weights), n),
        shape.whitenGradient(part(sample.gradient, from, weights), n),
        n,
        out);
  }

  /** Writes a quantity less its origin, and returns the weighted sum of the squares. */
  private double deviations(Sample sample, int k, int from, double[] weights, double[] out) {
    double squares = 0;
    for (int p = 0; p < weights.length; p++) {
      out[p] = weights[p] == 0 ? 0 : sample.quantities[k][from + p] - origin[k];
      squares += weights[p] * out[p] * out[p];
    }
    return squares;
  }

  /** Some points' columns, with 0 for a point without weight, whose values may overflow. */
  static double[][] part(double[][] rows, int from, double[] weights) {
    double[][] part = new double[rows.length][];
    Arrays.setAll(part, j -> Arrays.copyOfRange(rows[j], from, from + weights.length));
    for (int p = 0; p < weights.length; p++) {
      for (int j = 0; weights[p] == 0 && j < part.length; j++) {
        part[j][p] = 0;
      }
    }
    return part;
  }
}
