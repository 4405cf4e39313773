package dev.lowvar.sampler.nuts;

import dev.lowvar.estimator.Draws;
import dev.lowvar.estimator.Estimates;
import dev.lowvar.estimator.Evidence;
import dev.lowvar.numeric.Elementary;
import dev.lowvar.sampler.Setup;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Want;
import dev.lowvar.target.Workers;
import java.util.Arrays;
import java.util.Optional;

/**
 * The evidence by optimal bridge sampling (Meng and Wong 1996) between the posterior and a
 * Gaussian. That was fitted in warm-up, so no draw serves twice. The error is the jackknife over
 * chains, each paired with Gaussian draws of its own, and so allows for autocorrelation.
 */
final class Bridge {
  /** With fewer draws' worth of overlap the estimate and its error rest on a handful of points. */
  private static final double LEAST_OVERLAP = 50;

  private static final double LARGEST_ERROR = 0.25;
  private static final double LOG_ROOT_TWO_PI = Elementary.log(2 * Math.PI) / 2;

  /** [chain][draw]: the log of the target's density over the Gaussian's. */
  private final double[][] posterior;

  private final double[][] gaussian;

  Bridge(double[][] posterior, double[][] gaussian) {
    this.posterior = posterior;
    this.gaussian = gaussian;
  }

  /** The log of the target's density over the Gaussian's. */
  static double logRatio(Metric metric, double logDensity, double[] whitened) {
    double constant = metric.logDeterminant() + metric.dimension() * LOG_ROOT_TWO_PI;
    return logDensity + Tables.dot(whitened, whitened) / 2 + constant;
  }

  /** Draws as many points from the Gaussian as there are posterior ratios. */
  static Bridge to(Draws densities, Metric metric, Workers workers, Setup setup) {
    double[][] posterior = new double[densities.chains()][];
    int length = densities.length();
    Arrays.setAll(
        posterior,
        c -> Arrays.copyOfRange(densities.of(Ledger.BRIDGE_RATIO), c * length, (c + 1) * length));
    double[][] gaussian = new double[posterior.length][length];
    workers.forEach(
        gaussian.length,
        (c, evaluator) -> {
          Batch batch = Draw.batch(workers.target());
          fill(gaussian[c], metric, batch, evaluator, setup.rng("bridge", c));
        });
    return new Bridge(posterior, gaussian);
  }

  private static void fill(
      double[] ratios, Metric metric, Batch batch, Evaluator evaluator, Rng rng) {
    double[][] scratch = metric.scratch(batch.capacity());
    for (int from = 0; from < ratios.length; from += batch.capacity()) {
      batch.size = Math.min(batch.capacity(), ratios.length - from);
      double[][] whitened = rng.normals(batch.size, metric.dimension());
      metric.colourPositions(whitened, batch.position, batch.size, scratch);
      evaluator.evaluate(batch, Want.DENSITY);
      for (int p = 0; p < batch.size; p++) {
        double ratio = logRatio(metric, batch.logDensity[p], whitened[p]);
        ratios[from + p] = Double.isFinite(ratio) ? ratio : Double.NEGATIVE_INFINITY;
      }
    }
  }

  /** Empty when the two distributions overlap too little. */
  Optional<Evidence> evidence() {
    double value = Arrays.stream(posterior).flatMapToDouble(Arrays::stream).average().orElse(0);
    Sums all = sums(value);
    // Both sums are monotone in the value, so the root of their log ratio is unique.
    for (int step = 0; step < 100 && Math.abs(all.newtonStep()) > 1e-12; step++) {
      value += Math.max(-20, Math.min(20, all.newtonStep()));
      all = sums(value);
    }
    double[][] leftOut = new double[posterior.length][1];
    for (int c = 0; c < leftOut.length; c++) {
      leftOut[c][0] = value + all.plus(sums(c, value), -1).newtonStep();
    }
    double error = Estimates.jackknife(new double[] {value}, leftOut).mcse(0);
    boolean sound =
        Math.min(all.ofGaussian, all.ofPosterior) >= LEAST_OVERLAP && error < LARGEST_ERROR;
    double rounding = 1e-13 * (1 + Math.abs(value));
    return sound ? Optional.of(new Evidence(value, Math.max(error, rounding))) : Optional.empty();
  }

  /** Each side's summed probabilities of having come from the other, and their slopes. */
  private record Sums(
      double ofGaussian, double gaussianSlope, double ofPosterior, double posteriorSlope) {
    Sums plus(Sums other, double sign) {
      return new Sums(
          ofGaussian + sign * other.ofGaussian,
          gaussianSlope + sign * other.gaussianSlope,
          ofPosterior + sign * other.ofPosterior,
          posteriorSlope + sign * other.posteriorSlope);
    }

    /** Towards the value at which the sums agree. */
    double newtonStep() {
      double slope = gaussianSlope / ofGaussian + posteriorSlope / ofPosterior;
      return Elementary.log(ofGaussian / ofPosterior) / slope;
    }
  }

  private Sums sums(double value) {
    Sums all = new Sums(0, 0, 0, 0);
    for (int c = 0; c < posterior.length; c++) {
      all = all.plus(sums(c, value), 1);
    }
    return all;
  }

  private Sums sums(int c, double value) {
    double[] sum = new double[4];
    for (int i = 0; i < posterior[c].length; i++) {
      double towards = Elementary.invLogit(gaussian[c][i] - value);
      double back = Elementary.invLogit(value - posterior[c][i]);
      sum[0] += towards;
      sum[1] += towards * (1 - towards);
      sum[2] += back;
      sum[3] += back * (1 - back);
    }
    return new Sums(sum[0], sum[1], sum[2], sum[3]);
  }
}
