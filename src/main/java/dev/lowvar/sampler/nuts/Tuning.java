package dev.lowvar.sampler.nuts;

import dev.lowvar.data.Field;
import dev.lowvar.data.Option;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The options of {@code nuts}.
 *
 * @param warmUp transitions of each chain; null to go on until the metric has settled
 * @param cautious whether warm-up may raise the target, as when no target was given
 */
record Tuning(@Nullable Integer warmUp, double targetAcceptance, boolean cautious, int maxDepth)
    implements Serializable {
  private static final double USUAL_ACCEPTANCE = 0.8;
  private static final int USUAL_DEPTH = 10;

  private static final Option<Integer> WARMUP =
      Option.whole(
          "warmup",
          "Warm-up transitions of each chain. By default it ends when the metric has settled.",
          0,
          1_000_000);
  private static final Option<Double> TARGET_ACCEPTANCE =
      Option.between(
          "targetAcceptance",
          "The mean acceptance that the step size is tuned to. By default 0.8, raised when there"
              + " are divergences or many steps have to be divided.",
          0,
          1);
  private static final Option<Integer> MAX_DEPTH =
      Option.whole("maxDepth", "A trajectory has fewer than 2^maxDepth leapfrog steps.", 1, 20)
          .byDefault(USUAL_DEPTH);

  static final List<Option<?>> OPTIONS = List.of(WARMUP, TARGET_ACCEPTANCE, MAX_DEPTH);

  static Tuning usual(@Nullable Integer warmUp) {
    return new Tuning(warmUp, USUAL_ACCEPTANCE, true, USUAL_DEPTH);
  }

  static Tuning read(Field options) {
    var target = TARGET_ACCEPTANCE.given(options);
    return new Tuning(
        WARMUP.given(options).orElse(null),
        target.orElse(USUAL_ACCEPTANCE),
        target.isEmpty(),
        MAX_DEPTH.read(options));
  }
}
