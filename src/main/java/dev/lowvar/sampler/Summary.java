package dev.lowvar.sampler;

import dev.lowvar.diagnostic.Warning;
import dev.lowvar.estimator.Draws;
import dev.lowvar.estimator.Estimates;
import dev.lowvar.estimator.Evidence;
import dev.lowvar.estimator.Marginals;
import java.util.List;
import java.util.Map;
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
    Marginals marginals) {

  /** From a sampler that knows no more of the marginals than its draws show. */
  public Summary(
      String method,
      Map<String, Estimates> estimates,
      double[] sd,
      Draws draws,
      @Nullable Evidence evidence,
      Map<String, Object> diagnostics,
      List<Warning> warnings) {
    this(method, estimates, sd, draws, evidence, diagnostics, warnings, Marginals.NONE);
  }
}
