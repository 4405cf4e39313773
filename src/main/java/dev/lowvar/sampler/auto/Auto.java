package dev.lowvar.sampler.auto;

import dev.lowvar.sampler.Method;
import dev.lowvar.sampler.qmc.MpQmcmc;
import java.util.List;

/** The default method. */
public final class Auto {
  /** The estimators that it gives whichever method it picks. */
  public static final List<String> COMMON_ESTIMATORS = List.of("score-cv", "plain");

  public static final Method METHOD =
      new Method(
          "auto",
          "Picks a method to suit the target.",
          MpQmcmc.METHOD.options(),
          MpQmcmc.METHOD.estimators(),
          List.of(),
          MpQmcmc::new);

  private Auto() {}
}
