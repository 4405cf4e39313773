package dev.lowvar.model;

import dev.lowvar.data.Field;
import dev.lowvar.lowering.Model;
import dev.lowvar.target.Quantity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A target examined without sampling it: on the constrained scale, with no Jacobian and with all
 * constants.
 *
 * @param parameters every scalar parameter, such as {@code beta[2]}, in the order of each gradient
 * @param quantities what a job on this target would report
 * @param notes what was assumed in reading the model and its data
 * @param values one for each point
 */
public record Evaluation(
    List<String> parameters, List<String> quantities, List<String> notes, List<Value> values) {
  /** The most gradient entries in one reply. */
  public static final int MOST_NUMBERS = 1_000_000;

  /**
   * What was found at one point. A number that is not finite is null.
   *
   * @param rejection why the log density is not finite, if it is not
   */
  public record Value(
      @Nullable Double logDensity, List<@Nullable Double> gradient, @Nullable String rejection) {}

  /**
   * Reads a request of {@code target} and, if wanted, {@code points}, {@code quantities}, {@code
   * keep} and {@code seed}.
   *
   * @param interrupt called every few milliseconds; it throws to end the work
   */
  public static Evaluation of(Field request, Datasets datasets, Runnable interrupt) {
    request.only(List.of("target", "points", "quantities", "keep", "seed"));
    Field seed = request.get("seed");
    Model model =
        Targets.model(
            request,
            datasets,
            seed.isPresent() ? seed.whole(Long.MIN_VALUE, Long.MAX_VALUE) : 0,
            interrupt);
    List<String> names = new ArrayList<>();
    model.parameters().forEach(parameter -> addElements(parameter, "", 0, names));
    Field given = request.get("points");
    List<Field> points = given.isPresent() ? given.elements() : List.of();
    int mostPoints = Math.max(1, MOST_NUMBERS / Math.max(1, names.size()));
    if (points.size() > mostPoints) {
      throw given.invalid("Send at most " + mostPoints + " points of this target at a time.");
    }
    List<Model.Evaluation> found = points.isEmpty() ? List.of() : model.evaluate(points, interrupt);
    return new Evaluation(
        names,
        model.quantities().stream().map(Quantity::name).toList(),
        model.notes(),
        found.stream().map(value -> value(model, value)).toList());
  }

  private static Value value(Model model, Model.Evaluation found) {
    List<@Nullable Double> gradient = new ArrayList<>();
    for (Model.Parameter parameter : model.parameters()) {
      Arrays.stream(found.gradient().getOrDefault(parameter.name(), new double[0]))
          .forEach(slope -> gradient.add(finite(slope)));
    }
    return new Value(finite(found.logDensity()), gradient, found.rejection());
  }

  /** Row-major, as the gradient is. */
  private static void addElements(
      Model.Parameter parameter, String indices, int depth, List<String> names) {
    if (depth == parameter.shape().size()) {
      names.add(parameter.name() + indices + (depth == 0 ? "" : "]"));
      return;
    }
    for (int i = 1; i <= parameter.shape().get(depth); i++) {
      addElements(parameter, indices + (depth == 0 ? "[" : ",") + i, depth + 1, names);
    }
  }

  private static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? Double.valueOf(value) : null;
  }
}
