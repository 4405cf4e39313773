package dev.lowvar.service.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.CauchyDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;

/** The draws are evenly spaced quantiles, so all that differs from the truth is the smoothing. */
class DensityTest {
  private static final int DRAWS = 4000;
  private static final NormalDistribution NORMAL = new NormalDistribution();

  @Test
  void aNormalHasItsHeights() {
    Density density = Density.of(draws(NORMAL::inverseCumulativeProbability), null);
    for (double x = -3; x <= 3; x += 0.5) {
      assertThat(at(density, x)).isCloseTo(NORMAL.density(x), within(0.015));
    }
    assertThat(density.outside()).isCloseTo(0, within(1e-9));
  }

  @Test
  void distantModesAreNotBlurred() {
    Density density =
        Density.of(
            draws(p -> (p < 0.5 ? -10 : 10) + NORMAL.inverseCumulativeProbability(2 * p % 1)),
            null);
    assertThat(at(density, 10)).isCloseTo(NORMAL.density(0) / 2, within(0.012));
    assertThat(at(density, 5)).isZero();
  }

  @Test
  void aSmallDistantModeStaysInSight() {
    assertThat(Density.of(draws(p -> p < 0.97 ? p : 100 + p), null).high()).isGreaterThan(100);
  }

  @Test
  void aDensityDoesNotFallOffAtABound() {
    Density density = Density.of(draws(p -> p), null);
    assertThat(at(density, density.low())).isCloseTo(1, within(0.03));
    assertThat(at(density, density.high())).isCloseTo(1, within(0.03));
  }

  @Test
  void aHeavyTailIsCutAndItsShareGiven() {
    CauchyDistribution cauchy = new CauchyDistribution();
    Density density = Density.of(draws(cauchy::inverseCumulativeProbability), null);
    assertThat(density.high()).isLessThan(40);
    assertThat(density.outside())
        .isCloseTo(1 - cauchy.probability(density.low(), density.high()), within(0.001));
  }

  @Test
  void wholeNumbersGetTheirProbabilities() {
    Density density = Density.of(draws(p -> p < 0.2 ? 3 : 5), null);
    assertThat(density.discrete()).isTrue();
    assertThat(density.heights()).containsExactly(250, 0, 1000);
    assertThat(at(density, 5)).isCloseTo(0.8, within(1e-9));
  }

  @Test
  void drawsWithoutASpreadHaveNone() {
    assertThat(Density.of(draws(p -> 2.5), null)).isNull();
    assertThat(Density.of(draws(p -> Double.NaN), null)).isNull();
    assertThat(Density.of(draws(p -> (2 * p - 1) * Double.MAX_VALUE), null)).isNull();
  }

  private static double[] draws(DoubleUnaryOperator quantile) {
    return IntStream.range(0, DRAWS).mapToDouble(i -> (i + 0.5) / DRAWS).map(quantile).toArray();
  }

  private static double at(Density density, double x) {
    double place = (x - density.low()) / (density.high() - density.low());
    int[] heights = density.heights();
    return density.peak() * heights[(int) Math.round(place * (heights.length - 1))] / 1000;
  }
}
