package dev.lowvar.sampler.metropolis;

import static dev.lowvar.sampler.metropolis.Trials.ERRORS;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.run.Result;
import dev.lowvar.testing.Runs;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RequestTest {
  /** Two successes in ten under a uniform prior: Beta(3, 9), with evidence 1 / 495. */
  @ParameterizedTest
  @ValueSource(strings = {"rwm", "mala", "ula"})
  void boundedDerivedAndRandomQuantitiesAreRight(String method) {
    Result result =
        Runs.result(
            """
            {"target": {"stan": "parameters { real<lower=0, upper=1> p; } model { target += 2 * log(p) + 8 * log1m(p); } generated quantities { real odds = p / (1 - p); int high = p > 0.5; int next = bernoulli_rng(p); real one = 1; }"},
             "sampler": {"method": "%s"}, "stop": {"iterations": 3000}}"""
                .formatted(method));
    Map<String, Double> truth =
        Map.of("p", 0.25, "odds", 3.0 / 8, "high", 67.0 / 2048, "next", 0.25, "one", 1.0);

    assertThat(result.verdict()).isEqualTo("reliable");
    assertThat(result.quantities()).hasSize(5);
    for (Result.Quantity quantity : result.quantities()) {
      assertThat(quantity.estimator()).isEqualTo(method.equals("ula") ? "mcis" : "poisson-cv");
      assertThat(quantity.mean())
          .as(quantity.name())
          .isCloseTo(truth.get(quantity.name()), within(ERRORS * requireNonNull(quantity.mcse())));
    }
    Result.LogEvidence evidence = requireNonNull(result.logEvidence());
    assertThat(evidence.value()).isCloseTo(-StrictMath.log(495), within(ERRORS * evidence.mcse()));
  }
}
