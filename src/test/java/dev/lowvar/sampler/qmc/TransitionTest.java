package dev.lowvar.sampler.qmc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.stream.Rng;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TransitionTest {
  private static final int GRID = 2048;

  @ParameterizedTest
  @EnumSource
  void keepsTheStationaryDistributionExactly(Transition transition) {
    for (double[] weights : examples()) {
      double[][] matrix = matrix(transition, weights);
      for (int j = 0; j < weights.length; j++) {
        double inflow = 0;
        for (int i = 0; i < weights.length; i++) {
          inflow += weights[i] * matrix[i][j];
        }
        assertThat(inflow).as(Arrays.toString(weights)).isCloseTo(weights[j], within(1e-12));
      }
    }
  }

  @Test
  void peskunIsEquation13() {
    double[] weights = {0.1, 0.6, 0.3};
    assertThat(matrix(Transition.PESKUN, weights)[1])
        .containsExactly(new double[] {1 / 12.0, 2 / 3.0, 1 / 4.0}, within(1e-12));
  }

  @Test
  void suwaTodoStaysOnlyWhereOneWeightExceedsTheRest() {
    for (double[] weights : examples()) {
      double[][] matrix = matrix(Transition.SUWA_TODO, weights);
      for (int i = 0; i < weights.length; i++) {
        assertThat(weights[i] * matrix[i][i])
            .isCloseTo(Math.max(0, 2 * weights[i] - 1), within(1e-12));
      }
    }
  }

  /** Tjelmeland's own iteration: scale up the moves among the states that can still stay. */
  @Test
  void tjelmelandIsTheLimitOfHisIteration() {
    double[] weights = {0.3, 0.05, 0.4, 0.1, 0.15};
    double[][] expected =
        IntStream.range(0, 5).mapToObj(i -> weights.clone()).toArray(double[][]::new);
    for (int round = 0; round < 4; round++) {
      int[] open = IntStream.range(0, 5).filter(i -> expected[i][i] > 1e-14).toArray();
      double[] among = new double[5];
      Arrays.setAll(
          among,
          i -> Arrays.stream(open).filter(j -> j != i).mapToDouble(j -> expected[i][j]).sum());
      double factor =
          Arrays.stream(open).mapToDouble(i -> 1 + expected[i][i] / among[i]).min().orElseThrow();
      for (int i : open) {
        for (int j : open) {
          expected[i][j] =
              i == j ? expected[i][i] - (factor - 1) * among[i] : factor * expected[i][j];
        }
      }
    }
    double[][] matrix = matrix(Transition.TJELMELAND, weights);
    for (int i = 0; i < 5; i++) {
      assertThat(matrix[i]).containsExactly(expected[i], within(1e-12));
    }
  }

  private static List<double[]> examples() {
    List<double[]> examples =
        new ArrayList<>(
            List.of(
                new double[] {0.5, 0.5},
                new double[] {0.9, 0.1},
                new double[] {0, 1},
                new double[] {0.25, 0.25, 0.25, 0.25},
                new double[] {0, 0.7, 0, 0.3, 0},
                new double[] {1e-200, 1, 1e-30}));
    Rng rng = new Rng(1);
    for (int count = 3; count < 20; count += 4) {
      double[] weights = IntStream.range(0, count).mapToDouble(i -> rng.gamma(1)).toArray();
      double total = Arrays.stream(weights).sum();
      examples.add(Arrays.stream(weights).map(weight -> weight / total).toArray());
    }
    return examples;
  }

  /** Measures the uniforms that lead to each index, by bisecting wherever the index changes. */
  private static double[][] matrix(Transition transition, double[] weights) {
    Transition.Step step = transition.over(weights, weights.length);
    double[][] matrix = new double[weights.length][weights.length];
    // The grid holds the places where Peskun's rule turns to another index.
    double cells = GRID * (weights.length - 1.0);
    for (int i = 0; i < weights.length; i++) {
      for (int cell = 0; weights[i] > 0 && cell < cells; cell++) {
        measure(step, i, cell / cells, (cell + 1) / cells, matrix[i]);
      }
    }
    return matrix;
  }

  private static void measure(
      Transition.Step step, int from, double low, double high, double[] row) {
    int index = step.next(from, low + 2e-16);
    if (high - low < 2e-15 || index == step.next(from, high - 4e-16)) {
      row[index] += high - low;
    } else {
      measure(step, from, low, (low + high) / 2, row);
      measure(step, from, (low + high) / 2, high, row);
    }
  }
}
