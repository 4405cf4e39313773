package dev.lowvar.model;

import dev.lowvar.data.Field;
import java.util.List;

/** The catalogue of built-in models. */
public final class BuiltIns {
  private static final List<BuiltIn> ALL =
      List.of(
          new LogisticRegression(),
          new LinearRegression(),
          new PoissonRegression(),
          new Gaussian(),
          new GaussianMixture(),
          new StochasticVolatility(),
          new GpRegression(),
          new ModelSelection());

  private BuiltIns() {}

  public static List<BuiltIn> all() {
    return ALL;
  }

  /** The model that this field names, or an error that suggests the nearest. */
  static BuiltIn named(Field model) {
    List<String> names = ALL.stream().map(BuiltIn::name).toList();
    return ALL.get(names.indexOf(model.oneOf(names)));
  }
}
