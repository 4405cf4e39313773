package dev.lowvar.sampler.metropolis;

import dev.lowvar.data.Field;
import dev.lowvar.data.Option;
import dev.lowvar.sampler.Setup;
import dev.lowvar.sampler.metropolis.chain.Kernel;
import dev.lowvar.sampler.metropolis.chain.Rule;
import dev.lowvar.sampler.metropolis.control.Control;
import dev.lowvar.sampler.metropolis.control.Control.Goal;
import dev.lowvar.sampler.metropolis.importance.Layout;
import dev.lowvar.target.Target;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * A request's {@code sampler} options, checked and with the defaults filled in.
 *
 * @param kernels and {@code weights}: the mixture that warm-up starts from
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
record Settings(
    Rule rule,
    List<Kernel> kernels,
    double[] weights,
    boolean precondition,
    Control control,
    Layout layout)
    implements Serializable {

  static final Option<Double> STEP_SIZE =
      Option.between(
          "stepSize",
          "The proposal's standard deviation, in units of the preconditioner. For rwm and mala,"
              + " where tuning starts; ula keeps it.",
          0,
          1e100);
  static final Option<String> CONTROL =
      Option.choice(
          "control",
          "What warm-up tunes: the covariance and the step, the step alone, the proposal for the"
              + " least autocorrelation, or nothing. With kernels the default is efficiency; without"
              + " preconditioning, acceptance.",
          List.of("moments", "acceptance", "efficiency", "none"));
  static final Option<Double> TARGET_ACCEPTANCE =
      Option.between(
          "targetAcceptance",
          "The acceptance rate to tune for. By default 0.234 + 0.206 / d for rwm, 0.574 for mala.",
          0,
          1);
  static final Option<String> GRADIENT =
      Option.choice(
          "gradient",
          "How acceptance and efficiency are controlled. multi-chain uses the noisier gradients of"
              + " Andrieu and Robert, and their Frobenius criterion.",
          List.of("one-chain", "multi-chain"));
  static final Option<Boolean> PRECONDITION =
      Option.flag(
              "precondition",
              "Whether proposals start with the covariance of a Gaussian fit. If not, stepSize is"
                  + " in the units of the unconstrained parameters.")
          .byDefault(true);
  static final Option<String> MIXTURE =
      Option.choice(
          "mixture",
          "The states that mcis and lais weigh a proposal against: a thinned subset of several"
              + " chains, or all of its own chain, at quadratic cost and with a small bias.",
          List.of("subset", "full"));
  static final Option<Integer> MIXTURE_SIZE =
      Option.whole(
          "mixtureSize",
          "The most states in a mixture. By default 256 or 1,024 for a subset, 16,384 for full.",
          2,
          65_536);
  static final Option<Boolean> CONTROL_VARIATE =
      Option.flag(
              "controlVariate",
              "Whether differences between successive states correct the full mixture's density.")
          .byDefault(false);
  static final Option<Integer> WARMUP =
      Option.whole(
          "warmup",
          "Steps of each chain before sampling. By default 2,000 or more, by dimension and control.",
          0,
          100_000_000);

  static Settings read(Rule rule, Field options, Target target, Setup setup) {
    int d = target.dimension();
    List<Field> entries = KernelOption.entries(options);
    double usualStep = rule.optimalStep(d);
    double factor = STEP_SIZE.given(options).orElse(entries.isEmpty() ? usualStep : 1);
    List<Kernel> kernels =
        entries.isEmpty()
            ? List.of(new Kernel(factor, null))
            : entries.stream()
                .map(e -> KernelOption.kernel(e, d, usualStep).scaled(factor))
                .toList();
    double[] weights =
        entries.isEmpty()
            ? new double[] {1}
            : entries.stream().mapToDouble(KernelOption::weight).toArray();
    double total = Arrays.stream(weights).sum();
    Arrays.setAll(weights, m -> weights[m] / total);

    boolean shaped = !kernels.stream().allMatch(Kernel::isotropic);
    boolean precondition = PRECONDITION.given(options).orElse(!shaped);
    Goal goal = goal(rule, options, kernels.size() > 1, precondition);
    if (shaped && (precondition || goal == Goal.MOMENTS)) {
      throw options
          .get((precondition ? PRECONDITION : CONTROL).name())
          .invalid("This would replace the kernels' own covariance. Leave out one or the other.");
    }
    Control control =
        new Control(
            goal,
            TARGET_ACCEPTANCE.given(options).orElse(rule.targetAcceptance(d)),
            multiChain(options, goal, setup),
            WARMUP.given(options).orElse(defaultWarmup(rule, goal, kernels.size(), d, setup)));
    if (!control.coerces() && TARGET_ACCEPTANCE.given(options).isPresent()) {
      throw options
          .get(TARGET_ACCEPTANCE.name())
          .invalid("targetAcceptance needs the control acceptance or moments.");
    }
    return new Settings(rule, kernels, weights, precondition, control, layout(options, target));
  }

  private static Goal goal(Rule rule, Field options, boolean mixture, boolean precondition) {
    if (CONTROL.given(options).isPresent()) {
      return Goal.valueOf(CONTROL.read(options).toUpperCase(Locale.ROOT));
    }
    if (rule == Rule.ULA && STEP_SIZE.given(options).isPresent()) {
      return Goal.NONE;
    }
    if (mixture) {
      return TARGET_ACCEPTANCE.given(options).isPresent() ? Goal.ACCEPTANCE : Goal.EFFICIENCY;
    }
    boolean multiChain = GRADIENT.read(options).equals("multi-chain");
    return precondition && !multiChain ? Goal.MOMENTS : Goal.ACCEPTANCE;
  }

  private static boolean multiChain(Field options, Goal goal, Setup setup) {
    if (GRADIENT.read(options).equals("one-chain")) {
      return false;
    }
    Field field = options.get(GRADIENT.name());
    if (goal != Goal.ACCEPTANCE && goal != Goal.EFFICIENCY) {
      throw field.invalid("A multi-chain gradient needs the control acceptance or efficiency.");
    }
    if (goal == Goal.EFFICIENCY && setup.replicates() < 3) {
      throw field.invalid("The multi-chain gradient of efficiency needs at least 3 replicates.");
    }
    return true;
  }

  private static int defaultWarmup(Rule rule, Goal goal, int kernels, int dimension, Setup setup) {
    long steps = 2000 + dimension * (rule.langevin() ? 10L : 100L);
    boolean noisy = goal == Goal.EFFICIENCY || (kernels > 1 && goal != Goal.NONE);
    return (int) Math.min(steps + (noisy ? 10_000 : 0), setup.warmUpBudget() / setup.replicates());
  }

  private static Layout layout(Field options, Target target) {
    boolean controlVariate = CONTROL_VARIATE.read(options);
    boolean full = MIXTURE.given(options).map("full"::equals).orElse(controlVariate);
    if (controlVariate && !full) {
      throw options
          .get(CONTROL_VARIATE.name())
          .invalid("The control variate compares successive states, so it needs the full mixture.");
    }
    int usual = Layout.defaultSize(full, target.dimension(), target.quantities().size());
    return new Layout(full, MIXTURE_SIZE.given(options).orElse(usual), controlVariate);
  }
}
