package dev.lowvar.sampler.metropolis;

import static dev.lowvar.sampler.metropolis.Settings.CONTROL;
import static dev.lowvar.sampler.metropolis.Settings.CONTROL_VARIATE;
import static dev.lowvar.sampler.metropolis.Settings.GRADIENT;
import static dev.lowvar.sampler.metropolis.Settings.MIXTURE;
import static dev.lowvar.sampler.metropolis.Settings.MIXTURE_SIZE;
import static dev.lowvar.sampler.metropolis.Settings.PRECONDITION;
import static dev.lowvar.sampler.metropolis.Settings.STEP_SIZE;
import static dev.lowvar.sampler.metropolis.Settings.TARGET_ACCEPTANCE;
import static dev.lowvar.sampler.metropolis.Settings.WARMUP;

import dev.lowvar.sampler.Method;
import dev.lowvar.sampler.metropolis.chain.Rule;
import java.util.List;

/** The catalogue's entries for {@code rwm}, {@code mala} and {@code ula}. */
public final class MetropolisMethods {
  static final String POISSON = "poisson-cv";
  static final String MCIS = "mcis";
  static final String SINGLE = "s-mcis";
  static final String LAIS = "lais";
  static final String PLAIN = "plain";

  public static final Method RWM =
      adjusted(Rule.RWM, "Random-walk Metropolis, with control variates and importance sampling.");

  public static final Method MALA =
      adjusted(
          Rule.MALA,
          "The Metropolis-adjusted Langevin algorithm, with control variates and importance"
              + " sampling.");

  public static final Method ULA =
      new Method(
          Rule.ULA.method(),
          "The unadjusted Langevin algorithm. Its plain average is biased; mcis removes the bias.",
          List.of(STEP_SIZE, PRECONDITION, MIXTURE, MIXTURE_SIZE, CONTROL_VARIATE, WARMUP),
          List.of(MCIS, PLAIN),
          List.of(),
          factory(Rule.ULA));

  private MetropolisMethods() {}

  private static Method adjusted(Rule rule, String description) {
    return new Method(
        rule.method(),
        description,
        List.of(
            STEP_SIZE,
            CONTROL,
            TARGET_ACCEPTANCE,
            KernelOption.KERNELS,
            GRADIENT,
            PRECONDITION,
            MIXTURE,
            MIXTURE_SIZE,
            CONTROL_VARIATE,
            WARMUP),
        List.of(POISSON, MCIS, SINGLE, LAIS, PLAIN),
        List.of(LAIS),
        factory(rule));
  }

  private static Method.Factory factory(Rule rule) {
    return (options, target, setup) ->
        new Metropolis(Settings.read(rule, options, target, setup), setup, target);
  }
}
