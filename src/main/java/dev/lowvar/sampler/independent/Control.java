package dev.lowvar.sampler.independent;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.numeric.Kernels;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * A function F~ whose mean under the proposal has a closed form. Where it equals the quantity, up
 * to a constant, the estimator is that of eq 12, and otherwise that of eq 13.
 *
 * <p>It is always evaluated from its own coefficients and never from the quantity's values, so a
 * quantity that only seems to have such a form loses some variance reduction and gains no bias.
 */
sealed interface Control extends Serializable {
  Control NONE = new Quadratic(List.of());

  double[] values(double[][] points, int n);

  double mean(Form.Law law);

  /** Multiply-adds at one point. */
  int work();

  /** A sum of products. Its mean needs two moments only, so it suits a Student-t too. */
  record Quadratic(List<Product> products) implements Control {
    record Product(Form left, Form right) implements Serializable {}

    static Quadratic of(Form left, Form right) {
      return new Quadratic(List.of(new Product(left, right)));
    }

    @Override
    public double[] values(double[][] points, int n) {
      double[] values = new double[n];
      for (Product product : products) {
        double[] left = product.left.values(points, n);
        double[] right = product.right.values(points, n);
        for (int p = 0; p < n; p++) {
          values[p] += left[p] * right[p];
        }
      }
      return values;
    }

    @Override
    public double mean(Form.Law law) {
      double mean = 0;
      for (Product product : products) {
        mean +=
            product.left.mean(law) * product.right.mean(law)
                + product.left.covariance(product.right, law);
      }
      return mean;
    }

    @Override
    public int work() {
      return products.stream()
          .mapToInt(p -> p.left.slopes().length + p.right.slopes().length)
          .sum();
    }
  }

  /** scale * exp(exponent), for Gaussian components alone: under a Student-t it has no mean. */
  record Exponential(double scale, Form exponent) implements Control {
    @Override
    public double[] values(double[][] points, int n) {
      double[] values = exponent.values(points, n);
      Kernels.best().exp(values, values, n);
      Arrays.setAll(values, p -> scale * values[p]);
      return values;
    }

    @Override
    public double mean(Form.Law law) {
      return scale * Elementary.exp(exponent.mean(law) + exponent.covariance(exponent, law) / 2);
    }

    @Override
    public int work() {
      return exponent.slopes().length + 20;
    }
  }
}
