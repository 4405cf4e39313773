package dev.lowvar.run;

import dev.lowvar.data.Field;
import dev.lowvar.data.Option;
import java.util.List;

/**
 * When a run ends: at the first rule that is met.
 *
 * @param precision 0 when it is no rule
 * @param iterations {@link #NEVER} when it is no rule, like {@code evaluations}
 */
record Stop(double precision, long iterations, long evaluations, double seconds) {
  static final long NEVER = Long.MAX_VALUE / 4;

  private static final double DEFAULT_PRECISION = 0.01;
  private static final Option<Double> SECONDS =
      Option.positive("seconds", "The time limit.").byDefault(600.0);

  static Stop read(Field stop) {
    stop.only(List.of("precision", "iterations", "evaluations", "seconds"));
    long iterations = count(stop.get("iterations"));
    long evaluations = count(stop.get("evaluations"));
    Field precision = stop.get("precision");
    double fallback = iterations == NEVER && evaluations == NEVER ? DEFAULT_PRECISION : 0;
    return new Stop(
        precision.isPresent() ? precision.between(0, Double.POSITIVE_INFINITY) : fallback,
        iterations,
        evaluations,
        SECONDS.read(stop));
  }

  private static long count(Field field) {
    return field.isPresent() ? field.whole(1, Limits.WORK) : NEVER;
  }
}
