package dev.lowvar.sampler.metropolis;

import dev.lowvar.data.Field;
import dev.lowvar.data.Option;
import dev.lowvar.proposal.Affine;
import dev.lowvar.sampler.metropolis.chain.Kernel;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads {@code sampler.kernels}. */
final class KernelOption {
  private static final int MOST = 8;
  private static final double ASYMMETRY = 1e-8;

  static final Option<List<Field>> KERNELS =
      new Option<>(
              "kernels",
              "A mixture of up to 8 kernels, whose weights are learnt. Each is a step size, or an"
                  + " object with any of stepSize, weight (at the start) and covariance (of the"
                  + " unconstrained parameters).",
              schema(),
              field -> field,
              null)
          .list();

  private KernelOption() {}

  /** The entries given, if any. */
  static List<Field> entries(Field options) {
    List<Field> entries = KERNELS.given(options).orElse(List.of());
    Field field = options.get(KERNELS.name());
    if (field.isPresent() && (entries.isEmpty() || entries.size() > MOST)) {
      throw field.invalid("Give from 1 to " + MOST + " kernels, not " + entries.size() + ".");
    }
    return entries;
  }

  static Kernel kernel(Field entry, int dimension, double usualStep) {
    if (entry.json().isNumber()) {
      return new Kernel(Settings.STEP_SIZE.reader().apply(entry), null);
    }
    if (!entry.json().isObject()) {
      throw entry.expected("a step size, or an object with stepSize, weight or covariance");
    }
    Field covariance = entry.only(List.of("stepSize", "weight", "covariance")).get("covariance");
    return covariance.isPresent()
        ? new Kernel(Settings.STEP_SIZE.given(entry).orElse(1.0), shape(covariance, dimension))
        : new Kernel(Settings.STEP_SIZE.given(entry).orElse(usualStep), null);
  }

  static double weight(Field entry) {
    boolean given = entry.json().isObject() && entry.get("weight").isPresent();
    return given ? entry.get("weight").between(0, 1e100) : 1;
  }

  private static Affine shape(Field covariance, int dimension) {
    double[][] rows = covariance.elements().stream().map(Field::numbers).toArray(double[][]::new);
    boolean square = rows.length == dimension;
    for (double[] row : rows) {
      square &= row.length == dimension;
    }
    if (!square) {
      throw covariance.invalid(
          "The covariance must have %d rows of %d numbers, one for each unconstrained parameter."
              .formatted(dimension, dimension));
    }
    boolean symmetric = true;
    for (int j = 0; j < dimension; j++) {
      for (int k = 0; k < j; k++) {
        double unit = Math.sqrt(rows[j][j]) * Math.sqrt(rows[k][k]);
        symmetric &= !(Math.abs(rows[j][k] - rows[k][j]) > ASYMMETRY * unit);
      }
    }
    if (!symmetric) {
      throw covariance.invalid("The covariance must be symmetric.");
    }
    return Affine.ofCovariance(new double[dimension], rows)
        .orElseThrow(() -> covariance.invalid("The covariance must be positive definite."));
  }

  private static Map<String, Object> schema() {
    Map<String, Object> properties = new LinkedHashMap<>();
    properties.put("stepSize", Settings.STEP_SIZE.schema());
    properties.put("weight", Option.positive("weight", "").schema());
    properties.put("covariance", Option.number("covariance", "").list().list().schema());
    Map<String, Object> object = new LinkedHashMap<>();
    object.put("type", "object");
    object.put("properties", properties);
    return Map.of("oneOf", List.of(Settings.STEP_SIZE.schema(), object));
  }
}
