package dev.lowvar.sampler.metropolis.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.proposal.Affine;
import dev.lowvar.sampler.metropolis.chain.Chains;
import dev.lowvar.sampler.metropolis.chain.Kernel;
import dev.lowvar.sampler.metropolis.chain.Path;
import dev.lowvar.sampler.metropolis.chain.Rule;
import dev.lowvar.sampler.metropolis.chain.Tuning;
import dev.lowvar.stream.Rng;
import dev.lowvar.testing.Known;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;

/**
 * The stochastic gradients on N(0, 1), each round from fresh stationary chains. A mean is held to 4
 * of its errors, which fails by chance once in 15,000.
 */
class GradientTest {
  private static final Known NORMAL = Known.normal(new double[1], new double[] {1});
  private static final Affine STANDARD = Affine.diagonal(new double[1], new double[] {1});

  /** At step 1 and lag 5, by discretising the kernel: Sigma, and d Sigma^2 / d log step. */
  private static final double SIGMA = 6.042;

  private static final double SLOPE = -47.1;

  @Test
  void theThreeChainGradientIsThatOfTheSquaredNorm() {
    Tuning tuning = tuning(Rule.RWM, 1);
    Criterion criterion = new Criterion.Frobenius(STANDARD, STANDARD);
    assertMean(
        tuning,
        paths -> -Efficiency.descent(criterion, new Family.Step(tuning), tuning, paths)[0],
        SLOPE / (11 * 11));
  }

  @Test
  void theOneChainGradientIsThatOfTheAutocorrelationTime() {
    Tuning tuning = tuning(Rule.RWM, 1);
    Criterion criterion = new Criterion.AutocorrelationTime(STANDARD, 5);
    Family shape = new Family.Shape(tuning);
    Tuning shaped = shape.at(shape.start());
    assertMean(
        shaped,
        paths -> -Efficiency.descent(criterion, shape, shaped, paths)[0],
        SLOPE / (2 * SIGMA * 11));
  }

  /** The acceptance rate at step c is (2 / pi) atan(8 / c^3), which is steepest at c = 2. */
  @Test
  void theLangevinScoresGiveTheSlopeOfTheAcceptanceRate() {
    Tuning tuning = tuning(Rule.MALA, 2);
    Family family = new Family.Step(tuning);
    assertMean(
        tuning,
        paths -> over(paths, s -> s.accepted() ? family.score(s, tuning)[0] : 0),
        -3 / Math.PI);
    assertMean(
        tuning,
        paths -> over(paths, s -> s.accepted() ? 0 : family.score(s, tuning)[0]),
        3 / Math.PI);
  }

  private static double over(List<Path> paths, ToDoubleFunction<Path.Step> value) {
    return paths.stream()
        .flatMap(path -> path.steps().stream())
        .mapToDouble(value)
        .average()
        .orElseThrow();
  }

  private static Tuning tuning(Rule rule, double step) {
    return new Tuning(rule, STANDARD, List.of(new Kernel(step, null)), new double[] {1});
  }

  private static void assertMean(
      Tuning tuning, ToDoubleFunction<List<Path>> estimate, double truth) {
    Rng rng = new Rng(1);
    SummaryStatistics rounds = new SummaryStatistics();
    for (int round = 0; round < 300; round++) {
      List<Rng> rngs = IntStream.range(0, 500).mapToObj(r -> new Rng(rng.nextLong())).toList();
      List<double[]> starts = rngs.stream().map(r -> new double[] {r.normal()}).toList();
      Chains chains = new Chains(tuning, rngs, starts, 2);
      rounds.addValue(
          estimate.applyAsDouble(Path.of(chains, 5, NORMAL, NORMAL.evaluator(() -> {}))));
    }
    double error = rounds.getStandardDeviation() / Math.sqrt((double) rounds.getN());
    assertThat(error).isLessThan(0.06 * Math.abs(truth));
    assertThat(rounds.getMean()).isCloseTo(truth, within(4 * error));
  }
}
