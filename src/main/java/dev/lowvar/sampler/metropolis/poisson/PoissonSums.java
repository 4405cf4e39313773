package dev.lowvar.sampler.metropolis.poisson;

import dev.lowvar.estimator.Estimates;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** One chain's sums for the estimator of eq 20 and its coefficient, eq 22. */
public final class PoissonSums implements Serializable {
  private static final int F = 0;
  private static final int CONTROL = 1;
  private static final int BOTH = 2;
  private static final int PRODUCT = 3;
  private static final int INNOVATION = 4;
  private static final int SUMS = 5;

  private final double[][] sums;
  private final double[] forecast;
  private long count;

  PoissonSums(int quantities) {
    sums = new double[quantities][SUMS];
    forecast = new double[quantities];
  }

  /** Records a step: F and G at the state, and the estimate of PG - G there. */
  void add(double[] f, double[] g, double[] control) {
    for (int k = 0; k < forecast.length; k++) {
      double innovation = count == 0 ? 0 : g[k] - forecast[k];
      forecast[k] = g[k] + control[k];
      double[] sum = sums[k];
      sum[F] += f[k];
      sum[CONTROL] += control[k];
      sum[BOTH] += g[k] + forecast[k];
      sum[PRODUCT] += f[k] * (g[k] + forecast[k]);
      sum[INNOVATION] += innovation * innovation;
    }
    count++;
  }

  /**
   * The estimates with one coefficient for all chains. A coefficient for each chain would leave a
   * bias that more chains do not reduce; the jackknife counts the cost of fitting it.
   *
   * @param origin what was subtracted from each quantity, the uncovered ones included
   */
  public static Estimates estimates(List<PoissonSums> chains, double[] origin) {
    double[] pooled = new double[origin.length];
    double[][] leftOut = new double[chains.size()][origin.length];
    Arrays.fill(pooled, Double.NaN);
    double steps = (double) chains.get(0).count;
    for (int k = 0; k < chains.get(0).sums.length; k++) {
      double[] total = new double[SUMS];
      for (PoissonSums chain : chains) {
        for (int s = 0; s < SUMS; s++) {
          total[s] += chain.sums[k][s];
        }
      }
      pooled[k] = origin[k] + estimate(total, steps * chains.size());
      double[] rest = new double[SUMS];
      for (int r = 0; r < leftOut.length; r++) {
        for (int s = 0; s < SUMS; s++) {
          rest[s] = total[s] - chains.get(r).sums[k][s];
        }
        leftOut[r][k] = origin[k] + estimate(rest, steps * (chains.size() - 1));
      }
    }
    return Estimates.jackknife(pooled, leftOut);
  }

  private static double estimate(double[] sum, double count) {
    double theta = (sum[PRODUCT] - sum[F] * (sum[BOTH] / count)) / sum[INNOVATION];
    return (sum[F] + (Double.isFinite(theta) ? theta * sum[CONTROL] : 0)) / count;
  }
}
