package dev.lowvar.model;

import dev.lowvar.data.Data;
import dev.lowvar.data.Field;
import dev.lowvar.data.Option;
import java.util.List;

/** A multivariate normal distribution, whose answers are known: for trying a sampler. */
final class Gaussian implements BuiltIn {
  private static final Option<double[]> MEAN =
      new Option<>(
          "mean", "The mean, which sets the dimension.", Normals.VECTOR, Normals::mean, null);
  private static final Option<Field> COVARIANCE =
      new Option<>(
          "covariance",
          "The covariance matrix; by default, the identity.",
          Normals.MATRIX,
          field -> field,
          null);

  @Override
  public String name() {
    return "gaussian";
  }

  @Override
  public String description() {
    return "A multivariate normal distribution.";
  }

  @Override
  public List<Option<?>> options() {
    return List.of(MEAN, COVARIANCE);
  }

  @Override
  public List<Output> quantities() {
    return List.of(new Output("x[j]", "Coordinate j."));
  }

  @Override
  public Prepared prepare(Field options, Data data) {
    double[] mean = MEAN.read(options);
    int size = mean.length;
    double[] factor = Normals.factor(options.get(COVARIANCE.name()), size);
    return new Prepared(
        Resources.text("gaussian.stan"),
        data.with("dimension", size)
            .with("centre", mean)
            .with("factor", new int[] {size, size}, factor));
  }
}
