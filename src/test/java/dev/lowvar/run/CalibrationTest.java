package dev.lowvar.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.testing.Case;
import dev.lowvar.testing.Cases;
import dev.lowvar.testing.Coverage;
import dev.lowvar.testing.Runs;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.LogNormalDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A quick part of {@code bench/run Calibration}. */
class CalibrationTest {
  private static final int SEEDS = 30;

  /**
   * Counting each of the 180 runs as one trial, true coverage of 95% gives under 89% less than 1
   * time in 1000. Some 500 estimates put one beyond 7 errors 1 time in 500.
   */
  @Test
  void theDefaultsErrorBarsCover() {
    List<Double> shares = new ArrayList<>();
    int reliable = 0;
    for (String name :
        List.of(
            "log-gamma chain, d = 4",
            "skew normal, d = 3",
            "Laplace, d = 5",
            "half normal, hard edge",
            "two near modes",
            "two far modes, d = 3")) {
      Coverage coverage = Coverage.of(Cases.named(name), "", SEEDS);
      shares.add(Coverage.covered(coverage.errors));
      reliable += coverage.reliable;
      assertThat(Coverage.beyond(coverage.reliableErrors, 7)).as(name).isZero();
    }
    assertThat(shares.stream().mapToDouble(share -> share).average().orElseThrow())
        .isBetween(0.89, 0.995);
    assertThat(reliable).isGreaterThanOrEqualTo(SEEDS * shares.size() * 95 / 100);
  }

  /**
   * A mixture stops short of a ridge's ends, and so does a leapfrog step that suits its middle. Of
   * 40 honest errors, more than 7 are beyond 2.13 about 1 time in 1000, and one beyond 6 as often.
   */
  @ParameterizedTest
  @CsvSource({"auto, 0.5, 0.03", "auto, 0.2, 0.03", "mp-qmcmc, 0.5, 0.5", "nuts, 0.05, 0.05"})
  void theEndsOfACurvedRidgeAreCountedOrMissedAloud(String method, double width, double precision) {
    String more = "\"sampler\": {\"method\": \"%s\"}, \"stop\": {\"precision\": %s}";
    List<Double> errors =
        Coverage.of(Cases.ridge(width), more.formatted(method, precision), 40).reliableErrors;
    assertThat(errors).hasSizeGreaterThan(method.equals("mp-qmcmc") ? 10 : 35);
    assertThat(Coverage.beyond(errors, Coverage.WIDTH)).isLessThanOrEqualTo(7);
    assertThat(Coverage.beyond(errors, 6)).isZero();
  }

  /**
   * Proposals that miss the neck have healthy weights, but cover two times in three. The errors of
   * a run are correlated, so each of the 40 counts as one trial: under 80% comes less than 1 time
   * in 1000.
   */
  @ParameterizedTest
  @CsvSource({"6, 8", "4, 9"})
  void theNeckOfASmallHierarchyIsCounted(int count, double spread) {
    Coverage coverage =
        Coverage.of(Cases.hierarchy(Case.Kind.WELL_BEHAVED, count, spread, true), "", 40);
    assertThat(coverage.reliable).isGreaterThan(35);
    assertThat(Coverage.covered(coverage.reliableErrors)).isGreaterThan(0.8);
    assertThat(Coverage.beyond(coverage.reliableErrors, 7)).isZero();
  }

  @ParameterizedTest
  @CsvSource({"mp-qmcmc, 3, false", "mp-qmcmc, 8, true", "adaptive-im, 8, true", "mala, 8, true"})
  void otherMethodsDoubtThemselvesOnAFunnel(String method, double spread, boolean centred) {
    String more = "\"sampler\": {\"method\": \"%s\"}, \"stop\": {\"evaluations\": 60000}";
    Coverage coverage =
        Coverage.of(
            Cases.hierarchy(Case.Kind.HARD, 6, spread, centred), more.formatted(method), 10);
    assertThat(coverage.reliable).isZero();
    assertThat(coverage.seen).containsKey("funnel").doesNotContainKey("several-modes");
  }

  /** Some of these seeds fit polynomials in the middle that are wild at the ends. */
  @Test
  void controlVariatesDoNotDragOutARunOnARidge() {
    Coverage coverage =
        Coverage.of(
            Cases.ridge(0.5), "\"stop\": {\"precision\": 0.03, \"evaluations\": 5000000}", 50);
    assertThat(coverage.evaluations / coverage.runs).isLessThan(100_000);
  }

  /** Each run counts as one trial, as above; an error beyond 7 is as rare. */
  @ParameterizedTest
  @CsvSource({"mp-qmcmc, 4, 128", "nuts, 600, 10000"})
  void quantilesCoverToo(String method, int few, int many) {
    Map<String, RealDistribution> marginals =
        Map.of(
            "a",
            new GammaDistribution(0.5, 1),
            "b",
            new LogNormalDistribution(0, 0.7),
            "c",
            new BetaDistribution(3, 9),
            "d",
            new TDistribution(6));
    String request =
        """
        {"target": {"stan": "parameters { real<lower=0> a; real<lower=0> b; real<lower=0, upper=1> c; real d; } model { a ~ gamma(0.5, 1); b ~ lognormal(0, 0.7); c ~ beta(3, 9); d ~ student_t(6, 0, 1); }"},
         "sampler": {"method": "%s"}, "stop": {"iterations": %d}, "seed": %d}""";
    List<Double> errors = new ArrayList<>();
    for (int seed = 1; seed <= 60; seed++) {
      for (Result.Quantity quantity :
          Runs.result(request.formatted(method, seed % 30 == 0 ? many : few, seed)).quantities()) {
        quantity
            .quantiles()
            .forEach(
                (probability, value) -> {
                  double truth =
                      marginals
                          .get(quantity.name())
                          .inverseCumulativeProbability(Double.parseDouble(probability));
                  errors.add((value - truth) / quantity.quantileMcse().get(probability));
                });
      }
    }
    assertThat(Coverage.covered(errors)).isBetween(0.89, 0.995);
    assertThat(Coverage.beyond(errors, 7)).isZero();
  }

  @ParameterizedTest
  @CsvSource({"mp-qmcmc, 64", "nuts, 16000"})
  void quantilesOutgrowTheKeptDrawsUnlessTheyAreDiscrete(String method, int iterations) {
    Result result =
        Runs.result(
            """
            {"target": {"stan": "parameters { real x; } model { x ~ std_normal(); } generated quantities { real share = (floor(40 * x) + 0.3) / 40; }"},
             "sampler": {"method": "%s"}, "stop": {"iterations": %d}}"""
                .formatted(method, iterations));
    NormalDistribution normal = new NormalDistribution();
    for (String key : List.of("0.025", "0.25", "0.5", "0.75", "0.975")) {
      double p = Double.parseDouble(key);
      double truth = normal.inverseCumulativeProbability(p);
      double errorOfKept = Math.sqrt(p * (1 - p) / 4000) / normal.density(truth);
      Result.Quantity x = Runs.quantity(result, "x");
      assertThat(x.quantileMcse().get(key)).isLessThan(errorOfKept / 2);
      assertThat(x.quantiles().get(key)).isCloseTo(truth, within(5 * x.quantileMcse().get(key)));
      // Only draws can show that no value lies between two steps.
      assertThat(Runs.quantity(result, "share").quantileMcse().get(key))
          .isGreaterThan(errorOfKept / 3);
    }
  }
}
