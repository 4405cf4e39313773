package dev.lowvar.sampler.independent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.proposal.Affine;
import dev.lowvar.proposal.Component;
import dev.lowvar.proposal.Proposal;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Batch;
import dev.lowvar.testing.Known;
import dev.lowvar.testing.OneThread;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;

class ControlsTest {
  /** Mean (1, -2, 0); covariance [[4, 1, 0], [1, 0.5, 0.5], [0, 0.5, 2]]. */
  private static final Affine SHAPE =
      Affine.dense(new double[] {1, -2, 0}, new double[][] {{2, 0, 0}, {0.5, 0.5, 0}, {0, 1, 1}});

  private static final Proposal GAUSSIAN = Proposal.of(SHAPE, Component.GAUSSIAN);

  @Test
  void findsTheMeansOfLinearQuadraticAndExponentialQuantities() {
    assertMean(GAUSSIAN, x -> 7 + 2 * x[0] - x[1], 11);
    assertMean(GAUSSIAN, x -> x[0] * x[1] + x[2] * x[2] - x[1], -1 + 2 + 2);
    assertMean(GAUSSIAN, x -> x[2] * (x[0] - 1), 0);
    assertMean(GAUSSIAN, ControlsTest::exponential, 3 - 2 * Math.exp(2.3 + (0.36 - 0.6 + 0.5) / 2));
    assertMean(GAUSSIAN, x -> 5, 5);
  }

  @Test
  void countsAStudentsVarianceAndEachComponentOfAMixture() {
    assertMean(Proposal.of(SHAPE, 6), x -> x[0] * x[0], 1 + 4 * 6 / 4.0);
    Affine other = Affine.diagonal(new double[] {-3, 0, 0}, new double[] {1, 1, 1});
    Proposal mixture =
        new Proposal(List.of(new Component(0.25, SHAPE, 0), new Component(0.75, other, 0)));
    assertMean(mixture, x -> x[0] * x[0], 0.25 * 5 + 0.75 * 10);
    assertMean(mixture, x -> Math.exp(x[0]), 0.25 * Math.exp(3) + 0.75 * Math.exp(-2.5));
  }

  @Test
  void copesWithAHugeMeanBesideATinyScale() {
    Proposal apart =
        Proposal.of(Affine.diagonal(new double[] {1e9, 0, 0}, new double[] {1, 1e-9, 1}), 0);
    assertMean(apart, x -> x[0] - 1e9, 0);
    assertMean(apart, x -> 1e18 * x[1] * x[1], 1);
  }

  @Test
  void anExponentialHasNoMeanUnderAStudent() {
    assertThat(find(Proposal.of(SHAPE, 30), ControlsTest::exponential).surrogates()).isEqualTo(1);
  }

  /** Each of the eight means is within 4 errors: a false alarm has probability 5e-4. */
  @Test
  void surrogatesHaveTheirStatedMeansAndFollowTheirQuantities() {
    List<ToDoubleFunction<double[]>> functions =
        List.of(
            x -> 1 / (1 + Math.exp(-0.3 * x[0] - x[2] / 3)),
            x -> x[0] > 1 ? 1 : 0,
            x -> Math.pow(x[1], 3),
            x -> Math.sqrt(x[0] + 3));
    for (Proposal proposal : List.of(GAUSSIAN, Proposal.of(SHAPE, 15))) {
      double[][] x = draws(proposal, 20_000);
      for (ToDoubleFunction<double[]> function : functions) {
        Controls controls = find(proposal, function);
        double[] values = controls.each().get(0).values(controls.frame().enter(x, 20_000), 20_000);
        SummaryStatistics control = new SummaryStatistics();
        SummaryStatistics quantity = new SummaryStatistics();
        SummaryStatistics left = new SummaryStatistics();
        for (int p = 0; p < values.length; p++) {
          double value = function.applyAsDouble(Batch.column(x, p));
          control.addValue(values[p]);
          if (Double.isFinite(value)) {
            quantity.addValue(value);
            left.addValue(value - values[p]);
          }
        }
        assertThat(controls.surrogates()).isEqualTo(1);
        assertThat(controls.means(proposal)[0])
            .isCloseTo(
                control.getMean(), within(4 * control.getStandardDeviation() / Math.sqrt(20_000)));
        // The worst case is the indicator, of which a line leaves 1 - 2 / pi.
        assertThat(left.getVariance()).isLessThan(0.45 * quantity.getVariance());
      }
    }
  }

  /** F - F~ is constant, so F(x) - F~(x) + E_q F~ is E_q F at any x. */
  private static void assertMean(
      Proposal proposal, ToDoubleFunction<double[]> function, double mean) {
    Controls controls = find(proposal, function);
    assertThat(controls.surrogates()).isZero();
    double[][] x = draws(proposal, 5);
    double[] values = controls.each().get(0).values(controls.frame().enter(x, 5), 5);
    for (int p = 0; p < 5; p++) {
      assertThat(
              function.applyAsDouble(Batch.column(x, p)) - values[p] + controls.means(proposal)[0])
          .isCloseTo(mean, within(1e-9));
    }
  }

  private static double exponential(double[] x) {
    return 3 - 2 * Math.exp(0.3 * x[0] - x[1]);
  }

  private static Controls find(Proposal proposal, ToDoubleFunction<double[]> function) {
    Asked target =
        new Asked(Known.normal(new double[3], new double[] {1, 1, 1}), List.of(function));
    return Controls.find(new Probes(proposal, new OneThread(target), new Rng(1)), 1);
  }

  private static double[][] draws(Proposal proposal, int n) {
    double[][] x = new double[3][n];
    proposal.draw(new Rng(2).normals(proposal.width(), n), x, n);
    return x;
  }
}
