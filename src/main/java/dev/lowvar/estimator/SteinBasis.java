package dev.lowvar.estimator;

import dev.lowvar.proposal.Rows;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Functions of mean zero: for each monomial P up to some degree, its Laplacian plus its gradient
 * times the score (Mira, Solgi and Imparato 2013). They come in order of degree, the scores first.
 *
 * <p>Each is a sum of terms, a lower monomial times either 1 or a score. So the sums of all such
 * products, which one matrix product gives, hold the means of the whole basis.
 */
final class SteinBasis implements Serializable {
  /** coefficient * monomial * (score[factor], or 1 when factor is the dimension). */
  private record Term(int feature, int coefficient, int monomial, int factor)
      implements Serializable {}

  private final int dimension;
  private final int size;
  private final List<Term> terms = new ArrayList<>();

  /** Monomial i is monomial parent[i] times coordinate last[i]; monomial 0 is 1. */
  private final int[] parent;

  private final int[] last;

  SteinBasis(int dimension, int degree) {
    this.dimension = dimension;
    size = (int) size(dimension, degree);
    parent = new int[degree == 0 ? 1 : 1 + (int) size(dimension, degree - 1)];
    last = new int[parent.length];
    List<List<Integer>> monomials = new ArrayList<>(List.of(List.of()));
    Map<List<Integer>, Integer> index = new HashMap<>(Map.of(List.of(), 0));
    for (int i = 0; monomials.size() <= size; i++) {
      for (int j = last[i]; j < dimension; j++) {
        List<Integer> longer = new ArrayList<>(monomials.get(i));
        longer.add(j);
        int place = monomials.size();
        monomials.add(longer);
        if (place < parent.length) {
          index.put(longer, place);
          parent[place] = i;
          last[place] = j;
        }
        addTerms(place - 1, longer, index);
      }
    }
  }

  /** The number of functions up to this degree. */
  static double size(int dimension, int degree) {
    double count = 1;
    for (int i = 1; i <= degree; i++) {
      count = count * (dimension + i) / i;
    }
    return count - 1;
  }

  int size() {
    return size;
  }

  private void addTerms(int feature, List<Integer> monomial, Map<List<Integer>, Integer> index) {
    for (int at = 0; at < monomial.size(); ) {
      int j = monomial.get(at);
      int power = monomial.lastIndexOf(j) - at + 1;
      List<Integer> lower = new ArrayList<>(monomial);
      lower.remove(at);
      terms.add(new Term(feature, power, index.getOrDefault(lower, -1), j));
      if (power > 1) {
        lower.remove(at);
        terms.add(new Term(feature, power * (power - 1), index.getOrDefault(lower, -1), dimension));
      }
      at += power;
    }
  }

  /** An empty table for {@link #addProducts}. */
  double[][] productTable() {
    return new double[parent.length][dimension + 1];
  }

  /** Adds the weighted sums of every monomial times every factor. */
  void addProducts(double[][] z, double[][] score, double[] weights, int n, double[][] table) {
    double[][] monomials = monomials(z, n);
    Rows.addProducts(monomials, factors(score, monomials[0]), weights, n, table, false);
  }

  /** The weighted sum of each function, from such a table. */
  double[] sums(double[][] table) {
    double[] sums = new double[size];
    for (Term term : terms) {
      sums[term.feature] += term.coefficient * table[term.monomial][term.factor];
    }
    return sums;
  }

  /** Writes each function at n points into the first rows of {@code out}. */
  void evaluate(double[][] z, double[][] score, int n, double[][] out) {
    double[][] monomials = monomials(z, n);
    double[][] factors = factors(score, monomials[0]);
    for (int i = 0; i < size; i++) {
      Arrays.fill(out[i], 0);
    }
    for (Term term : terms) {
      double[] to = out[term.feature];
      double[] monomial = monomials[term.monomial];
      double[] factor = factors[term.factor];
      double coefficient = term.coefficient;
      for (int p = 0; p < n; p++) {
        to[p] += coefficient * monomial[p] * factor[p];
      }
    }
  }

  /** Whether the functions read the point as well as its score. */
  boolean readsPosition() {
    return parent.length > 1;
  }

  private double[][] factors(double[][] score, double[] ones) {
    double[][] factors = Arrays.copyOf(score, dimension + 1);
    factors[dimension] = ones;
    return factors;
  }

  private double[][] monomials(double[][] z, int n) {
    double[][] rows = new double[parent.length][];
    rows[0] = new double[n];
    Arrays.fill(rows[0], 1);
    for (int i = 1; i < rows.length; i++) {
      double[] lower = rows[parent[i]];
      double[] coordinate = z[last[i]];
      double[] row = parent[i] == 0 ? coordinate : new double[n];
      for (int p = 0; parent[i] != 0 && p < n; p++) {
        row[p] = lower[p] * coordinate[p];
      }
      rows[i] = row;
    }
    return rows;
  }
}
