package dev.lowvar.transport;

import dev.lowvar.target.Batch;
import dev.lowvar.target.Want;
import dev.lowvar.target.Workers;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Points and the target's gradients there: a row for each coordinate, a column for each point. */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
public record Points(double[][] position, double[][] gradient, double[] logDensity) {
  private static final double GOLDEN = 0.6180339887498949;

  public static Points at(double[][] position, Workers workers) {
    int n = position[0].length;
    double[][] gradient = new double[position.length][n];
    double[] logDensity = new double[n];
    Batch batch = workers.target().batch(16);
    for (int from = 0; from < n; from += batch.size) {
      batch.size = Math.min(batch.capacity(), n - from);
      for (int j = 0; j < position.length; j++) {
        System.arraycopy(position[j], from, batch.position[j], 0, batch.size);
      }
      workers.evaluator().evaluate(batch, Want.DENSITY_AND_GRADIENT);
      System.arraycopy(batch.logDensity, 0, logDensity, from, batch.size);
      for (int j = 0; j < position.length; j++) {
        System.arraycopy(batch.gradient[j], 0, gradient[j], from, batch.size);
      }
    }
    return new Points(position, gradient, logDensity);
  }

  /** Without those that the target rejects. */
  public Points finite() {
    return columns(IntStream.range(0, size()).filter(this::isFinite).toArray());
  }

  boolean isFinite(int p) {
    double check = logDensity[p];
    for (double[] row : gradient) {
      check += row[p] * row[p];
    }
    return Double.isFinite(check);
  }

  public int size() {
    return position[0].length;
  }

  public Points copy() {
    return thinned(size());
  }

  /** A copy of about so many, or of all. */
  Points thinned(int most) {
    int n = size();
    // Neighbouring columns belong to different chains, so a fixed stride could miss some of those.
    return columns(IntStream.range(0, n).filter(p -> (p + 1) * GOLDEN % 1 * n < most).toArray());
  }

  Points and(Points more) {
    return new Points(
        joined(position, more.position),
        joined(gradient, more.gradient),
        joined(logDensity, more.logDensity));
  }

  Points columns(int[] chosen) {
    Points part =
        new Points(
            new double[position.length][chosen.length],
            new double[position.length][chosen.length],
            Arrays.stream(chosen).mapToDouble(p -> logDensity[p]).toArray());
    for (int j = 0; j < position.length; j++) {
      for (int p = 0; p < chosen.length; p++) {
        part.position[j][p] = position[j][chosen[p]];
        part.gradient[j][p] = gradient[j][chosen[p]];
      }
    }
    return part;
  }

  private static double[][] joined(double[][] left, double[][] right) {
    double[][] joined = new double[left.length][];
    Arrays.setAll(joined, j -> joined(left[j], right[j]));
    return joined;
  }

  private static double[] joined(double[] left, double[] right) {
    double[] joined = Arrays.copyOf(left, left.length + right.length);
    System.arraycopy(right, 0, joined, left.length, right.length);
    return joined;
  }
}
