package dev.lowvar.sampler.metropolis.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.sampler.metropolis.control.RobbinsMonro.Gains;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RobbinsMonroTest {
  private static final double UNBOUNDED = Double.POSITIVE_INFINITY;

  @Test
  void harmonicGainsGiveTheRunningMean() {
    RobbinsMonro mean = new RobbinsMonro(new double[] {100}, Gains.MEAN, UNBOUNDED, 0);
    for (double x : new double[] {1, 2, Double.NaN, 9}) {
      mean.update(new double[] {x - mean.value()[0]});
    }
    assertThat(mean.value()[0]).isCloseTo(4, within(1e-12));
  }

  @Test
  void longStepsAreCappedAndLeavingTheBoxRestartsInALargerOne() {
    RobbinsMonro theta = new RobbinsMonro(new double[2], Gains.slow(1, 5, true), 5, 0);
    double[] field = {300, 400};
    theta.update(field);
    assertThat(theta.value()).containsExactly(new double[] {3, 4}, within(1e-12));
    theta.update(field);
    assertThat(theta.value()).containsExactly(0, 0);
    theta.update(field);
    theta.update(field);
    assertThat(theta.value()).containsExactly(new double[] {6, 8}, within(1e-12));
  }

  /** The average has the error of a mean of the last 20,000 observations: 4 of those, 1 in 10^4. */
  @Test
  void theAverageFindsARootOutsideTheFirstBox() {
    Random random = new Random(1);
    RobbinsMonro theta = new RobbinsMonro(new double[1], Gains.slow(1, 10, false), 1, 20_000);
    for (int i = 0; i < 40_000; i++) {
      theta.update(new double[] {7 - theta.value()[0] + random.nextGaussian()});
    }
    assertThat(theta.average()[0]).isCloseTo(7, within(4 / Math.sqrt(20_000)));
  }
}
