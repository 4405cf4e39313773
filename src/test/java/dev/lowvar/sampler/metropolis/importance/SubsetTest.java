package dev.lowvar.sampler.metropolis.importance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SubsetTest {
  private static final int SIZE = 150;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void runningMixturesGiveThePapersDoubleSums(boolean controlVariate) {
    Random random = new Random(1);
    double[] centres = random.doubles(SIZE, -2, 2).toArray();
    double[] points = Arrays.stream(centres).map(x -> x + random.nextGaussian()).toArray();
    Subset subset = new Subset(1, controlVariate);
    double weights = 0;
    double weighted = 0;
    for (int i = 0; i < SIZE; i++) {
      double y = points[i];
      double density = 1 / (1 + y * y);
      subset.add(
          new double[] {y},
          new double[] {centres[i]},
          density,
          0,
          new double[] {y},
          new double[SIZE]);
      double[] q =
          Arrays.stream(centres).map(x -> StrictMath.exp(-(y - x) * (y - x) / 2)).toArray();
      double weight = density * SIZE / (Arrays.stream(q).sum() - (controlVariate ? control(q) : 0));
      weights += weight;
      weighted += weight * y;
    }
    Tally sums = new Tally(new double[1], 0);
    subset.addTo(sums);

    assertThat(sums.weights).isCloseTo(weights, withinPercentage(1e-10));
    assertThat(sums.first[0]).isCloseTo(weighted, withinPercentage(1e-9));
  }

  @Test
  void resamplingKeepsEachPointInProportionToItsWeight() {
    Resample resample = new Resample(1000);
    for (int i = 0; i < 100_000; i++) {
      resample.add(i < 50_000 ? 1e-3 : 3e-3, new double[] {i < 50_000 ? 0 : 1});
    }
    double[] draws = Resample.draws(List.of(resample), 1, 100_000).of(0);

    assertThat(draws).hasSize(1000);
    assertThat(Arrays.stream(draws).sum()).isBetween(748.0, 752.0);
  }

  /** Appendix B as it is printed. */
  private static double control(double[] q) {
    double covariance = 0;
    double variance = 0;
    double sum = 0;
    for (int k = 0; k + 1 < q.length; k++) {
      covariance += q[k] * q[k] - q[k] * q[k + 1];
      variance += (q[k] - q[k + 1]) * (q[k] - q[k + 1]);
      sum += q[k] - q[k + 1];
    }
    return covariance / variance * sum;
  }
}
