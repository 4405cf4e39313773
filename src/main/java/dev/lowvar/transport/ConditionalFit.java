package dev.lowvar.transport;

import static dev.lowvar.transport.LeastSquares.combine;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.numeric.Kernels;
import dev.lowvar.proposal.Rows;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Fits one {@link Conditional} so that its straightened value w and the score of w cancel, as they
 * do under a standard normal: it minimises the mean of (w + score)^2, the Fisher divergence. Where
 * the coordinate is normal given its drivers and parents, any points give that fit without noise.
 * It alternates least squares for the mean with a Newton step for the log scale.
 */
final class ConditionalFit {
  private static final int ROUNDS = 3;

  /** A parent must explain this many times what chance would. */
  private static final double SIGNIFICANT = 10;

  /** A correlation below this is noise. */
  private static final double FAINT = 0.1;

  /** The mean of the log of a squared standard normal. */
  private static final double LOG_CHI_SQUARE = -1.2704;

  /**
   * How far the coordinate is from normal after a linear regression, and after this fit: minus the
   * log of the size of the correlation between value and score, which is -1 for a normal.
   */
  record Gain(double linear, double fitted) {
    double amount() {
      return linear - fitted;
    }

    boolean clear() {
      return amount() > Math.min(0.03, 1e-4 + 0.2 * linear);
    }
  }

  final Conditional conditional;
  final Gain gain;

  private final double[][] values;
  private final double[] x;
  private final double[] score;
  private final int n;

  /**
   * Fits on the columns of the tables.
   *
   * @param candidates for its parents
   * @param score the derivative by the coordinate, the later ones being straightened already
   * @param values of the basis
   */
  ConditionalFit(
      int coordinate,
      int[] candidates,
      double[][] position,
      double[] score,
      Basis basis,
      double[][] values) {
    this.score = score;
    this.values = values;
    n = score.length;
    x = Moments.centred(position[coordinate]);
    int drivers = basis.drivers.length;
    int[] scaleFunctions = basis.functions(new double[drivers]);
    double[][] scaleFeatures = rows(values, scaleFunctions);
    double[] scale = firstScale(scaleFeatures);
    double[] logScale = combine(scaleFeatures, scale);
    double[] slopes = new double[drivers];
    for (int i = 0; i < drivers; i++) {
      slopes[i] = Rows.dot(logScale, values[basis.level(i)], n) / n;
    }
    int[] functions = basis.functions(slopes);
    int[] parents = significant(candidates, position, rows(values, functions), logScale);
    double[][] parentValues = centred(position, parents);
    double[][] features = features(functions, parentValues);
    int group = 1 + parents.length;
    double[] mean = meanRegression(features, logScale).coefficients(group);
    for (int round = 0; round < ROUNDS; round++) {
      scale = nextScale(scaleFeatures, logScale, straight(features, mean, logScale));
      logScale = combine(scaleFeatures, scale);
      mean = meanRegression(features, logScale).coefficients(group);
    }

    double[][] terms = new double[Conditional.SHIFT + group][values.length];
    for (int f = 0; f < scale.length; f++) {
      terms[Conditional.SCALE][scaleFunctions[f]] = scale[f];
    }
    for (int f = 0; f < mean.length; f++) {
      terms[Conditional.SHIFT + f % group][functions[f / group]] = mean[f];
    }
    terms[Conditional.SHIFT][0] += Moments.mean(position[coordinate]);
    double[] centres = Arrays.stream(parents).mapToDouble(j -> Moments.mean(position[j])).toArray();
    conditional = new Conditional(coordinate, parents, centres, terms);

    double[][] linear = joined(Arrays.copyOf(values, basis.level(drivers)), parentValues);
    gain =
        new Gain(
            distance(residual(linear, x), residual(linear, score)),
            distance(straight(features, mean, logScale), times(exp(1, logScale), score)));
  }

  /** From the size of the score alone, which needs no mean. */
  private double[] firstScale(double[][] features) {
    double[] guess = new double[n];
    Arrays.setAll(guess, p -> score[p] * score[p] + Double.MIN_NORMAL);
    Kernels.best().log(guess, guess, n);
    Arrays.setAll(guess, p -> (LOG_CHI_SQUARE - guess[p]) / 2);
    return new LeastSquares(features, guess, values[0]).coefficients(1);
  }

  /** The candidates that matter with a constant slope. */
  private int[] significant(
      int[] candidates, double[][] position, double[][] functions, double[] logScale) {
    LeastSquares regression =
        meanRegression(joined(functions, centred(position, candidates)), logScale);
    return IntStream.range(0, candidates.length)
        .filter(i -> regression.evidence(functions.length + i) > SIGNIFICANT)
        .map(i -> candidates[i])
        .toArray();
  }

  /** Each function that the points can afford, times 1 and times each parent. */
  private double[][] features(int[] functions, double[][] parents) {
    int group = 1 + parents.length;
    int affordable = (int) (n / (1.5 * LeastSquares.POINTS_PER_COEFFICIENT * group));
    double[][] features = new double[Math.max(1, Math.min(functions.length, affordable)) * group][];
    for (int f = 0; f < features.length; f++) {
      double[] function = values[functions[f / group]];
      features[f] = f % group == 0 ? function : times(function, parents[f % group - 1]);
    }
    return features;
  }

  /** On where each point's score puts the mean, were the coordinate normal with this scale. */
  private LeastSquares meanRegression(double[][] features, double[] logScale) {
    double[] precision = exp(-2, logScale);
    double[] seen = new double[n];
    for (int p = 0; p < n; p++) {
      seen[p] = x[p] + score[p] / precision[p];
    }
    return new LeastSquares(features, seen, precision);
  }

  private double[] straight(double[][] features, double[] mean, double[] logScale) {
    double[] offset = x.clone();
    Rows.addScaled(offset, -1, combine(features, mean), n);
    return times(offset, exp(-1, logScale));
  }

  private double[] nextScale(double[][] features, double[] logScale, double[] straight) {
    double[] variance = exp(2, logScale);
    double[] weights = new double[n];
    double[] aim = new double[n];
    for (int p = 0; p < n; p++) {
      double spread = straight[p] * straight[p];
      double slope = score[p] * score[p] * variance[p];
      weights[p] = spread + slope + Double.MIN_NORMAL;
      aim[p] = logScale[p] + (spread - slope) / (2 * weights[p]);
    }
    return new LeastSquares(features, aim, weights).coefficients(1);
  }

  private double[] residual(double[][] features, double[] response) {
    double[] residual =
        combine(
            features,
            new LeastSquares(features, response, values[0]).coefficients(features.length));
    Rows.addScaled(residual, -1, response, n);
    return residual;
  }

  private static double distance(double[] value, double[] score) {
    return -Elementary.log(Math.max(-Moments.correlation(value, score), FAINT));
  }

  /** Gives the parents new rows: their scores once this coordinate is straightened. */
  void pullBack(double[][] scores) {
    for (int i = 0; i < conditional.parents().length; i++) {
      double[] sum = times(combine(values, conditional.terms()[Conditional.SLOPES + i]), score);
      Rows.addScaled(sum, 1, scores[conditional.parents()[i]], n);
      scores[conditional.parents()[i]] = sum;
    }
  }

  private static double[] exp(double factor, double[] values) {
    double[] result = new double[values.length];
    Rows.addScaled(result, factor, values, result.length);
    Kernels.best().exp(result, result, result.length);
    return result;
  }

  private static double[] times(double[] a, double[] b) {
    double[] product = new double[a.length];
    for (int p = 0; p < product.length; p++) {
      product[p] = a[p] * b[p];
    }
    return product;
  }

  private static double[][] rows(double[][] table, int[] chosen) {
    return Arrays.stream(chosen).mapToObj(j -> table[j]).toArray(double[][]::new);
  }

  private static double[][] centred(double[][] table, int[] chosen) {
    return Arrays.stream(chosen).mapToObj(j -> Moments.centred(table[j])).toArray(double[][]::new);
  }

  private static double[][] joined(double[][] top, double[][] bottom) {
    return Stream.concat(Arrays.stream(top), Arrays.stream(bottom)).toArray(double[][]::new);
  }
}
