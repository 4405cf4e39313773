package dev.lowvar.proposal;

import dev.lowvar.numeric.Kernels;
import dev.lowvar.numeric.NormalQuantile;
import dev.lowvar.target.Batch;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * A mixture of Gaussian and Student-t components. A point is a fixed function of {@link #width}
 * standard normals, so any stream can drive it. The weights are scaled to sum to 1.
 */
public record Proposal(List<Component> components) implements Serializable {
  public Proposal {
    double total = components.stream().mapToDouble(Component::weight).sum();
    // Reading a checkpoint comes here again, and must not change a bit.
    double divisor = Math.abs(total - 1) < 1e-13 ? 1 : total;
    components = components.stream().map(c -> c.weighted(c.weight() / divisor)).toList();
  }

  public static Proposal of(Affine shape, int freedom) {
    return new Proposal(List.of(new Component(1, shape, freedom)));
  }

  public int dimension() {
    return components.get(0).shape().dimension();
  }

  /** The normals behind a point: its coordinates first, and the choice of component last. */
  public int width() {
    int freedom = components.stream().mapToInt(Component::freedom).max().orElseThrow();
    return dimension() + freedom + (components.size() > 1 ? 1 : 0);
  }

  /** The shape of the component with the most weight. */
  public Affine mainShape() {
    return components.stream()
        .reduce((a, b) -> b.weight() > a.weight() ? b : a)
        .orElseThrow()
        .shape();
  }

  /** Fills the first n points of {@code position} from {@link #width} rows of standard normals. */
  public void draw(double[][] normals, double[][] position, int n) {
    components.get(0).draw(normals, position, n);
    double[] choice = normals[width() - 1];
    double below = components.get(0).weight();
    int[] chosen = new int[n];
    for (int c = 1; c < components.size(); c++) {
      double from = NormalQuantile.of(Math.min(1, below));
      below += components.get(c).weight();
      double to =
          c + 1 < components.size()
              ? NormalQuantile.of(Math.min(1, below))
              : Double.POSITIVE_INFINITY;
      int count = 0;
      for (int p = 0; p < n; p++) {
        chosen[count] = p;
        count += choice[p] >= from && choice[p] < to ? 1 : 0;
      }
      redraw(components.get(c), normals, position, Arrays.copyOf(chosen, count));
    }
  }

  private void redraw(Component component, double[][] normals, double[][] position, int[] chosen) {
    // Whole vectors are faster than a ragged end, so the rows are padded.
    int padded = (chosen.length + 7) & -8;
    double[][] own = new double[dimension() + component.freedom()][padded];
    for (int j = 0; j < own.length; j++) {
      for (int i = 0; i < chosen.length; i++) {
        own[j][i] = normals[j][chosen[i]];
      }
    }
    double[][] drawn = new double[dimension()][padded];
    component.draw(own, drawn, padded);
    for (int j = 0; j < drawn.length; j++) {
      for (int i = 0; i < chosen.length; i++) {
        position[j][chosen[i]] = drawn[j][i];
      }
    }
  }

  /** The log density at the first n points. */
  public double[] logDensity(double[][] position, int n) {
    double[][] terms = new double[components.size()][];
    for (int c = 0; c < terms.length; c++) {
      Component component = components.get(c);
      terms[c] = component.logTerm(Rows.squaredLengths(component.shape().whiten(position, n), n));
    }
    return logSum(terms, n);
  }

  public double logDensity(double[] point) {
    Batch one = new Batch(point.length, 0, 1);
    one.setPoint(0, point);
    return logDensity(one.position, 1)[0];
  }

  /** Each point's log of the sum of the exponentials of its terms. */
  static double[] logSum(double[][] terms, int n) {
    double[] largest = terms[0].clone();
    if (terms.length == 1) {
      return largest;
    }
    for (double[] term : terms) {
      for (int p = 0; p < n; p++) {
        largest[p] = Math.max(largest[p], term[p]);
      }
    }
    double[] sum = new double[n];
    double[] share = new double[n];
    for (double[] term : terms) {
      for (int p = 0; p < n; p++) {
        share[p] = term[p] - largest[p];
      }
      Kernels.best().exp(share, share, n);
      Rows.addScaled(sum, 1, share, n);
    }
    Kernels.best().log(sum, sum, n);
    Rows.addScaled(sum, 1, largest, n);
    return sum;
  }
}
