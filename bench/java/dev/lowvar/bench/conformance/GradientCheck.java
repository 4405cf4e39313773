package dev.lowvar.bench.conformance;

import dev.lowvar.target.Batch;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Target;
import dev.lowvar.target.Want;
import java.util.Arrays;
import java.util.Random;

/**
 * Compares a gradient with central differences, at a random point where the density is finite:
 * along coordinates spread over the dimension, and along random directions, which involve them all.
 */
public final class GradientCheck {
  public static final double TOLERANCE = 1e-4;

  private static final int COORDINATES = 12;
  private static final int DIRECTIONS = 4;

  /** Truncation spoils long steps and rounding short ones, so the best of these counts. */
  private static final double[] STEPS = {1e-3, 1e-4, 1e-5, 1e-6};

  private final Target target;
  private final Evaluator evaluator;
  private final Batch batch;
  private final Random random = new Random(1);

  public GradientCheck(Target target) {
    this.target = target;
    evaluator = target.evaluator(() -> {});
    batch = target.batch(2 * STEPS.length);
  }

  /** The worst of |gradient - difference| / max(1, |gradient|). */
  public double worstError() {
    double[] point = finitePoint();
    double[] gradient = batch.gradientAt(0);
    int dimension = point.length;
    int coordinates = Math.min(dimension, COORDINATES);
    double worst = 0;
    for (int k = 0; k < coordinates + DIRECTIONS; k++) {
      double[] direction = new double[dimension];
      if (k < coordinates) {
        direction[(int) ((long) k * dimension / coordinates)] = 1;
      } else {
        Arrays.setAll(direction, j -> random.nextGaussian() / Math.sqrt(dimension));
      }
      worst = Math.max(worst, error(point, gradient, direction));
    }
    return worst;
  }

  private double[] finitePoint() {
    double[] point = new double[target.dimension()];
    batch.size = 1;
    for (int attempt = 0; attempt < 100; attempt++) {
      double radius = attempt < 10 ? 0.5 : 2;
      Arrays.setAll(point, j -> radius * (2 * random.nextDouble() - 1));
      batch.setPoint(0, point);
      evaluator.evaluate(batch, Want.EVERYTHING);
      if (Double.isFinite(batch.logDensity[0])) {
        return point;
      }
    }
    throw new IllegalStateException("No finite point. " + target.explainRejection(point));
  }

  private double error(double[] point, double[] gradient, double[] direction) {
    double slope = 0;
    batch.size = batch.capacity();
    for (int j = 0; j < point.length; j++) {
      slope += gradient[j] * direction[j];
      for (int p = 0; p < batch.size; p++) {
        batch.position[j][p] = point[j] + (p % 2 == 0 ? 1 : -1) * STEPS[p / 2] * direction[j];
      }
    }
    evaluator.evaluate(batch, Want.DENSITY);
    double best = Double.POSITIVE_INFINITY;
    for (int i = 0; i < STEPS.length; i++) {
      double difference = (batch.logDensity[2 * i] - batch.logDensity[2 * i + 1]) / (2 * STEPS[i]);
      double error = Math.abs(slope - difference) / Math.max(1, Math.abs(slope));
      best = error < best ? error : best;
    }
    return best;
  }
}
