package dev.lowvar.sampler.nuts;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dev.lowvar.run.Result;
import dev.lowvar.testing.Runs;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Awkward densities of one unbounded parameter. A row fails by chance once in 10,000. */
class HardCasesTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          log(x) - x                                | 2
          x > 0 ? -x : negative_infinity()          | 1
          -abs(x - 3)                               | 3
          # Ten times as high on the right: 9 / 11 of the half-normal's mean.
          -x^2 / 2 + (x > 0 ? log(10) : 0)          | 0.652815
          """)
  void edgesKinksAndJumpsBiasNothing(String logDensity, double mean) {
    Result result = run(logDensity, 1000);
    Result.Quantity x = Runs.quantity(result, "x");
    assertEquals(mean, x.mean(), 5.3 * x.mcse());
    assertEquals("reliable", result.verdict(), result.warnings().toString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"0 * x", "x", "-log1p(x^2)", "-log1p_exp(-x)"})
  void aPosteriorWithNoMeanIsNotReliable(String logDensity) {
    assertNotEquals("reliable", run(logDensity, 250).verdict());
  }

  private static Result run(String logDensity, int iterations) {
    return Runs.result(
        """
        {"target": {"logDensity": "%s", "parameters": {"x": {}}},
         "sampler": {"method": "nuts"}, "stop": {"iterations": %d}}
        """
            .formatted(logDensity, iterations));
  }
}
