package dev.lowvar.proposal;

import dev.lowvar.numeric.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Fits mixtures to weighted points by EM (Cappe, Douc, Guillin, Marin and Robert 2008). Degrees of
 * freedom stay as they are, and so does a diagonal shape.
 */
public final class Mixtures {
  private Mixtures() {}

  /** Takes so many EM steps from {@code start}. The weights sum to 1. */
  public static Proposal fit(Proposal start, Sample sample, double[] weights, int steps) {
    Proposal mixture = start;
    for (int i = 0; i < steps; i++) {
      mixture = step(mixture, sample, weights);
    }
    return mixture;
  }

  /** Cuts every component in two, along the direction in which its points are most skewed. */
  public static Proposal split(Proposal mixture, Sample sample, double[] weights) {
    int n = sample.size();
    double[] logTotal = mixture.logDensity(sample.position, n);
    List<Component> halves = new ArrayList<>();
    for (Component component : mixture.components()) {
      double[][] z = component.shape().whiten(sample.position, n);
      double[] lengths = Rows.squaredLengths(z, n);
      double[] own = responsibilities(component.logTerm(lengths), logTotal, weights);
      Arrays.setAll(own, p -> own[p] * (Math.min(lengths[p], 4.0 * z.length) - z.length));
      double[] skew = new double[z.length];
      Arrays.setAll(skew, j -> Rows.dot(z[j], own, n));
      double length = Math.sqrt(Rows.dot(skew, skew, skew.length)) + Double.MIN_NORMAL;
      for (double side : new double[] {-0.7, 0.7}) {
        double[] centre =
            component.shape().forward(Arrays.stream(skew).map(s -> side * s / length).toArray());
        halves.add(
            new Component(
                component.weight(), component.shape().movedTo(centre), component.freedom()));
      }
    }
    return new Proposal(halves);
  }

  private static Proposal step(Proposal mixture, Sample sample, double[] weights) {
    int n = sample.size();
    int count = mixture.components().size();
    double[][][] z = new double[count][][];
    double[][] lengths = new double[count][];
    double[][] terms = new double[count][];
    for (int c = 0; c < count; c++) {
      z[c] = mixture.components().get(c).shape().whiten(sample.position, n);
      lengths[c] = Rows.squaredLengths(z[c], n);
      terms[c] = mixture.components().get(c).logTerm(lengths[c]);
    }
    double[] logTotal = Proposal.logSum(terms, n);
    List<Component> updated = new ArrayList<>();
    for (int c = 0; c < count; c++) {
      double[] own = responsibilities(terms[c], logTotal, weights);
      updated.add(update(mixture.components().get(c), z[c], lengths[c], own));
    }
    return new Proposal(updated);
  }

  private static double[] responsibilities(double[] term, double[] logTotal, double[] weights) {
    double[] own = term.clone();
    Rows.addScaled(own, -1, logTotal, own.length);
    Kernels.best().exp(own, own, own.length);
    Arrays.setAll(own, p -> weights[p] == 0 ? 0 : own[p] * weights[p]);
    return own;
  }

  private static Component update(Component old, double[][] z, double[] lengths, double[] own) {
    int n = own.length;
    int d = z.length;
    double mass = Arrays.stream(own).sum();
    // A component that no point speaks for keeps its place, and a little weight to be heard with.
    double weight = Math.max(mass, 0.01 * old.weight());
    double effective = mass * mass / Rows.dot(own, own, n);
    if (!(effective >= 2)) {
      return old.weighted(weight);
    }
    if (old.freedom() != Component.GAUSSIAN) {
      Arrays.setAll(own, p -> own[p] * (old.freedom() + d) / (old.freedom() + lengths[p]));
    }
    double total = Arrays.stream(own).sum();
    Arrays.setAll(own, p -> own[p] / total);
    double[] mean = Rows.centre(z, own, n);
    // Few points give a flattened covariance, so the old shape counts as some more.
    double trust = effective / (effective + (old.shape().isDense() ? 2 * d : 2));
    Optional<Affine> shape =
        old.shape().isDense()
            ? old.shape()
                .refined(mean, Square.symmetric(Rows.products(z, z, own, n), trust, 1 - trust))
            : Optional.of(diagonal(old.shape(), mean, z, own, trust));
    return new Component(weight, shape.orElse(old.shape()), old.freedom());
  }

  private static Affine diagonal(
      Affine old, double[] mean, double[][] centred, double[] own, double trust) {
    double[] scales = old.sd();
    for (int j = 0; j < scales.length; j++) {
      double[] row = centred[j];
      Arrays.setAll(row, p -> row[p] * row[p]);
      scales[j] *= Math.sqrt(trust * Rows.dot(row, own, own.length) + 1 - trust);
    }
    return Affine.diagonal(old.forward(mean), scales);
  }
}
