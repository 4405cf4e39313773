package dev.lowvar.sampler.metropolis;

import static dev.lowvar.sampler.metropolis.Trials.number;
import static dev.lowvar.sampler.metropolis.Trials.run;
import static dev.lowvar.sampler.metropolis.Trials.standardNormal;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.lowvar.sampler.Summary;
import dev.lowvar.testing.Known;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Optima without a closed form are from grid searches; tolerances are the accuracy promised. */
class ControlTest {
  /** Axes of sd 3 and 1, at 45 degrees. */
  private static final Known TILTED =
      new Known(
          new double[2],
          new double[] {5, 5},
          (x, gradient) -> {
            gradient[0] = -(5 * x[0] - 4 * x[1]) / 9;
            gradient[1] = -(5 * x[1] - 4 * x[0]) / 9;
            return (x[0] * gradient[0] + x[1] * gradient[1]) / 2;
          });

  /** On N(0, 1) the rate is (2 / pi) atan(2 / c) for rwm, and the same of 8 / c^3 for mala. */
  @ParameterizedTest
  @CsvSource({
    "rwm, one-chain, 1e-6, 0.4",
    "rwm, one-chain, 1e6, 0.1",
    "rwm, multi-chain, 1, 0.4",
    "mala, one-chain, 20, 0.574",
    "mala, one-chain, 1e-3, 0.9",
    "mala, multi-chain, 1, 0.574"
  })
  void theAcceptanceRateIsCoerced(String method, String gradient, double start, double target) {
    String options =
        "{'control': 'acceptance', 'gradient': '%s', 'stepSize': %s, 'targetAcceptance': %s}"
            .formatted(gradient, start, target);
    Summary summary = run(method, options, standardNormal(1), 100);
    double odds = StrictMath.pow(2 / number(summary, "stepSize"), method.equals("rwm") ? 1 : 3);
    assertThat(2 / Math.PI * StrictMath.atan(odds)).isCloseTo(target, within(0.02));
  }

  @Test
  void momentMatchingFindsTheShapeFromNothing() {
    Summary summary = run("rwm", "{'control': 'moments', 'precondition': false}", TILTED, 100);
    double[] axes = axes(summary);
    assertThat(axes[0] / axes[1]).isCloseTo(3, withinPercentage(15));
  }

  @Test
  void momentMatchingBridgesVeryDifferentScales() {
    Known target = Known.normal(new double[] {1e9, 0}, new double[] {1, 1e-4});
    Summary summary = run("mala", "{'control': 'moments', 'precondition': false}", target, 100);
    assertThat(covariance(summary, 0, 0) / covariance(summary, 1, 1)).isBetween(0.5e8, 2e8);
  }

  @Test
  void efficiencyFindsTheBestCovariance() {
    double[] axes =
        axes(run("rwm", "{'control': 'efficiency', 'precondition': false}", TILTED, 100));
    assertThat(axes[0]).isCloseTo(5.1, withinPercentage(10));
    assertThat(axes[1]).isCloseTo(1.7, withinPercentage(10));
  }

  @ParameterizedTest
  @CsvSource({"one-chain, 0.66", "multi-chain, 0.94"})
  void theKernelAlongTheLongAxisGetsTheWeight(String gradient, double best) {
    String options =
        """
        {'gradient': '%s', 'kernels': [
          {'covariance': [[36, 0], [0, 0.25]]}, {'covariance': [[18.125, 17.875], [17.875, 18.125]]},
          {'covariance': [[0.25, 0], [0, 36]]}, {'covariance': [[18.125, -17.875], [-17.875, 18.125]]}]}
        """
            .formatted(gradient);
    List<?> weights = list(run("rwm", options, TILTED, 100), "weights");
    assertThat((Double) weights.get(1)).isCloseTo(best, within(0.1));
    assertThat((Double) weights.get(3)).isLessThan(0.1);
  }

  @Test
  void theTraceEndsAtTheTunedStepAndNoneTunesNothing() {
    Summary tuned = run("rwm", "{'warmup': 1000}", TILTED, 100);
    List<?> trace = list(tuned, "tuningTrace");
    Map<?, ?> last = (Map<?, ?>) trace.get(trace.size() - 1);
    assertThat(last.get("iteration")).isEqualTo(1000L);
    assertThat(last.get("stepSize")).isEqualTo(number(tuned, "stepSize"));

    Summary fixed = run("rwm", "{'control': 'none', 'stepSize': 0.1}", TILTED, 100);
    assertThat(number(fixed, "stepSize")).isEqualTo(0.1);
  }

  /** The proposal's sds along and across the target's long axis. */
  private static double[] axes(Summary summary) {
    double mean = (covariance(summary, 0, 0) + covariance(summary, 1, 1)) / 2;
    double cross = covariance(summary, 0, 1);
    return new double[] {Math.sqrt(mean + cross), Math.sqrt(mean - cross)};
  }

  private static double covariance(Summary summary, int j, int k) {
    return (Double) ((List<?>) list(summary, "proposalCovariance").get(j)).get(k);
  }

  private static List<?> list(Summary summary, String diagnostic) {
    return (List<?>) requireNonNull(summary.diagnostics().get(diagnostic));
  }
}
