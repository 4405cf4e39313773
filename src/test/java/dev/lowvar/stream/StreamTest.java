package dev.lowvar.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lowvar.data.Json;
import dev.lowvar.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class StreamTest {
  @Test
  void givesThePublishedOutputs() throws IOException {
    JsonNode published = Json.parse(Files.readString(Needs.shared("reference/cud.json")));
    for (int m = Stream.LOWEST_LEVEL; m <= Stream.HIGHEST_LEVEL; m++) {
      for (int i = 0; i < 4; i++) {
        assertThat(Integer.toUnsignedLong(Stream.CUD.period(m)[i]))
            .isEqualTo(published.at("/harase/" + (m - 10) + "/first/" + i).longValue());
        assertThat(Stream.CUD_CHEN.period(m)[i] >>> (32 - m))
            .isEqualTo(published.at("/chen/" + (m - 10) + "/first/" + i).intValue());
      }
      JsonNode lcg = published.at("/lcg/" + (m - 8));
      assertThat(Stream.CUD_LCG.tuples(m)).isEqualTo(lcg.get("modulus").intValue());
      assertThat(
              Math.round(
                  Integer.toUnsignedLong(Stream.CUD_LCG.period(m)[1])
                      * 0x1p-32
                      * Stream.CUD_LCG.tuples(m)))
          .isEqualTo(lcg.get("multiplier").longValue());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"CUD", "CUD_CHEN", "CUD_LCG"})
  void putsOnePointOfAPeriodInEachCellOfEveryCoordinate(Stream stream) {
    // The widths 3 and 33 share a factor with the period 1023, and 2000 exceeds it.
    for (int width : new int[] {1, 3, 33, 2000}) {
      int n = stream.tuples(10);
      Tuples tuples = new Tuples(stream, 10, width, new Rng(width));
      double[][] first = new double[width][100];
      double[][] rest = new double[width][n - 100];
      tuples.fill(first, 100);
      tuples.fill(rest, n - 100);
      for (int j = 0; j < width; j++) {
        Set<Integer> cells = new HashSet<>();
        for (double[] row : new double[][] {first[j], rest[j]}) {
          Arrays.stream(row).forEach(u -> cells.add(u > 0 && u < 1 ? (int) (u * n) : 0));
        }
        assertThat(cells.size()).isEqualTo(n);
      }
    }
  }

  @Test
  void drawsWhatTheJdksSplitMixDraws() {
    Rng rng = new Rng(42);
    SplittableRandom jdk = new SplittableRandom(42);
    for (int i = 0; i < 100; i++) {
      assertThat(rng.nextLong()).isEqualTo(jdk.nextLong());
    }
  }

  /** False alarms: 1 in 1000 for each shape. */
  @ParameterizedTest
  @ValueSource(doubles = {0.3, 1, 7.5})
  void drawsGammaVariables(double shape) {
    Rng rng = new Rng(1);
    double[] draws = new double[20_000];
    Arrays.setAll(draws, i -> rng.gamma(shape));
    double gap =
        new KolmogorovSmirnovTest()
            .kolmogorovSmirnovStatistic(new GammaDistribution(shape, 1), draws);
    assertThat(gap * Math.sqrt(draws.length)).isLessThan(1.95);
  }
}
