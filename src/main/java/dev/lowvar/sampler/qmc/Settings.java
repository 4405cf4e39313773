package dev.lowvar.sampler.qmc;

import dev.lowvar.data.Field;
import dev.lowvar.data.Option;
import dev.lowvar.numeric.Elementary;
import dev.lowvar.proposal.Affine;
import dev.lowvar.proposal.Search;
import dev.lowvar.stream.Stream;
import dev.lowvar.target.Target;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The options of mp-qmcmc. */
record Settings(
    int proposals,
    String kernel,
    Transition transition,
    Stream stream,
    boolean adapt,
    boolean adaptDuringSampling,
    @Nullable Double stepSize,
    @Nullable Double scale,
    boolean curved,
    @Nullable Integer warmup)
    implements Serializable {

  private static final int LARGEST_CURVED = 50;

  private static final Option<Integer> PROPOSALS =
      Option.whole(
              "proposals",
              "Proposals in an iteration; under a CUD stream, about this many.",
              1,
              65536)
          .byDefault(256);
  private static final Option<String> KERNEL =
      Option.choice(
          "kernel", "Where proposals come from.", List.of("independent", "random-walk", "smmala"));
  private static final Option<String> TRANSITION =
      Option.choice(
          "transition",
          "How the chain moves among an iteration's points.",
          Arrays.stream(Transition.values()).map(Transition::label).toList());
  private static final Option<String> STREAM =
      Option.choice(
          "stream",
          "The driving numbers.",
          Arrays.stream(Stream.values()).map(Stream::label).toList());
  private static final Option<Boolean> ADAPT =
      Option.flag("adapt", "Whether warm-up refines the fit at the mode on pilot runs.")
          .byDefault(true);
  private static final Option<Boolean> ADAPT_DURING_SAMPLING =
      Option.flag(
              "adaptDuringSampling",
              "Whether each chain goes on updating a Gaussian's mean and covariance.")
          .byDefault(false);
  private static final Option<Double> STEP_SIZE =
      Option.positive(
          "stepSize",
          "Of random-walk and smmala, in posterior standard deviations; by default it suits the fit.");
  private static final Option<Double> SCALE =
      Option.positive(
          "scale", "The spread of smmala's proposals, where it should differ from stepSize.");
  private static final Option<String> METRIC =
      Option.choice(
          "metric",
          "For smmala: the fitted precision, or its mean with the negative Hessian at each point (d more evaluations).",
          List.of("fixed", "local"));
  private static final Option<Integer> WARMUP =
      Option.whole(
          "warmup",
          "Iterations of each replicate to discard, after the pilot runs; by default 100, or 0 for the independent kernel.",
          0,
          10_000_000);

  static final List<Option<?>> OPTIONS =
      List.of(
          PROPOSALS,
          KERNEL,
          TRANSITION,
          STREAM,
          ADAPT,
          ADAPT_DURING_SAMPLING,
          STEP_SIZE,
          SCALE,
          METRIC,
          WARMUP);

  static Settings read(Field options, Target target) {
    Settings settings =
        new Settings(
            PROPOSALS.read(options),
            KERNEL.read(options),
            Arrays.stream(Transition.values())
                .filter(t -> t.label().equals(TRANSITION.read(options)))
                .findFirst()
                .orElseThrow(),
            Arrays.stream(Stream.values())
                .filter(s -> s.label().equals(STREAM.read(options)))
                .findFirst()
                .orElseThrow(),
            ADAPT.read(options),
            ADAPT_DURING_SAMPLING.read(options),
            STEP_SIZE.given(options).orElse(null),
            SCALE.given(options).orElse(null),
            METRIC.read(options).equals("local"),
            WARMUP.given(options).orElse(null));
    int d = target.dimension();
    refuse(
        settings.stepSize != null && !settings.local(),
        options,
        STEP_SIZE,
        "needs the kernel random-walk or smmala");
    refuse(
        settings.scale != null && !settings.langevin(), options, SCALE, "needs the kernel smmala");
    refuse(settings.curved && !settings.langevin(), options, METRIC, "needs the kernel smmala");
    refuse(
        settings.curved && d > LARGEST_CURVED,
        options,
        METRIC,
        "can be local for at most " + LARGEST_CURVED + " parameters, and this model has " + d);
    refuse(
        settings.adaptDuringSampling && d > Search.LARGEST_DENSE,
        options,
        ADAPT_DURING_SAMPLING,
        "takes at most " + Search.LARGEST_DENSE + " parameters, and this model has " + d);
    return settings;
  }

  private static void refuse(boolean wrong, Field options, Option<?> option, String why) {
    if (wrong) {
      throw options.get(option.name()).invalid("'sampler." + option.name() + "' " + why + ".");
    }
  }

  boolean local() {
    return !kernel.equals("independent");
  }

  boolean langevin() {
    return kernel.equals("smmala");
  }

  /** An iteration's tuples: one for each proposal, and one for an auxiliary point. */
  int tuples() {
    return proposals + (local() ? 1 : 0);
  }

  /**
   * The kernel random-walk or smmala.
   *
   * @param nearGaussian whether the shape fits the target well
   */
  LocalKernel localKernel(Affine shape, boolean nearGaussian) {
    int d = shape.dimension();
    if (!langevin()) {
      // The variance of the log weights is about d step^2, and N proposals can bear log N more.
      double step =
          stepSize != null
              ? stepSize
              : Math.sqrt(Math.min(1.5, (2.8 + Elementary.log(proposals)) / d));
      return new LocalKernel(shape, 0, step, false);
    }
    if (stepSize == null && nearGaussian) {
      // A full Newton step forgets the state, which lets the stream's evenness show.
      return new LocalKernel(shape, 1, scale != null ? scale : 1, curved);
    }
    double step = stepSize != null ? stepSize : Math.min(1, 1.3 / StrictMath.pow(d, 1.0 / 6));
    return new LocalKernel(shape, step * step / 2, scale != null ? scale : step, curved);
  }
}
