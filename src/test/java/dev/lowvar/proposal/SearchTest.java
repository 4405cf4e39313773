package dev.lowvar.proposal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.testing.Case;
import dev.lowvar.testing.Cases;
import dev.lowvar.testing.Known;
import dev.lowvar.testing.OneThread;
import dev.lowvar.testing.Requests;
import dev.lowvar.testing.Runs;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SearchTest {
  @ParameterizedTest
  @ValueSource(ints = {2, 40, 400})
  void fitsNormalsWhoseScalesLieFarApart(int d) {
    double[] mean = new double[d];
    double[] sd = new double[d];
    Arrays.setAll(mean, j -> j % 2 == 0 ? 1e9 : 0);
    Arrays.setAll(sd, j -> j % 2 == 0 ? 1 + j : 1e-9 * j);
    Start start = new OneThread(Known.normal(mean, sd)).search(d);
    assertThat(start.modes().components()).hasSize(1);
    assertThat(start.improper()).isFalse();
    for (int j = 0; j < d; j++) {
      assertThat(start.fit().location()[j]).isCloseTo(mean[j], within(0.05 * sd[j]));
      assertThat(start.fit().sd()[j]).isCloseTo(sd[j], within(0.05 * sd[j]));
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void weighsSeparateModes(long seed) {
    Start start = new OneThread(Known.twoModes(0.3, 10)).search(seed);
    assertThat(start.modes().components()).hasSize(2);
    assertThat(start.modes().components().get(0).weight()).isCloseTo(0.7, within(1e-3));
    assertThat(start.fit().location()[0]).isCloseTo(10, within(1e-3));
  }

  /** A steep wall beside the peak must not pass for a slab, nor a cusp for a second mode. */
  @ParameterizedTest
  @CsvSource(
      delimiter = ':',
      textBlock =
          """
          real<lower=0> x;          : x ~ gamma(0.5, 2);                           : 1
          vector<lower=0>[3] x;     : x ~ gamma(0.5, 2);                           : 1
          real<lower=0> x;          : x ~ inv_gamma(0.5, 2);                       : 1
          real<lower=0, upper=1> x; : x ~ beta(0.1, 3);                            : 1
          real x;                   : x ~ gumbel(0, 1);                            : 1
          real x;                   : x ~ double_exponential(0, 1);                : 1
          real x; real y;           : x ~ normal(0, 3); y ~ normal(0, exp(x / 2)); : 1
          real x; : target += log_mix(0.3, normal_lpdf(x | 0, 0.001), normal_lpdf(x | 0, 1)); : 1
          real x; : target += log_mix(0.5, normal_lpdf(x | -1.3, 1), normal_lpdf(x | 1.3, 1)); : 2
          """)
  void countsThePeaksWhateverTheSeed(String parameters, String model, int peaks) {
    String program = "parameters { %s } model { %s }".formatted(parameters, model);
    OneThread workers = new OneThread(Runs.plan(Requests.stan(program)).target());
    for (int seed = 0; seed < 60; seed++) {
      assertThat(workers.search(seed).peaks()).as("seed %d", seed).isEqualTo(peaks);
    }
  }

  @ParameterizedTest
  @CsvSource({"25, 3", "20, 5", "15, 3"})
  void theEndsOfAFunnelAreNotModes(int groups, double spread) {
    String request = Cases.hierarchy(Case.Kind.WELL_BEHAVED, groups, spread, false).request();
    OneThread workers = new OneThread(Runs.plan(request).target());
    List<Start> starts = LongStream.range(0, 20).mapToObj(workers::search).toList();
    assertThat(starts).allMatch(start -> start.peaks() == 1);
    assertThat(starts)
        .filteredOn(start -> start.modes().components().size() > 1)
        .isNotEmpty()
        .allMatch(Start::neck);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void leavesTheNeckOfAFunnel(long seed) {
    Start start = new OneThread(Known.funnel(10)).search(seed);
    // The mode is at -40.5, and the bulk at 0 with a standard deviation of 3.
    assertThat(start.fit().location()[0]).isBetween(-3.0, 3.0);
    assertThat(start.improper()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void startsReplicatesInsideAHardEdge(long seed) {
    Start start = new OneThread(Known.halfNormal()).search(seed);
    assertThat(start.points()).hasSize(16).allMatch(point -> point[0] > 0);
    assertThat(start.fit().sd()[0]).isBetween(0.2, 1.1);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void tellsImproperFromHeavyTailed(long seed) {
    assertThat(search(1, (x, g) -> 0, seed).improper()).isTrue();
    Known.Density ridge =
        (x, g) -> {
          Arrays.fill(g, -(x[0] + x[1]));
          return -(x[0] + x[1]) * (x[0] + x[1]) / 2;
        };
    assertThat(search(2, ridge, seed).improper()).isTrue();
    Known.Density cauchy =
        (x, g) -> {
          g[0] = -2 * x[0] / (1 + x[0] * x[0]);
          return -Math.log1p(x[0] * x[0]);
        };
    assertThat(search(1, cauchy, seed).tailPower()).isCloseTo(2, within(0.01));
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY})
  void saysSoWhenNoPointIsValid(double value) {
    assertThatThrownBy(() -> search(2, (x, g) -> value, 1))
        .isInstanceOf(InvalidInput.class)
        .hasMessageContaining("not finite at any start");
  }

  private static Start search(int d, Known.Density density, long seed) {
    return new OneThread(new Known(new double[d], new double[d], density)).search(seed);
  }
}
