package dev.lowvar.proposal;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.numeric.Kernels;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * How a Gaussian fit is widened into a proposal. Weights that fade towards the edge of the unit
 * cube suit a CUD stream, and control variates leave their errors in the tails, so some efficiency
 * is given up on purpose. A defensive Student-t (Hesterberg 1995) bounds the weights further out.
 *
 * @param loss the factor by which inflation would cut the effective size on a Gaussian target
 * @param freedom of the widened components
 * @param guard the weight of the defensive components; a power of 2 cuts a digital net evenly
 */
public record Tails(double loss, int freedom, double guard) implements Serializable {
  public static final Tails PILOT = new Tails(1.35, Component.GAUSSIAN, 0.125);

  private static final int GUARD_FREEDOM = 3;
  private static final List<Tails> CHOICES =
      List.of(
          new Tails(1.35, Component.GAUSSIAN, 0.0625),
          new Tails(1.9, Component.GAUSSIAN, 0.0625),
          new Tails(1.1, 8, 0.125),
          new Tails(1.4, 6, 0.25),
          new Tails(3, Component.GAUSSIAN, 0.125),
          new Tails(2, 8, 0.25),
          new Tails(3, 5, 0.25));

  /** Widens the components of {@code core}, and adds a defensive one for each of {@code modes}. */
  public Proposal widen(Proposal core, Proposal modes) {
    double ratio = Elementary.exp(2 * Elementary.log(loss) / core.dimension());
    double inflation = Math.sqrt(ratio + Math.sqrt(ratio * ratio - ratio));
    List<Component> components = new ArrayList<>();
    for (Component part : core.components()) {
      // A light mode is proposed more often than its mass, in case that was misjudged.
      double weight = 0.8 * part.weight() + 0.2 / core.components().size();
      components.add(new Component((1 - guard) * weight, part.shape().scaled(inflation), freedom));
    }
    for (Component mode : modes.components()) {
      components.add(
          new Component(
              guard / modes.components().size(), mode.shape().scaled(inflation), GUARD_FREEDOM));
    }
    return new Proposal(components);
  }

  /** The tails under which a function that grows like this power of the radius would vary least. */
  public static Tails choose(Proposal core, Proposal modes, Sample sample, int power) {
    int n = sample.size();
    double[] importance = sample.weights(1);
    double[] nearest = new double[n];
    Arrays.fill(nearest, Double.POSITIVE_INFINITY);
    for (Component mode : modes.components()) {
      double[] lengths = Rows.squaredLengths(mode.shape().whiten(sample.position, n), n);
      Arrays.setAll(nearest, p -> Math.min(nearest[p], lengths[p]));
    }
    for (int p = 0; p < n; p++) {
      double growth = Math.min(1 + nearest[p], 100.0 * core.dimension());
      for (int i = 0; i < power; i++) {
        importance[p] *= growth;
      }
    }
    double level = sample.logMeanWeight();
    double[] variances = new double[CHOICES.size()];
    for (int c = 0; c < variances.length; c++) {
      double[] weights = CHOICES.get(c).widen(core, modes).logDensity(sample.position, n);
      Arrays.setAll(weights, p -> Math.min(100, sample.logDensity[p] - level - weights[p]));
      Kernels.best().exp(weights, weights, n);
      variances[c] = Rows.dot(weights, importance, n);
    }
    return CHOICES.stream()
        .min(Comparator.comparingDouble(tails -> variances[CHOICES.indexOf(tails)]))
        .orElseThrow();
  }
}
