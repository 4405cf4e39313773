package dev.lowvar.diagnostic;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DrawAnalyserTest {
  private final Random random = new Random(1);

  @Test
  void sortsAnyScaleAndCrowding() {
    RadixOrder order = new RadixOrder(3000);
    for (IntToDoubleFunction source :
        List.<IntToDoubleFunction>of(
            i -> random.nextGaussian(),
            i -> i % 3 - 1 + 1e-13 * random.nextGaussian(),
            i -> random.nextInt(4),
            i -> Double.MIN_VALUE * random.nextInt(1000),
            i -> i % 100 == 0 ? Double.NEGATIVE_INFINITY : 1e9 + random.nextDouble(),
            i -> Double.longBitsToDouble(random.nextLong()))) {
      double[] values = values(3000, source);
      order.sort(values);
      assertEquals(3000, Arrays.stream(order.origin).distinct().count());
      assertArrayEquals(Arrays.stream(values).sorted().toArray(), order.sorted);
    }
  }

  @Test
  void aConstantIsConstantAndNotUnconverged() {
    DrawStatistics found = analyse(4, 50, i -> 0.1);
    assertTrue(found.constant());
    assertEquals(0.1, found.quantiles()[0]);
    assertEquals(0, found.quantileErrors()[0]);
    assertEquals(Double.NaN, found.rhat());
  }

  @Test
  void chainsStuckApartHaveAHugeRhat() {
    assertTrue(analyse(4, 50, i -> Math.floor(i / 50.0)).rhat() > 100);
  }

  @Test
  void anIndicatorHasDiagnosticsButNoTail() {
    DrawStatistics found = analyse(4, 500, i -> random.nextInt(2));
    assertEquals(1, found.rhat(), 0.01);
    assertEquals(2000, found.essTail(), 500);
    assertEquals(Double.NaN, found.tailShape());
    assertTrue(analyse(4, 50, i -> i % 2).rhat() < 1);
  }

  @Test
  void infiniteDrawsKeepTheirQuantilesAndNanDrawsDoNot() {
    DrawStatistics infinite = analyse(1, 101, i -> i == 100 ? Double.POSITIVE_INFINITY : i);
    assertFalse(infinite.finite());
    assertEquals(50, infinite.quantiles()[0]);
    DrawStatistics missing = analyse(2, 50, i -> i == 7 ? Double.NaN : i);
    assertFalse(missing.finite());
    assertEquals(Double.NaN, missing.quantiles()[0]);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3, 4, 5})
  void veryShortChainsGiveAMedianAndNoEffectiveSize(int length) {
    DrawStatistics found = analyse(2, length, i -> i);
    assertEquals(length == 0 ? Double.NaN : length - 0.5, found.quantiles()[0]);
    assertEquals(Double.NaN, found.essBulk());
  }

  /** Of 1,200 intervals 95% should cover; the bounds are over 3 binomial errors away. */
  @ParameterizedTest
  @ValueSource(strings = {"independent", "markov", "stratified"})
  void quantileErrorsAreCalibrated(String kind) {
    double[] probabilities = {0.025, 0.5, 0.75};
    DrawAnalyser analyser = new DrawAnalyser(16, 250, probabilities);
    double[] draws = new double[4000];
    int covered = 0;
    for (int repeat = 0; repeat < 400; repeat++) {
      for (int i = 0; i < draws.length; i++) {
        double u = random.nextDouble();
        draws[i] =
            switch (kind) {
              case "markov" -> i % 250 > 0 && random.nextInt(4) > 0 ? draws[i - 1] : u;
              case "stratified" -> (i % 25 + u) / 25;
              default -> u;
            };
      }
      DrawStatistics found = analyser.analyse(draws);
      for (int q = 0; q < 3; q++) {
        double miss = Math.abs(found.quantiles()[q] - probabilities[q]);
        covered += miss <= 2.13 * found.quantileErrors()[q] ? 1 : 0;
      }
    }
    assertEquals(0.945, covered / 1200.0, 0.03);
  }

  @Test
  void weightsNeedOnlyTheirLargest() {
    double[] logWeights = values(100_000, i -> -0.7 * Math.log(random.nextDouble()));
    Arrays.sort(logWeights);
    double[] top = Arrays.copyOfRange(logWeights, 100_000 - Pareto.valuesNeeded(100_000), 100_000);
    double shape = Pareto.shapeOfLogWeights(top, 100_000);
    assertEquals(Pareto.shapeOfLogWeights(logWeights, 100_000), shape);
    assertEquals(0.7, shape, 3 * 1.7 / Math.sqrt(top.length));
  }

  @Test
  void equalWeightsHaveNoTailAndOneDominantWeightAnInfiniteOne() {
    assertEquals(Double.NaN, Pareto.shapeOfLogWeights(values(500, i -> 3 + 1e-14 * i), 500));
    double[] dominated = values(500, i -> i == 0 ? 0 : Double.NEGATIVE_INFINITY);
    assertEquals(Double.POSITIVE_INFINITY, Pareto.shapeOfLogWeights(dominated, 500));
  }

  private static DrawStatistics analyse(int chains, int length, IntToDoubleFunction source) {
    return new DrawAnalyser(chains, length, 0.5).analyse(values(chains * length, source));
  }

  private static double[] values(int count, IntToDoubleFunction source) {
    return IntStream.range(0, count).mapToDouble(source).toArray();
  }
}
