package dev.lowvar.proposal;

import java.util.Arrays;
import java.util.Optional;

/** Moves a Gaussian mixture towards the target that an importance sample came from. */
final class Refit {
  private Refit() {}

  /** The sample's weights, flattened as far as it takes for enough points to count. */
  static double[] tempered(Sample sample) {
    double wanted = Math.min(sample.size() / 8.0, 20 + 4.0 * sample.position.length);
    double[] weights = sample.weights(1);
    for (double power = 0.7; Sample.effectiveSize(weights) < wanted && power > 1e-9; power *= 0.7) {
      weights = sample.weights(power);
    }
    return weights;
  }

  /**
   * Refits one Gaussian, or each of several.
   *
   * @param smooth whether the density is continuous, so that its gradients can be used
   */
  static Proposal towards(Proposal old, Sample sample, boolean smooth) {
    double[] weights = tempered(sample);
    Proposal moments = Mixtures.fit(old, sample, weights, 1);
    if (!smooth || old.components().size() > 1) {
      return moments;
    }
    Affine shape = old.mainShape();
    Optional<Proposal> scores =
        byScores(shape, sample, weights).map(fit -> Proposal.of(fit, Component.GAUSSIAN));
    // Moments always fit their own sample best, so they pay for their parameters (Akaike 1974).
    int d = shape.dimension();
    double penalty = (shape.isDense() ? d * (d + 3) / 2.0 : 2 * d) / Sample.effectiveSize(weights);
    double toBeat = logLikelihood(moments, sample, weights) - penalty;
    return scores.filter(fit -> logLikelihood(fit, sample, weights) > toBeat).orElse(moments);
  }

  private static double logLikelihood(Proposal fit, Sample sample, double[] weights) {
    return Rows.dot(fit.logDensity(sample.position, weights.length), weights, weights.length);
  }

  /** Regresses the score on the point. For a Gaussian target that is exact from d + 1 points. */
  private static Optional<Affine> byScores(Affine shape, Sample sample, double[] weights) {
    int n = weights.length;
    double[][] z = shape.whiten(sample.position, n);
    double[][] score = shape.whitenGradient(sample.gradient, n);
    double[] mean = Rows.centre(z, weights, n);
    double[] meanScore = Rows.centre(score, weights, n);
    if (!shape.isDense()) {
      double[] scales = shape.sd();
      double[] weighted = new double[n];
      for (int j = 0; j < z.length; j++) {
        double[] row = z[j];
        Arrays.setAll(weighted, p -> weights[p] * row[p]);
        double variance = -Rows.dot(weighted, row, n) / Rows.dot(weighted, score[j], n);
        mean[j] += variance * meanScore[j];
        scales[j] *= Math.sqrt(variance);
      }
      boolean valid = Arrays.stream(scales).allMatch(scale -> scale > 0 && Double.isFinite(scale));
      return valid ? Optional.of(Affine.diagonal(shape.forward(mean), scales)) : Optional.empty();
    }
    return Square.invertSymmetric(Rows.products(z, z, weights, n))
        .map(inverse -> Square.times(Rows.products(score, z, weights, n), inverse))
        .flatMap(slopes -> Square.invertSymmetric(Square.symmetric(slopes, -1, 0)))
        .flatMap(
            covariance -> {
              Rows.addScaled(mean, 1, Square.times(covariance, meanScore), mean.length);
              return shape.refined(mean, covariance);
            });
  }
}
