package dev.lowvar.model;

import dev.lowvar.data.Data;
import dev.lowvar.data.Field;
import dev.lowvar.data.Option;
import dev.lowvar.data.Places;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** A mixture of multivariate normal distributions: for trying a sampler on several modes. */
final class GaussianMixture implements BuiltIn {
  private static final Option<List<Double>> WEIGHTS =
      Option.positive("weights", "Each component's weight, scaled to sum to 1; by default, equal.")
          .list();
  private static final Option<List<Field>> MEANS =
      new Option<>("means", "Each component's mean.", Normals.MATRIX, Field::elements, null);
  private static final Option<List<Field>> COVARIANCES =
      new Option<>(
          "covariances",
          "Each component's covariance matrix; by default, the identity.",
          Normals.listOf(Normals.MATRIX),
          Field::elements,
          null);

  private static final int MOST_ENTRIES = 4_000_000;

  @Override
  public String name() {
    return "gaussian-mixture";
  }

  @Override
  public String description() {
    return "A mixture of multivariate normal distributions with given weights and components.";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(WEIGHTS, MEANS, COVARIANCES);
  }

  @Override
  public List<Output> quantities() {
    return List.of(new Output("x[j]", "Coordinate j."));
  }

  @Override
  public Prepared prepare(Field options, Data data) {
    double[][] means = means(options);
    int count = means.length;
    int size = means[0].length;
    List<Field> covariances = oneEach(COVARIANCES, options, count, options.get(COVARIANCES.name()));
    double[] factors =
        covariances.stream()
            .flatMapToDouble(covariance -> Arrays.stream(Normals.factor(covariance, size)))
            .toArray();
    double[] weights =
        oneEach(WEIGHTS, options, count, 1.0 / count).stream().mapToDouble(w -> w).toArray();
    double total = Moments.sum(weights);
    if (Double.isInfinite(total)) {
      throw options.get(WEIGHTS.name()).expected("weights with a finite sum");
    }
    return new Prepared(
        Resources.text("gaussian-mixture.stan"),
        data.with("components", count)
            .with("dimension", size)
            .with("weights", Arrays.stream(weights).map(weight -> weight / total).toArray())
            .with("centres", means)
            .with("factors", new int[] {count, size, size}, factors),
        Map.of(),
        Math.abs(total - 1) < 1e-9
            ? List.of()
            : List.of("The weights were divided by their sum, " + Places.number(total) + "."),
        null);
  }

  private static double[][] means(Field options) {
    List<Field> given = MEANS.read(options);
    double[][] means = given.stream().map(Normals::mean).toArray(double[][]::new);
    if (means.length == 0) {
      throw options.get(MEANS.name()).invalid("A mixture needs at least one mean.");
    }
    int size = means[0].length;
    for (int k = 0; k < means.length; k++) {
      if (means[k].length != size) {
        throw given
            .get(k)
            .invalid(
                "This mean has %s elements, but the first has %s."
                    .formatted(means[k].length, size));
      }
    }
    if ((long) means.length * size * size > MOST_ENTRIES) {
      throw options
          .get(MEANS.name())
          .invalid("The covariances may have at most " + MOST_ENTRIES + " entries in all.");
    }
    return means;
  }

  private static <T> List<T> oneEach(Option<List<T>> option, Field options, int count, T fallback) {
    List<T> values = option.given(options).orElse(Collections.nCopies(count, fallback));
    if (values.size() != count) {
      throw options
          .get(option.name())
          .invalid("There are %s %s for %s means.".formatted(values.size(), option.name(), count));
    }
    return values;
  }
}
