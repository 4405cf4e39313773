package dev.lowvar.transport;

import static dev.lowvar.transport.Conditional.SCALE;
import static dev.lowvar.transport.Conditional.SHIFT;
import static dev.lowvar.transport.Conditional.SLOPES;

import dev.lowvar.numeric.Kernels;
import dev.lowvar.proposal.Rows;
import java.util.Arrays;

/** Takes the first n columns of a table through a {@link Transport} in place, and back. */
final class Pass {
  private final Transport transport;
  private final Basis.Table basis;
  private final double[][] basisDerivatives;

  /** Each term's value, with the scale in place of its log; then the derivative by the term. */
  private final double[][] terms;

  private final double[][] straight;
  private final double[] logJacobian;

  Pass(Transport transport, int capacity) {
    this.transport = transport;
    basis = transport.basis.new Table(capacity);
    basisDerivatives = new double[basis.values.length][capacity];
    terms = new double[transport.terms.length][capacity];
    straight = new double[transport.size()][capacity];
    logJacobian = new double[capacity];
  }

  int capacity() {
    return logJacobian.length;
  }

  void bend(double[][] position, int n) {
    evaluateTerms(position, n);
    for (int c = 0, first = 0; c < straight.length; c++) {
      Conditional conditional = transport.conditionals.get(c);
      double[] x = position[conditional.coordinate()];
      double[] w = straight[c];
      double[] scale = terms[first + SCALE];
      double[] mean = mean(conditional, first, position, n);
      System.arraycopy(x, 0, w, 0, n);
      for (int p = 0; p < n; p++) {
        x[p] = mean[p] + scale[p] * w[p];
      }
      first += conditional.terms().length;
    }
  }

  void straighten(double[][] position, int n) {
    evaluateTerms(position, n);
    for (int c = straight.length - 1, first = terms.length; c >= 0; c--) {
      Conditional conditional = transport.conditionals.get(c);
      first -= conditional.terms().length;
      double[] x = position[conditional.coordinate()];
      double[] mean = mean(conditional, first, position, n);
      for (int p = 0; p < n; p++) {
        x[p] = (x[p] - mean[p]) / terms[first + SCALE][p];
      }
    }
  }

  /** Undoes {@link #bend} to the last bit. */
  void restore(double[][] position, int n) {
    for (int c = 0; c < straight.length; c++) {
      System.arraycopy(straight[c], 0, position[transport.conditionals.get(c).coordinate()], 0, n);
    }
  }

  /** After {@link #bend}. */
  void addLogJacobian(double[] logDensity, int n) {
    Rows.addScaled(logDensity, 1, logJacobian, n);
  }

  /** After {@link #bend}: the chain rule, with the gradient of the log Jacobian. */
  void pullBack(double[][] position, double[][] gradient, int n) {
    for (int c = straight.length - 1, first = terms.length; c >= 0; c--) {
      Conditional conditional = transport.conditionals.get(c);
      first -= conditional.terms().length;
      double[] own = gradient[conditional.coordinate()];
      for (int i = 0; i < conditional.parents().length; i++) {
        double[] parent = position[conditional.parents()[i]];
        double[] parentGradient = gradient[conditional.parents()[i]];
        double centre = conditional.centres()[i];
        double[] slope = terms[first + SLOPES + i];
        for (int p = 0; p < n; p++) {
          parentGradient[p] += slope[p] * own[p];
          slope[p] = (parent[p] - centre) * own[p];
        }
      }
      System.arraycopy(own, 0, terms[first + SHIFT], 0, n);
      double[] scale = terms[first + SCALE];
      double[] w = straight[c];
      for (int p = 0; p < n; p++) {
        own[p] *= scale[p];
        scale[p] = own[p] * w[p] + 1;
      }
    }
    multiply(transport.transposedTerms, terms, basisDerivatives, n);
    basis.pullBack(basisDerivatives, gradient, n);
  }

  private void evaluateTerms(double[][] position, int n) {
    basis.evaluate(position, n);
    multiply(transport.terms, basis.values, terms, n);
    Arrays.fill(logJacobian, 0);
    int first = 0;
    for (Conditional conditional : transport.conditionals) {
      double[] scale = terms[first + SCALE];
      Rows.addScaled(logJacobian, 1, scale, n);
      Kernels.best().exp(scale, scale, padded(n));
      first += conditional.terms().length;
    }
  }

  /** Adds the parents' parts to the shift. */
  private double[] mean(Conditional conditional, int first, double[][] position, int n) {
    double[] mean = terms[first + SHIFT];
    for (int i = 0; i < conditional.parents().length; i++) {
      double[] parent = position[conditional.parents()[i]];
      double centre = conditional.centres()[i];
      double[] slope = terms[first + SLOPES + i];
      for (int p = 0; p < n; p++) {
        mean[p] += slope[p] * (parent[p] - centre);
      }
    }
    return mean;
  }

  private void multiply(double[][] matrix, double[][] in, double[][] out, int n) {
    for (double[] row : out) {
      Arrays.fill(row, 0, padded(n), 0);
    }
    Kernels.best().multiplyAdd(matrix, in, out, out.length, in.length, padded(n));
  }

  /** Less than a vector would take the plain loops, so unused columns are carried along. */
  private int padded(int n) {
    return Math.min(capacity(), (n + 7) & -8);
  }
}
