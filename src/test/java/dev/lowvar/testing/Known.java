package dev.lowvar.testing;

import dev.lowvar.data.Field;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Quantity;
import dev.lowvar.target.Target;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;

/**
 * A normalised density in plain Java with known moments, for testing a sampler apart from the
 * compiler. Its quantities are the coordinates, then their squares.
 */
@SuppressWarnings("ArrayRecordComponent")
public record Known(double[] mean, double[] variance, Density density) implements Target {
  private static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

  public interface Density {
    /** Returns the log density and fills in the gradient. */
    double at(double[] x, double[] gradient);
  }

  /** Each coordinate is the log of a gamma variable plus half of the coordinate before it. */
  public static Known skewed(int d, double shape) {
    double[] mean = new double[d];
    double[] variance = new double[d];
    for (int j = 0; j < d; j++) {
      mean[j] = Gamma.digamma(shape) + (j == 0 ? 0 : mean[j - 1] / 2);
      variance[j] = Gamma.trigamma(shape) + (j == 0 ? 0 : variance[j - 1] / 4);
    }
    double constant = -d * Gamma.logGamma(shape);
    return new Known(
        mean,
        variance,
        (x, gradient) -> {
          double sum = constant;
          for (int j = 0; j < d; j++) {
            double u = x[j] - (j == 0 ? 0 : x[j - 1] / 2);
            double gamma = StrictMath.exp(u);
            sum += shape * u - gamma;
            gradient[j] = shape - gamma;
            if (j > 0) {
              gradient[j - 1] -= gradient[j] / 2;
            }
          }
          return sum;
        });
  }

  public static Known normal(double[] mean, double[] sd) {
    double constant = -Arrays.stream(sd).map(s -> Math.log(s) + LOG_ROOT_TWO_PI).sum();
    return new Known(
        mean,
        Arrays.stream(sd).map(s -> s * s).toArray(),
        (x, gradient) -> {
          double sum = constant;
          for (int j = 0; j < x.length; j++) {
            double z = (x[j] - mean[j]) / sd[j];
            sum -= z * z / 2;
            gradient[j] = -z / sd[j];
          }
          return sum;
        });
  }

  /** weight N(-gap, 1) + (1 - weight) N(gap, 1). */
  public static Known twoModes(double weight, double gap) {
    double mean = gap * (1 - 2 * weight);
    return new Known(
        new double[] {mean},
        new double[] {1 + gap * gap - mean * mean},
        (x, gradient) -> {
          double left = StrictMath.log(weight) - (x[0] + gap) * (x[0] + gap) / 2;
          double right = StrictMath.log(1 - weight) - (x[0] - gap) * (x[0] - gap) / 2;
          double total =
              Math.max(left, right) + StrictMath.log1p(StrictMath.exp(-Math.abs(left - right)));
          gradient[0] = gap * (1 - 2 * StrictMath.exp(left - total)) - x[0];
          return total - LOG_ROOT_TWO_PI;
        });
  }

  public static Known halfNormal() {
    return new Known(
        new double[] {Math.sqrt(2 / Math.PI)},
        new double[] {1 - 2 / Math.PI},
        (x, gradient) -> {
          gradient[0] = -x[0];
          return x[0] > 0
              ? StrictMath.log(2) - LOG_ROOT_TWO_PI - x[0] * x[0] / 2
              : Double.NEGATIVE_INFINITY;
        });
  }

  /** Neal's funnel: the first coordinate is N(0, 9), and the log variance of the others. */
  public static Known funnel(int d) {
    double[] variance = new double[d];
    Arrays.setAll(variance, j -> j == 0 ? 9 : Math.exp(4.5));
    return new Known(
        new double[d],
        variance,
        (x, gradient) -> {
          double precision = StrictMath.exp(-x[0]);
          double squares = 0;
          for (int j = 1; j < d; j++) {
            squares += x[j] * x[j] * precision;
            gradient[j] = -x[j] * precision;
          }
          gradient[0] = -x[0] / 9 + (squares - (d - 1)) / 2;
          return -x[0] * x[0] / 18
              - (squares + (d - 1) * x[0]) / 2
              - d * LOG_ROOT_TWO_PI
              - StrictMath.log(3);
        });
  }

  /** x is N(0, 1), and y is N(x^2, width^2). */
  public static Known banana(double width) {
    return new Known(
        new double[] {0, 1},
        new double[] {1, 2 + width * width},
        (x, gradient) -> {
          double z = (x[1] - x[0] * x[0]) / width;
          gradient[0] = -x[0] + 2 * x[0] * z / width;
          gradient[1] = -z / width;
          return -(x[0] * x[0] + z * z) / 2 - 2 * LOG_ROOT_TWO_PI - StrictMath.log(width);
        });
  }

  /** The true mean of quantity k. */
  public double truth(int k) {
    int j = k % mean.length;
    return k < mean.length ? mean[j] : variance[j] + mean[j] * mean[j];
  }

  @Override
  public int dimension() {
    return mean.length;
  }

  @Override
  public List<Quantity> quantities() {
    int d = dimension();
    return IntStream.range(0, 2 * d)
        .mapToObj(k -> new Quantity((k < d ? "x[" : "square[") + (k % d + 1) + "]"))
        .toList();
  }

  @Override
  public Evaluator evaluator(Runnable interrupt) {
    return (batch, want) -> {
      int d = dimension();
      double[] gradient = new double[d];
      for (int p = 0; p < batch.size; p++) {
        double[] x = batch.point(p);
        batch.logDensity[p] = density.at(x, gradient);
        for (int j = 0; j < d; j++) {
          if (want.gradient()) {
            batch.gradient[j][p] = gradient[j];
          }
          if (want.quantities()) {
            batch.quantities[j][p] = x[j];
            batch.quantities[d + j][p] = x[j] * x[j];
          }
        }
      }
    };
  }

  @Override
  public boolean continuous() {
    return true;
  }

  @Override
  public Optional<String> evidenceObstacle() {
    return Optional.empty();
  }

  @Override
  public double work() {
    return 40.0 * dimension();
  }

  @Override
  public long evaluatorBytes() {
    return 16L * dimension();
  }

  @Override
  public double[] unconstrain(Field init) {
    double[] point = new double[dimension()];
    Arrays.fill(point, Double.NaN);
    return init.isPresent() ? init.get("x").numbers() : point;
  }

  @Override
  public String describe(double[] point) {
    return "x = " + Arrays.toString(point);
  }

  @Override
  public String explainRejection(double[] point) {
    return "It lies outside the support.";
  }
}
