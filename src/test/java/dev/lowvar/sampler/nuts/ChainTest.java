package dev.lowvar.sampler.nuts;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lowvar.stream.Rng;
import java.util.Arrays;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** On logs of standard exponential variables, the first of which is cut off above. */
class ChainTest {
  private static final int BINS = 20;

  /** Each row fails by chance once in 10,000. */
  @ParameterizedTest
  @CsvSource({
    "0.2, 10, 0, 1e9",
    "1.8, 10, 0, 1e9",
    "0.3, 2, 0, 1e9",
    "0.4, 10, 0, 1.2",
    "1.8, 10, 8, 1e9",
    "3, 10, 2, 1e9",
    "2, 10, 8, 6"
  })
  void exactDrawsStayExact(double step, int maxDepth, int halvings, double edge) {
    Rng rng = new Rng(1);
    Chain chain = new Chain(2, rng.fork(1));
    double mass = -Math.expm1(-edge);
    long[] counts = new long[BINS];
    int moved = 0;
    int trials = 40_000;
    for (int trial = 0; trial < trials; trial++) {
      double start = Math.log(-Math.log1p(-mass * rng.uniform()));
      place(chain, start, Math.log(-Math.log(rng.uniform())));
      transition(chain, step, maxDepth, halvings, edge);
      transition(chain, step, maxDepth, halvings, edge);
      counts[(int) (BINS * -Math.expm1(-Math.exp(chain.state.position[0])) / mass)]++;
      moved += chain.state.position[0] == start ? 0 : 1;
    }
    double[] expected = new double[BINS];
    Arrays.fill(expected, 1);
    assertTrue(new ChiSquareTest().chiSquareTest(expected, counts) > 1e-4);
    assertTrue(moved > trials / 3);
  }

  @Test
  void countsHowTrajectoriesEnd() {
    Chain chain = new Chain(2, new Rng(1));
    place(chain, 3, 3);
    transition(chain, 50, 10, 0, Double.POSITIVE_INFINITY);
    assertEquals(1, chain.takeTally().count(Ending.DIVERGENCE));
    transition(chain, 1e-6, 3, 0, 1e9);
    Tally cutShort = chain.takeTally();
    assertEquals(1, cutShort.count(Ending.MAX_DEPTH));
    assertEquals(7, cutShort.steps());
    transition(chain, 0.1, 3, 0, 0);
    assertEquals(1, chain.takeTally().count(Ending.EDGE));
  }

  private static void place(Chain chain, double... position) {
    System.arraycopy(position, 0, chain.state.position, 0, 2);
    chain.state.logDensity = density(chain.state);
  }

  private static void transition(
      Chain chain, double step, int maxDepth, int halvings, double edge) {

    chain.launch(step, maxDepth, halvings);
    while (chain.moving()) {
      Phase point = chain.ask();
      double logDensity = density(point);
      chain.answer(Math.exp(point.position[0]) < edge ? logDensity : Double.NaN);
    }
  }

  private static double density(Phase point) {
    double sum = 0;
    for (int j = 0; j < 2; j++) {
      double value = StrictMath.exp(point.position[j]);
      sum += point.position[j] - value;
      point.gradient[j] = 1 - value;
    }
    return sum;
  }
}
