package dev.lowvar.sampler.independent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.diagnostic.Warning;
import dev.lowvar.estimator.Estimates;
import dev.lowvar.sampler.Summary;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Target;
import dev.lowvar.target.Want;
import dev.lowvar.testing.Known;
import dev.lowvar.testing.OneThread;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdaptiveImTest {
  /** With 15 degrees of freedom, one comparison exceeds this with probability 2.4e-5. */
  private static final double ERRORS = 6;

  private static final List<String> ESTIMATORS = AdaptiveIm.METHOD.estimators();
  private static final Known STANDARD = Known.normal(new double[2], new double[] {1, 1});

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{}",
        "{'proposal': 'gaussian'}",
        "{'proposal': 'student-t', 'adaptation': 'dsvi', 'batchSize': 100}",
        "{'degreesOfFreedom': 5, 'adaptation': 'moments'}",
        "{'proposal': 'mixture'}",
        "{'components': 3, 'degreesOfFreedom': 10, 'estimateDuringAdaptation': true}",
        "{'adaptation': 'none'}",
        "{'estimateDuringAdaptation': true, 'batchSize': 50}",
        "{'estimateDuringAdaptation': true, 'batchSize': 2, 'adaptation': 'dsvi', 'warmup': 0}",
        "{'estimateDuringAdaptation': true, 'adaptation': 'moments', 'warmup': 0}"
      })
  void everyEstimatorFindsASkewedTargetsMoments(String options) {
    Known target = Known.skewed(2, 20);
    Summary summary = run(options, target, 4000, 1);
    assertRight(summary, target);
    assertThat(summary.estimates().get("imcv").mcse(0))
        .isLessThan(summary.estimates().get("plain").mcse(0));
    assertThat(summary.sd()[1]).isCloseTo(Math.sqrt(target.variance()[1]), within(0.01));
  }

  /** 300 runs put a coverage of 95% within 4 points but for a chance of 0.002, at worst. */
  @Test
  void errorBarsCoverTheTruth() {
    Known target = Known.skewed(2, 4);
    int runs = 300;
    double[] coverage = new double[ESTIMATORS.size()];
    for (int seed = 0; seed < runs; seed++) {
      Summary summary = run("{'warmup': 64}", target, 256, seed);
      for (int e = 0; e < coverage.length; e++) {
        Estimates estimates = summary.estimates().get(ESTIMATORS.get(e));
        for (int k = 0; k < 4; k++) {
          boolean covered =
              Math.abs(estimates.mean()[k] - target.truth(k)) < 2.13 * estimates.mcse(k);
          coverage[e] += covered ? 0.25 / runs : 0;
        }
      }
    }
    assertThat(Arrays.stream(coverage)).allSatisfy(c -> assertThat(c).isBetween(0.91, 0.99));
  }

  @Test
  void isExactWhenTheProposalIsTheTarget() {
    Target target =
        new Asked(
            STANDARD, List.of(x -> x[0], x -> x[0] * x[1] + x[1] * x[1], x -> Math.exp(x[0])));
    Summary summary = run("{}", target, 512, 1);
    assertThat(summary.diagnostics())
        .containsEntry("proposal", "gaussian")
        .containsEntry("surrogates", 0);
    assertThat(summary.estimates().get("imcv").mean())
        .containsExactly(new double[] {0, 1, Math.exp(0.5)}, within(1e-9));
    assertThat(summary.evidence().value()).isCloseTo(0, within(1e-9));
    assertThat(summary.warnings()).isEmpty();
  }

  /** Every probe finds it to be 0, and a control built on that would cancel the event itself. */
  @Test
  void aRareEventThatLooksConstantIsStillCounted() {
    Summary summary = run("{}", new Asked(STANDARD, List.of(x -> x[0] > 3.5 ? 1 : 0)), 50_000, 1);
    for (Estimates estimates : summary.estimates().values()) {
      assertThat(estimates.mcse(0)).isBetween(5e-6, 3e-5);
      assertThat(estimates.mean()[0]).isCloseTo(2.3263e-4, within(ERRORS * estimates.mcse(0)));
    }
  }

  @Test
  void aConstantOrInfiniteQuantityLeavesTheOthersAlone() {
    ToDoubleFunction<double[]> first = x -> x[0];
    Known known = Known.skewed(1, 20);
    Summary alone = run("{}", new Asked(known, List.of(first)), 512, 1);
    Summary beside =
        run(
            "{}",
            new Asked(known, List.of(first, x -> 0.1, x -> Double.POSITIVE_INFINITY)),
            512,
            1);
    for (String name : ESTIMATORS) {
      Estimates estimates = beside.estimates().get(name);
      assertThat(estimates.mean()[0]).isEqualTo(alone.estimates().get(name).mean()[0]);
      assertThat(estimates.mean()[1]).isEqualTo(0.1);
      assertThat(estimates.mcse(1)).isZero();
      assertThat(Double.isFinite(estimates.mean()[2])).isFalse();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"{}", "{'adaptation': 'stl'}", "{'estimateDuringAdaptation': true}"})
  void fitsByMomentsAtAHardEdge(String options) {
    Summary summary =
        run(options, new Asked(Known.halfNormal(), List.of(x -> x[0], x -> x[0] * x[0])), 4000, 1);
    assertRight(summary, Known.halfNormal());
    assertThat(summary.diagnostics()).containsEntry("adaptation", "moments");
  }

  @ParameterizedTest
  @CsvSource({"{}, 2", "{}, 10", "{\"proposal\": \"student-t\"}, 10"})
  void coversEveryMode(String options, double gap) {
    Known target = Known.twoModes(0.3, gap);
    Summary summary = run(options, target, 20_000, 1);
    assertRight(summary, target);
    assertThat(summary.warnings()).isEmpty();
  }

  @Test
  void saysWhenGradientsSettleOnOneMode() {
    assertThat(codes(run("{'adaptation': 'stl'}", Known.twoModes(0.3, 10), 512, 1)))
        .contains("missed-mode");
  }

  /** The runs that never enter the tail look the best and are the most wrong. */
  @Test
  void aGaussianWithTooLightATailIsNeverWrongInSilence() {
    Known target = Known.skewed(1, 1);
    for (int seed = 0; seed < 30; seed++) {
      Summary summary = run("{'proposal': 'gaussian'}", target, 512, seed);
      Estimates headline = summary.estimates().get("imcv-fitted");
      if (Math.abs(headline.mean()[1] - target.truth(1)) > 3 * headline.mcse(1)) {
        assertThat(codes(summary)).containsAnyOf("missed-tail", "heavy-weights");
        assertThat(summary.warnings().get(0).message()).contains("student-t");
      }
    }
  }

  @Test
  void warnsOfAFunnel() {
    assertThat(codes(run("{}", Known.funnel(10), 2000, 1)))
        .containsAnyOf("missed-tail", "heavy-weights", "low-acceptance");
  }

  @Test
  void keepsTheProposalDiagonalInHighDimension() {
    double[] sd = new double[200];
    Arrays.setAll(sd, j -> 1 + j);
    Summary summary = run("{'warmup': 256}", Known.normal(new double[200], sd), 64, 1);
    assertThat((Double) summary.diagnostics().get("acceptanceRate")).isGreaterThan(0.95);
  }

  @Test
  void sharingBatchesAmongThreadsChangesNothing() {
    Target costly = new Asked(Known.skewed(2, 20), 1e7, List.of());
    Batch whole = costly.batch(21);
    Batch shared = costly.batch(21);
    for (int p = 0; p < 21; p++) {
      whole.setPoint(p, new double[] {p, -p});
      shared.setPoint(p, whole.point(p));
    }
    costly.evaluator(() -> {}).evaluate(whole, Want.DENSITY_AND_GRADIENT);
    Shares.evaluate(shared, Want.DENSITY_AND_GRADIENT, new OneThread(costly));
    assertThat(shared).usingRecursiveComparison().isEqualTo(whole);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{'proposal': 'mixture', 'adaptation': 'stl'} | fitted by EM",
        "{'proposal': 'gaussian', 'components': 2} | Only a mixture",
        "{'proposal': 'gaussian', 'degreesOfFreedom': 9} | no degrees of freedom",
        "{'adaptation': 'none', 'estimateDuringAdaptation': true} | no adaptation",
        "{'batchSize': 0} | batchSize"
      })
  void refusesOptionsThatClash(String options, String complaint) {
    assertThatThrownBy(() -> run(options, STANDARD, 1, 1))
        .isInstanceOf(InvalidInput.class)
        .hasMessageContaining(complaint);
  }

  private static void assertRight(Summary summary, Known target) {
    assertThat(summary.estimates().keySet()).containsExactlyElementsOf(ESTIMATORS);
    summary
        .estimates()
        .forEach(
            (name, estimates) -> {
              for (int k = 0; k < estimates.mean().length; k++) {
                assertThat(estimates.mean()[k])
                    .as("%s of %d", name, k)
                    .isCloseTo(target.truth(k), within(ERRORS * estimates.mcse(k)));
                assertThat(estimates.mcse(k)).isLessThan(0.02 * summary.sd()[k]);
              }
            });
    assertThat(summary.evidence().value()).isCloseTo(0, within(ERRORS * summary.evidence().mcse()));
  }

  private static List<String> codes(Summary summary) {
    return summary.warnings().stream().map(Warning::code).toList();
  }

  private static Summary run(String options, Target target, long iterations, long seed) {
    return OneThread.run(AdaptiveIm.METHOD, options.replace('\'', '"'), target, iterations, seed);
  }
}
