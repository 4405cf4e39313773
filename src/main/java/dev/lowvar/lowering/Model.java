package dev.lowvar.lowering;

import dev.lowvar.data.Field;
import dev.lowvar.target.Target;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A target that can also be examined in the user's own terms. */
public interface Model extends Target {
  /** The parameters, in the order of their declarations. */
  List<Parameter> parameters();

  /**
   * The log density at named parameter values: on the constrained scale, with no Jacobian and with
   * all constants.
   *
   * @param points each an object that gives every parameter
   */
  List<Evaluation> evaluate(List<Field> points, Runnable interrupt);

  /**
   * A declared parameter.
   *
   * @param type such as {@code real}, {@code vector} or {@code simplex}, without array dimensions
   * @param shape empty for a scalar
   * @param lower absent unless it is one number for all elements, known from the data
   */
  record Parameter(
      String name,
      String type,
      List<Integer> shape,
      @Nullable Double lower,
      @Nullable Double upper) {}

  /**
   * What {@link #evaluate} found at one point.
   *
   * @param gradient by parameter, row-major; NaN where the point is rejected
   * @param rejection why the log density is not finite, if it is not
   */
  record Evaluation(
      double logDensity, Map<String, double[]> gradient, @Nullable String rejection) {}
}
