package dev.lowvar.sampler.metropolis;

import dev.lowvar.diagnostic.Warning;
import dev.lowvar.proposal.Rows;
import dev.lowvar.sampler.metropolis.chain.Chains;
import dev.lowvar.sampler.metropolis.chain.Proposals;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Watches for the two ways in which these chains lose their central limit theorem (Roberts and
 * Tweedie 1996): heavy tails, and regions that they can hardly leave. Either is then entered too
 * seldom, so all chains can agree on a wrong answer.
 */
final class Mixing implements Serializable {
  /** An exponential tail gives 9. */
  private static final double HIGHEST_KURTOSIS = 20;

  /** In units of the mean stay; a Gaussian's longest in a million steps is about 20. */
  private static final double LONGEST_USUAL_STAY = 50;

  private final double[][] powers;
  private final long[] stay;
  private long longestStay;
  private long accepted;
  private long count;

  Mixing(int dimension, int lanes) {
    powers = new double[dimension][4];
    stay = new long[lanes];
  }

  void observe(Chains chains, Proposals proposals) {
    for (int p = 0; p < stay.length; p++) {
      accepted += proposals.accepted[p] ? 1 : 0;
      stay[p] = proposals.accepted[p] ? 0 : stay[p] + 1;
      longestStay = Math.max(longestStay, stay[p]);
    }
    count += stay.length;
    for (int j = 0; j < powers.length; j++) {
      double[] sums = powers[j];
      for (double x : chains.position()[j]) {
        double square = x * x;
        sums[0] += x;
        sums[1] += square;
        sums[2] += square * x;
        sums[3] += square * square;
      }
    }
  }

  static Mixing merged(List<Mixing> parts) {
    Mixing all = new Mixing(parts.get(0).powers.length, 0);
    for (Mixing part : parts) {
      all.longestStay = Math.max(all.longestStay, part.longestStay);
      all.accepted += part.accepted;
      all.count += part.count;
      for (int j = 0; j < all.powers.length; j++) {
        Rows.addScaled(all.powers[j], 1, part.powers[j], 4);
      }
    }
    return all;
  }

  double acceptanceRate() {
    return (double) accepted / (double) count;
  }

  /** The most proposals that a chain refused in a row. */
  long longestStay() {
    return longestStay;
  }

  List<Warning> warnings() {
    List<Warning> warnings = new ArrayList<>();
    if (Arrays.stream(powers).anyMatch(sums -> kurtosis(sums) > HIGHEST_KURTOSIS)) {
      warnings.add(
          Warning.doubtful(
              "slow-tail",
              "A parameter has a heavy tail, which this method explores too slowly for its errors to"
                  + " hold; the mean may not even exist. Use the median, or the method auto."));
    }
    // One stay of the root of all the steps moves a mean by about its error.
    double stays = (double) longestStay * acceptanceRate();
    if (stays > LONGEST_USUAL_STAY && stays > 0.25 * Math.sqrt((double) accepted)) {
      warnings.add(
          Warning.doubtful(
              "sticky-chain",
              "A chain refused "
                  + longestStay
                  + " proposals in a row: the step is too long for part of the posterior, which may"
                  + " be visited too seldom. Raise targetAcceptance, add a short step to kernels, or"
                  + " use nuts."));
    }
    return warnings;
  }

  private double kurtosis(double[] sums) {
    double n = (double) count;
    double mean = sums[0] / n;
    double variance = sums[1] / n - mean * mean;
    double fourth =
        (sums[3] - 4 * mean * sums[2]) / n + 3 * mean * mean * (2 * variance + mean * mean);
    return fourth / (variance * variance);
  }
}
