package dev.lowvar.sampler.independent;

import dev.lowvar.data.Field;
import dev.lowvar.data.Option;
import dev.lowvar.sampler.Method;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The method {@code adaptive-im}: its options and its entry in the catalogue. */
public final class AdaptiveIm {
  /** A Student-t needs a fourth moment for its quadratic controls to have a variance. */
  static final int FEWEST_DEGREES = 5;

  private static final Option<String> PROPOSAL =
      choice(
          "proposal",
          "The family of the proposal. By default it has a component for each mode found, and a pilot"
              + " run chooses its tails: Gaussian if those are heavy enough, else Student-t.",
          List.of("gaussian", "student-t", "mixture"));
  private static final Option<String> ADAPTATION =
      choice(
          "adaptation",
          "How the proposal is fitted: by gradients (sticking the landing, or DSVI), by weighted EM,"
              + " or not at all. By default stl, or moments where gradients would mislead: for a"
              + " mixture, several modes, a jump or a hard edge.",
          List.of("stl", "dsvi", "moments", "none"));
  private static final Option<Integer> FREEDOM =
      Option.whole(
          "degreesOfFreedom",
          "Of a Student-t proposal or a mixture's components. By default a pilot run chooses.",
          FEWEST_DEGREES,
          100);
  private static final Option<Integer> COMPONENTS =
      Option.whole(
          "components", "Of a mixture. By default one for each mode found, and at least 2.", 2, 16);
  private static final Option<Integer> BATCH_SIZE =
      Option.whole("batchSize", "The proposals behind each step of stl or dsvi.", 1, 1 << 16)
          .byDefault(64);
  private static final Option<Boolean> DURING =
      Option.flag(
              "estimateDuringAdaptation",
              "Go on adapting after warm-up, each replicate on its own, and estimate from those steps.")
          .byDefault(false);
  private static final Option<Integer> WARMUP =
      Option.whole(
          "warmup",
          "Proposals of each replicate spent on adapting one shared proposal. By default it depends on"
              + " the target's dimension and cost.",
          0,
          100_000_000);

  public static final Method METHOD =
      new Method(
          "adaptive-im",
          "Independent Metropolis with an adapted proposal and control variates that need no"
              + " gradient. Best where the posterior is close to Gaussian.",
          List.of(PROPOSAL, ADAPTATION, FREEDOM, COMPONENTS, BATCH_SIZE, DURING, WARMUP),
          Stream.concat(Arrays.stream(Estimator.values()).map(e -> e.label), Stream.of("plain"))
              .toList(),
          List.of(),
          (options, target, setup) -> new IndependentMetropolis(read(options), target, setup));

  /** The request's options; null leaves the choice to warm-up. */
  record Settings(
      @Nullable String proposal,
      @Nullable String adaptation,
      @Nullable Integer freedom,
      @Nullable Integer components,
      int batchSize,
      boolean estimateDuringAdaptation,
      @Nullable Integer warmup)
      implements Serializable {
    boolean followsGradients() {
      return "stl".equals(adaptation) || "dsvi".equals(adaptation);
    }
  }

  private AdaptiveIm() {}

  private static Settings read(Field options) {
    Integer components = COMPONENTS.given(options).orElse(null);
    Integer freedom = FREEDOM.given(options).orElse(null);
    String implied = components != null ? "mixture" : freedom != null ? "student-t" : null;
    Settings settings =
        new Settings(
            PROPOSAL.given(options).orElse(implied),
            ADAPTATION.given(options).orElse(null),
            freedom,
            components,
            BATCH_SIZE.read(options),
            DURING.read(options),
            WARMUP.given(options).orElse(null));
    boolean mixture = "mixture".equals(settings.proposal);
    if (components != null && !mixture) {
      throw options
          .get(COMPONENTS.name())
          .invalid("Only a mixture has components. Set 'proposal' to \"mixture\".");
    }
    if (freedom != null && "gaussian".equals(settings.proposal)) {
      throw options
          .get(FREEDOM.name())
          .invalid("A Gaussian has no degrees of freedom. Set 'proposal' to \"student-t\".");
    }
    if (mixture && settings.followsGradients()) {
      throw options
          .get(ADAPTATION.name())
          .invalid("A mixture is fitted by EM. Set 'adaptation' to \"moments\", or leave it out.");
    }
    if (settings.estimateDuringAdaptation && "none".equals(settings.adaptation)) {
      throw options
          .get(DURING.name())
          .invalid("There is no adaptation to estimate during, since 'adaptation' is \"none\".");
    }
    return settings;
  }

  /** A choice whose default depends on the target. */
  private static Option<String> choice(String name, String description, List<String> choices) {
    Option<String> option = Option.choice(name, description, choices);
    return new Option<>(name, description, option.schema(), option.reader(), null);
  }
}
