package dev.lowvar.run;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lowvar.testing.Cases;
import dev.lowvar.testing.Coverage;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A quick part of {@code bench/run Calibration}. */
class CalibrationTest {
  private static final int SEEDS = 30;

  /**
   * Counting each of the 180 runs as one trial, true coverage of 95% gives under 89% less than 1
   * time in 1000. Some 500 estimates put one beyond 7 errors 1 time in 500.
   */
  @Test
  void theDefaultsErrorBarsCover() {
    List<Double> shares = new ArrayList<>();
    int reliable = 0;
    for (String name :
        List.of(
            "log-gamma chain, d = 4",
            "skew normal, d = 3",
            "Laplace, d = 5",
            "half normal, hard edge",
            "two near modes",
            "two far modes, d = 3")) {
      Coverage coverage = Coverage.of(Cases.named(name), "", SEEDS);
      shares.add(Coverage.covered(coverage.errors));
      reliable += coverage.reliable;
      assertThat(Coverage.beyond(coverage.reliableErrors, 7)).as(name).isZero();
    }
    assertThat(shares.stream().mapToDouble(share -> share).average().orElseThrow())
        .isBetween(0.89, 0.995);
    assertThat(reliable).isGreaterThanOrEqualTo(SEEDS * shares.size() * 95 / 100);
  }
}
