package dev.lowvar.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class HistogramsTest {
  private static final int POINTS = 100_000;

  /** The points are evenly spread, so all the error is that of interpolation. */
  @Test
  void anEdgeInTheNextBinIsPartOfTheError() {
    double[][] uniform = {
      IntStream.range(0, POINTS).mapToDouble(p -> (p + 0.5) / POINTS).toArray()
    };
    int given = 0;
    for (int step = 0; step < 100; step++) {
      double[] scale = {0.7 + 0.001 * step};
      Histograms bins = new Histograms(new Histograms.Grid(new double[] {0.5}, scale, 0));
      bins.add(uniform, new double[POINTS], POINTS);
      Optional<Histograms.Quantile> found =
          Histograms.quantiles(List.of(bins, bins), List.of(0.025)).get(0).get(0);
      if (found.isPresent()) {
        given++;
        assertThat(found.get().value())
            .isCloseTo(0.025, within(2 * found.get().error() + 1.0 / POINTS));
      }
    }
    assertThat(given).isPositive();
  }
}
