package dev.lowvar.sampler;

import dev.lowvar.diagnostic.Warning;
import dev.lowvar.estimator.Draws;
import dev.lowvar.estimator.Estimates;
import dev.lowvar.estimator.Evidence;
import dev.lowvar.estimator.Marginals;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a sampler has found. The run adds the quantiles and the checks that suit every method.
 *
 * @param method the method that ran
 * @param estimates by estimator, the most trusted first, and {@code plain} always among them
 * @param sd each quantity's posterior standard deviation
 * @param diagnostics for the result, in order: numbers, strings, booleans, lists and maps of them
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
public record Summary(
    String method,
    Map<String, Estimates> estimates,
    double[] sd,
    Draws draws,
    @Nullable Evidence evidence,
    Map<String, Object> diagnostics,
    List<Warning> warnings,
    Marginals marginals,
    Set<Trait> traits) {
  /** What the run must know of a method to judge its figures. */
  public enum Trait {
    /** It proposes from every mode found, however light, so its means count them all. */
    WEIGHS_MODES,
    /** Its chains go down the neck of a funnel, or report that they could not. */
    ENTERS_NECKS,
    /** Its chains do not keep the posterior, so {@code plain} is no check on other estimators. */
    UNADJUSTED
  }

  /** From a sampler that knows no more of the marginals than its draws show. */
  public Summary(
      String method,
      Map<String, Estimates> estimates,
      double[] sd,
      Draws draws,
      @Nullable Evidence evidence,
      Map<String, Object> diagnostics,
      List<Warning> warnings) {
    this(method, estimates, sd, draws, evidence, diagnostics, warnings, Marginals.NONE, Set.of());
  }

  /** A copy with these traits. */
  public Summary with(Set<Trait> own) {
    return new Summary(
        method, estimates, sd, draws, evidence, diagnostics, warnings, marginals, own);
  }
}
