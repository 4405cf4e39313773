package dev.lowvar.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lowvar.testing.Runs;
import org.junit.jupiter.api.Test;

class RareEventTest {
  /** The proposal's heavy tail reaches 11 sd, where a point weighs about 1e-27. */
  @Test
  void anErrorAtTheRoundingOfTheMeanDoesNotHoldUpTheRun() {
    Result result =
        Runs.result(
            """
            {"target": {"logDensity": "-x^2 / 2", "parameters": {"x": {}}},
             "quantities": {"a": "abs(x) < 10.6", "b": "abs(x) < 10.9", "c": "abs(x) < 11.2"},
             "sampler": {"method": "mp-qmcmc"}, "stop": {"precision": 0.01, "evaluations": 200000}}""");
    assertThat(result.quantities()).anyMatch(q -> q.sd() > 0 && q.mcse() > 0.01 * q.sd());
    assertThat(result.stoppedBy()).isEqualTo("precision");
  }
}
