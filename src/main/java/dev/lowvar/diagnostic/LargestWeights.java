package dev.lowvar.diagnostic;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** The upper tail of a chain's log weights, in bounded memory. */
public final class LargestWeights implements Serializable {
  private static final int KEPT = 64;

  private final double[] values = new double[3 * KEPT];
  private int size;
  private long count;

  /** Every value above this is among those kept. */
  private double floor = Double.NEGATIVE_INFINITY;

  public void add(double[] logWeights, int n) {
    count += n;
    for (int p = 0; p < n; p++) {
      if (logWeights[p] > floor) {
        values[size++] = logWeights[p];
        if (size == values.length) {
          Arrays.sort(values);
          floor = values[size - KEPT - 1];
          System.arraycopy(values, size - KEPT, values, 0, KEPT);
          size = KEPT;
        }
      }
    }
  }

  public static double paretoShape(List<LargestWeights> tails) {
    double floor = tails.stream().mapToDouble(tail -> tail.floor).max().orElseThrow();
    double[] largest =
        tails.stream()
            .flatMapToDouble(tail -> Arrays.stream(tail.values, 0, tail.size))
            .filter(value -> value > floor)
            .toArray();
    return Pareto.shapeOfLogWeights(largest, tails.stream().mapToLong(tail -> tail.count).sum());
  }

  public static double largest(List<LargestWeights> tails) {
    return tails.stream()
        .flatMapToDouble(tail -> Arrays.stream(tail.values, 0, tail.size))
        .max()
        .orElse(Double.NEGATIVE_INFINITY);
  }
}
