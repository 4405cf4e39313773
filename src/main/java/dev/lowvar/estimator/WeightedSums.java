package dev.lowvar.estimator;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.numeric.Kernels;
import dev.lowvar.proposal.Rows;
import dev.lowvar.proposal.Sample;
import dev.lowvar.target.Batch;
import java.io.Serializable;
import java.util.Arrays;

/** One replicate's weighted sums of the quantities and control variates. See {@link Pool}. */
public final class WeightedSums implements Serializable {
  final ScoreControl control;
  final double[] first;
  final double[] second;
  final double[][] products;

  /** The sums are of weights divided by the exponential of this. */
  double logScale = Double.NEGATIVE_INFINITY;

  double weight;
  double squaredWeight;
  long count;

  public WeightedSums(ScoreControl control) {
    this.control = control;
    first = new double[control.origin.length];
    second = new double[first.length];
    products = control.basis.productTable();
  }

  /** Adds a chain's draws: the points of the batch, each with weight 1. */
  public void add(Batch batch) {
    add(batch, new double[batch.size]);
  }

  /** Adds the points of the batch; a log weight of negative infinity marks a rejected one. */
  public void add(Batch batch, double[] logWeights) {
    int n = batch.size;
    count += n;
    double largest = Sample.largest(logWeights, n);
    if (largest == Double.NEGATIVE_INFINITY) {
      return;
    }
    rescale(largest);
    double[] weights = new double[n];
    for (int p = 0; p < n; p++) {
      double log = logWeights[p] - logScale;
      weights[p] = log < -Sample.NEGLIGIBLE ? Double.NEGATIVE_INFINITY : log;
    }
    Kernels.best().exp(weights, weights, n);
    boolean anyZero = false;
    for (int p = 0; p < n; p++) {
      weight += weights[p];
      squaredWeight += weights[p] * weights[p];
      anyZero |= weights[p] == 0;
    }
    addQuantities(
        anyZero ? ScoreControl.part(batch.quantities, 0, weights) : batch.quantities, weights);
    if (control.degree() > 0) {
      double[][] gradient =
          anyZero ? ScoreControl.part(batch.gradient, 0, weights) : batch.gradient;
      double[][] position =
          anyZero ? ScoreControl.part(batch.position, 0, weights) : batch.position;
      double[][] z = control.basis.readsPosition() ? control.shape.whiten(position, n) : position;
      control.basis.addProducts(z, control.shape.whitenGradient(gradient, n), weights, n, products);
    }
  }

  private void addQuantities(double[][] quantities, double[] weights) {
    int n = weights.length;
    double[] deviation = new double[n];
    double[] weighted = new double[n];
    for (int k = 0; k < first.length; k++) {
      double[] row = quantities[k];
      double origin = control.origin[k];
      for (int p = 0; p < n; p++) {
        deviation[p] = row[p] - origin;
        weighted[p] = weights[p] * deviation[p];
      }
      first[k] += Rows.dot(deviation, weights, n);
      second[k] += Rows.dot(deviation, weighted, n);
    }
  }

  /** Adds another's sums, made with the same control variates. */
  public void add(WeightedSums other) {
    count += other.count;
    if (other.weight == 0) {
      return;
    }
    rescale(other.logScale);
    double ratio = Elementary.exp(other.logScale - logScale);
    weight += ratio * other.weight;
    squaredWeight += ratio * ratio * other.squaredWeight;
    Rows.addScaled(first, ratio, other.first, first.length);
    Rows.addScaled(second, ratio, other.second, second.length);
    for (int i = 0; i < products.length; i++) {
      Rows.addScaled(products[i], ratio, other.products[i], products[i].length);
    }
  }

  public double logMeanWeight() {
    return logScale + Elementary.log(weight / (double) count);
  }

  private void rescale(double largest) {
    if (largest <= logScale) {
      return;
    }
    double ratio = Elementary.exp(logScale - largest);
    logScale = largest;
    weight *= ratio;
    squaredWeight *= ratio * ratio;
    Arrays.setAll(first, k -> first[k] * ratio);
    Arrays.setAll(second, k -> second[k] * ratio);
    for (double[] row : products) {
      Arrays.setAll(row, j -> row[j] * ratio);
    }
  }
}
