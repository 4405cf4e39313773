package dev.lowvar.sampler.metropolis;

import static dev.lowvar.sampler.metropolis.Trials.ERRORS;
import static dev.lowvar.sampler.metropolis.Trials.assertRight;
import static dev.lowvar.sampler.metropolis.Trials.estimates;
import static dev.lowvar.sampler.metropolis.Trials.gain;
import static dev.lowvar.sampler.metropolis.Trials.run;
import static dev.lowvar.sampler.metropolis.Trials.standardNormal;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.diagnostic.Verdict;
import dev.lowvar.diagnostic.Warning;
import dev.lowvar.estimator.Estimates;
import dev.lowvar.estimator.Evidence;
import dev.lowvar.sampler.Summary;
import dev.lowvar.testing.Known;
import dev.lowvar.testing.OneThread;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EstimatorsTest {
  private static final Known SKEWED = Known.skewed(2, 3);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          rwm  | {}
          mala | {}
          rwm  | {'control': 'efficiency', 'warmup': 2000}
          mala | {'kernels': [1.2, 1.8], 'warmup': 1000}
          rwm  | {'kernels': [{'covariance': [[2, 1], [1, 2]]}, {'covariance': [[3, 0], [0, 1]]}], 'warmup': 1000}
          mala | {'kernels': [{'covariance': [[1, 0.5], [0.5, 1.5]]}], 'control': 'none'}
          rwm  | {'controlVariate': true, 'mixtureSize': 2000}
          """)
  void everyEstimatorFindsTheMomentsOfASkewedTarget(String method, String options) {
    Summary summary = run(method, options, SKEWED, 4000);
    for (String estimator : Trials.method(method).estimators()) {
      assertRight(summary, estimator, SKEWED);
      assertThat(estimates(summary, estimator).mcse(0)).isLessThan(0.015);
    }
    assertNormalised(summary);
  }

  @ParameterizedTest
  @ValueSource(strings = {"rwm", "mala", "ula"})
  void aHardEdgeBiasesNoHeadline(String method) {
    Summary summary = run(method, "{}", Known.halfNormal(), 4000);
    assertRight(summary, Trials.method(method).estimators().get(0), Known.halfNormal());
    assertRight(summary, "mcis", Known.halfNormal());
    assertNormalised(summary);
  }

  /** The sum of 40 squared t statistics has mean 46 and leaves this range once in 10,000 times. */
  @Test
  void errorsAreNeitherTooSmallNorTooLarge() {
    Map<String, Double> squares = new TreeMap<>();
    for (int seed = 0; seed < 40; seed++) {
      OneThread.run(MetropolisMethods.MALA, "{\"warmup\": 300}", SKEWED, 500, seed)
          .estimates()
          .forEach(
              (name, e) -> {
                double t = (e.mean()[1] - SKEWED.truth(1)) / e.mcse(1);
                squares.merge(name, t * t, Double::sum);
              });
    }
    assertThat(squares)
        .hasSize(5)
        .allSatisfy((name, sum) -> assertThat(sum).isBetween(15.0, 110.0));
  }

  @Test
  void thePoissonControlVariateGainsAHundredfoldOnATenDimensionalGaussian() {
    Summary summary = run("rwm", "{'mixtureSize': 32}", standardNormal(10), 10_000);
    assertRight(summary, "poisson-cv", standardNormal(10));
    assertThat(gain(summary, "poisson-cv", 10)).isGreaterThan(100);
  }

  @Test
  void importanceSamplingBeatsThePlainAverageInThreeDimensions() {
    assertThat(gain(run("rwm", "{}", standardNormal(3), 4000), "mcis", 6)).isGreaterThan(3);
  }

  /** On N(0, 1) at step c the chain's variance is 1 / (1 - c^2 / 4). */
  @Test
  void theUnadjustedChainIsBiasedAndEverythingElseIsCorrected() {
    Summary summary =
        run("ula", "{'stepSize': 1.2, 'precondition': false}", standardNormal(1), 4000);
    Estimates plain = estimates(summary, "plain");
    double[] draws = summary.draws().of(1);

    assertThat(plain.mean()[1]).isCloseTo(1 / 0.64, within(ERRORS * plain.mcse(1)));
    assertThat(summary.warnings()).extracting(Warning::code).containsExactly("biased-plain");
    assertRight(summary, "mcis", standardNormal(1));
    assertThat(summary.sd()[0]).isCloseTo(1, within(ERRORS * estimates(summary, "mcis").mcse(1)));
    assertThat(draws).hasSize(4000);
    assertThat(Arrays.stream(draws).sum() / 4000).isCloseTo(1, within(4 * Math.sqrt(2.0 / 4000)));
  }

  /** A Student-t of 5 degrees of freedom, whose variance owes 3% to points beyond 8. */
  @Test
  void aHeavyTailIsReachedOrElseNamed() {
    Known student =
        new Known(
            new double[1],
            new double[] {5.0 / 3},
            (x, gradient) -> {
              gradient[0] = -6 * x[0] / (5 + x[0] * x[0]);
              return -3 * StrictMath.log1p(x[0] * x[0] / 5);
            });
    assertRight(run("ula", "{}", student, 40_000), "mcis", student);
    assertThat(run("mala", "{}", student, 2000).warnings())
        .anyMatch(w -> w.message().contains("s-mcis"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"rwm", "mala"})
  void aCauchyTailIsDoubted(String method) {
    Known cauchy =
        new Known(
            new double[1],
            new double[1],
            (x, gradient) -> {
              gradient[0] = -2 * x[0] / (1 + x[0] * x[0]);
              return -StrictMath.log1p(x[0] * x[0]);
            });
    assertThat(run(method, "{'mixtureSize': 32}", cauchy, 5000).warnings())
        .extracting(Warning::code)
        .contains("slow-tail");
  }

  /** Gamma(2, 1) without its bound declared, whose gradient grows without limit towards 0. */
  @Test
  void aSteepEdgeTrapsNoChainForGoodAndIsDoubted() {
    Known gamma =
        new Known(
            new double[] {2},
            new double[] {2},
            (x, gradient) -> {
              gradient[0] = 1 / x[0] - 1;
              return StrictMath.log(x[0]) - x[0];
            });
    Summary summary = run("mala", "{}", gamma, 4000);
    assertRight(summary, "mcis", gamma);
    assertThat(estimates(summary, "plain").mcse(0)).isLessThan(0.05);
    assertThat(summary.warnings()).extracting(Warning::code).contains("sticky-chain");
  }

  @Test
  void anUnstableStepDoesNotBlowUp() {
    assertRight(run("ula", "{'stepSize': 2.5}", SKEWED, 4000), "mcis", SKEWED);
  }

  @Test
  void mixturesOverSeveralChainsWeighModesThatNoChainLeaves() {
    Known apart = Known.twoModes(0.3, 10);
    Summary summary = run("ula", "{}", apart, 4000);
    assertRight(summary, "mcis", apart);
    assertThat(estimates(summary, "mcis").mcse(0)).isLessThan(0.1);
  }

  @Test
  void inThirtyDimensionsTheSubsetStaysRightAndTheFullMixtureIsWithheld() {
    Summary subset = run("rwm", "{'warmup': 500, 'mixtureSize': 128}", standardNormal(30), 1000);
    assertRight(subset, "mcis", standardNormal(30));
    assertThat(subset.estimates()).doesNotContainKey("s-mcis");
    Summary full = run("rwm", "{'warmup': 500, 'mixture': 'full'}", standardNormal(30), 500);
    assertThat(full.estimates()).doesNotContainKey("mcis");
  }

  @Test
  void inSixtyDimensionsNoWeightsAreFormed() {
    Summary summary = run("rwm", "{'warmup': 500}", standardNormal(60), 100);
    assertThat(summary.estimates()).containsOnlyKeys("poisson-cv", "plain");
    assertThat(summary.evidence()).isNull();
    assertThat(summary.warnings())
        .filteredOn(w -> w.code().equals("estimator-withheld"))
        .hasSize(3);
  }

  @Test
  void anUnadjustedChainWithoutItsCorrectionIsUnreliable() {
    Summary summary = run("ula", "{'stepSize': 0.3, 'warmup': 100}", standardNormal(60), 100);
    assertThat(summary.estimates()).containsOnlyKeys("plain");
    assertThat(summary.warnings()).extracting(Warning::verdict).contains(Verdict.UNRELIABLE);
  }

  @Test
  void theFullMixtureOwnsUpToItsBias() {
    Summary summary = run("ula", "{'mixture': 'full', 'mixtureSize': 50}", standardNormal(3), 4000);
    assertThat(summary.warnings())
        .anyMatch(w -> w.verdict() == Verdict.DOUBTFUL && w.message().contains("bias may exceed"));
  }

  private static void assertNormalised(Summary summary) {
    Evidence evidence = requireNonNull(summary.evidence());
    assertThat(evidence.mcse()).isLessThan(0.02);
    assertThat(evidence.value()).isCloseTo(0, within(ERRORS * evidence.mcse()));
  }
}
