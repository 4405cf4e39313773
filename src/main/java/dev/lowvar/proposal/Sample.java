package dev.lowvar.proposal;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.numeric.Kernels;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Want;
import dev.lowvar.target.Workers;
import java.io.Serializable;
import java.util.Arrays;

/** Weighted points kept for fitting, laid out like a batch. It holds no rejected point. */
public final class Sample implements Serializable {
  /** Points this far below the largest log weight count for nothing, and may hold overflows. */
  public static final double NEGLIGIBLE = 100;

  /** Enough for several threads to share, and few enough to stay small beside the sample. */
  private static final int BATCHES_AT_ONCE = 16;

  public final double[][] position;
  public final double[][] gradient;
  public final double[][] quantities;
  public final double[] logDensity;
  public final double[] logWeight;
  private int size;
  private int offered;

  /** With 0 quantities it keeps none. */
  public Sample(int dimension, int quantityCount, int capacity) {
    position = new double[dimension][capacity];
    gradient = new double[dimension][capacity];
    quantities = new double[quantityCount][capacity];
    logDensity = new double[capacity];
    logWeight = new double[capacity];
  }

  /** An importance sample of n pseudo-random points. */
  public static Sample draw(Proposal proposal, int n, Want want, Rng rng, Workers workers) {
    Sample sample =
        new Sample(
            proposal.dimension(), want.quantities() ? workers.target().quantities().size() : 0, n);
    sample.addFrom(proposal, n, want, rng, workers);
    return sample;
  }

  /** Adds an importance sample of n pseudo-random points. */
  public void addFrom(Proposal proposal, int n, Want want, Rng rng, Workers workers) {
    int capacity = Math.min(n, Batch.PREFERRED_SIZE);
    Batch[] batches = new Batch[BATCHES_AT_ONCE];
    double[][][] normals = new double[BATCHES_AT_ONCE][][];
    double[][] logProposal = new double[BATCHES_AT_ONCE][];
    for (int done = 0; done < n; ) {
      int count = 0;
      for (; count < BATCHES_AT_ONCE && done < n; count++) {
        Batch batch = batches[count] != null ? batches[count] : workers.target().batch(capacity);
        batch.size = Math.min(capacity, n - done);
        normals[count] = rng.normals(proposal.width(), batch.size);
        Arrays.setAll(batch.seed, p -> rng.nextLong());
        batches[count] = batch;
        done += batch.size;
      }
      workers.forEach(
          count,
          (b, evaluator) -> {
            proposal.draw(normals[b], batches[b].position, batches[b].size);
            evaluator.evaluate(batches[b], want);
            logProposal[b] = proposal.logDensity(batches[b].position, batches[b].size);
          });
      for (int b = 0; b < count; b++) {
        for (int p = 0; p < batches[b].size; p++) {
          add(batches[b], p, batches[b].logDensity[p] - logProposal[b][p]);
        }
      }
    }
  }

  /** Copies point p, unless the sample is full or its weight or gradient is not finite. */
  public void add(Batch batch, int p, double pointLogWeight) {
    if (size == logWeight.length) {
      return;
    }
    offered++;
    double check = pointLogWeight;
    for (int j = 0; j < position.length; j++) {
      position[j][size] = batch.position[j][p];
      gradient[j][size] = batch.gradient[j][p];
      check += batch.gradient[j][p];
    }
    for (int k = 0; k < quantities.length; k++) {
      quantities[k][size] = batch.quantities[k][p];
    }
    logDensity[size] = batch.logDensity[p];
    logWeight[size] = pointLogWeight;
    size += Double.isFinite(check) ? 1 : 0;
  }

  /** A copy with room for so many more points. */
  public Sample withRoom(int more) {
    Sample copy = new Sample(position.length, quantities.length, size + more);
    copyRows(position, copy.position);
    copyRows(gradient, copy.gradient);
    copyRows(quantities, copy.quantities);
    copyRows(
        new double[][] {logDensity, logWeight}, new double[][] {copy.logDensity, copy.logWeight});
    copy.size = size;
    copy.offered = offered;
    return copy;
  }

  private void copyRows(double[][] from, double[][] to) {
    for (int j = 0; j < from.length; j++) {
      System.arraycopy(from[j], 0, to[j], 0, size);
    }
  }

  Batch asBatch() {
    Batch batch = new Batch(position.length, quantities.length, size);
    copyRows(position, batch.position);
    copyRows(gradient, batch.gradient);
    copyRows(quantities, batch.quantities);
    batch.size = size;
    return batch;
  }

  public int size() {
    return size;
  }

  /** The points given to it, rejected ones included. */
  public int offered() {
    return offered;
  }

  /** The weights raised to this power, scaled to sum to 1. */
  public double[] weights(double power) {
    return normalised(logWeight, size, power);
  }

  /** The first n log weights, times the power, as weights that sum to 1. */
  public static double[] normalised(double[] logWeights, int n, double power) {
    double largest = largest(logWeights, n);
    double[] weights = new double[n];
    for (int p = 0; p < n; p++) {
      double log = power * (logWeights[p] - largest);
      weights[p] = log < -NEGLIGIBLE ? Double.NEGATIVE_INFINITY : log;
    }
    Kernels.best().exp(weights, weights, n);
    double total = 0;
    for (double weight : weights) {
      total += weight;
    }
    double share = 1 / total;
    for (int p = 0; p < n; p++) {
      weights[p] *= share;
    }
    return weights;
  }

  /** Kish's effective size of weights that sum to 1; 0 when there are none. */
  public static double effectiveSize(double[] weights) {
    return weights.length == 0 ? 0 : 1 / Rows.dot(weights, weights, weights.length);
  }

  /** The posterior sd of the log of the target over this Gaussian. */
  public double misfit(Affine gaussian) {
    double[] weights = weights(1);
    double[] gaps = Proposal.of(gaussian, Component.GAUSSIAN).logDensity(position, size);
    Rows.addScaled(gaps, -1, logDensity, size);
    Rows.centre(new double[][] {gaps}, weights, size);
    Arrays.setAll(gaps, p -> weights[p] == 0 ? 0 : gaps[p] * gaps[p]);
    return effectiveSize(weights) < 20
        ? Double.POSITIVE_INFINITY
        : Math.sqrt(Rows.dot(gaps, weights, size));
  }

  /** The log of the mean weight, rejected points counting as 0. */
  public double logMeanWeight() {
    double largestShare = Arrays.stream(weights(1)).max().orElse(1);
    return largest(logWeight, size) - Elementary.log(largestShare * offered);
  }

  /** The largest of the first n values. */
  public static double largest(double[] values, int n) {
    double largest = Double.NEGATIVE_INFINITY;
    for (int p = 0; p < n; p++) {
      largest = values[p] > largest ? values[p] : largest;
    }
    return largest;
  }
}
