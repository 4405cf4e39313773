package dev.lowvar.sampler.independent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.stream.Rng;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StepSumsTest {
  /**
   * A chain that takes a fresh standard normal with probability a has autocorrelations (1 - a)^n,
   * so c1 = 1 / a and c2 = a, whatever share of the quantity its control explains.
   */
  @ParameterizedTest
  @ValueSource(doubles = {1, 0.7})
  void coefficientsReachTheirOptima(double correlation) {
    double alpha = 0.6;
    int n = 400_000;
    Rng rng = new Rng(1);
    StepSums sums = new StepSums();
    double earlier = 0;
    double before = 0;
    double plain = 0;
    double step = 0;
    double control = 0;
    for (int i = 0; i < n; i++) {
      double seen = rng.normal();
      double proposed =
          correlation * seen + Math.sqrt(1 - correlation * correlation) * rng.normal();
      double after = rng.uniform() < alpha ? proposed : before;
      // A control that is off by 1 makes each estimate read out the coefficient that it applies.
      sums.add(
          earlier, before, before + alpha * (proposed - before), after, correlation * seen + 1);
      plain += before / n;
      step += alpha * (proposed - before) / n;
      control += (correlation * seen + 1) / n;
      earlier = before;
      before = after;
    }
    assertThat(sums.raoBlackwell()).isCloseTo(plain + step, within(1e-12));
    assertThat(sums.imcv()).isCloseTo(plain + step - control, within(1e-12));
    assertThat(sums.imcvFitted()).isCloseTo(plain + step / alpha - control, within(0.015));
    assertThat(sums.coupling()).isCloseTo(plain - control, within(0.015));
  }
}
