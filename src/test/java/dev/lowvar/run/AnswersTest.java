package dev.lowvar.run;

import static dev.lowvar.testing.Runs.quantity;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.data.Json;
import dev.lowvar.testing.Case;
import dev.lowvar.testing.Cases;
import dev.lowvar.testing.Runs;
import java.util.List;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs that mislead other samplers. Chance puts a mean 5 errors out 1 time in 6000. */
class AnswersTest {
  private static final double TOLERANCE = 5;

  @ParameterizedTest
  @ValueSource(strings = {"y ~ bernoulli(p);", "target += bernoulli_lpmf(y | p);"})
  void constantsAreKept(String statement) {
    Result result =
        stan(
            "transformed data { array[10] int y = {0, 1, 0, 0, 0, 0, 0, 0, 0, 1}; }"
                + "parameters { real<lower=0, upper=1> p; } model { "
                + statement
                + " }",
            "");
    assertRight(result, "p", 0.25);
    assertThat(quantity(result, "p").sd()).isCloseTo(0.1201, within(0.001));
    assertThat(result.logEvidence().value())
        .isCloseTo(-Math.log(495), within(TOLERANCE * result.logEvidence().mcse()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "mp-qmcmc", "nuts", "adaptive-im", "rwm", "mala"})
  void aHardEdgeSwitchesTheScoreOff(String method) {
    Result result =
        expression(
            "x > 0 ? -x^2/2 : negative_infinity()",
            ", \"sampler\": {\"method\": \"" + method + "\"}");
    Result.Quantity x = quantity(result, "x");
    assertThat(x.mean()).isCloseTo(Math.sqrt(2 / Math.PI), within(TOLERANCE * x.mcse()));
    assertThat(x.estimates()).doesNotContainKey("score-cv");
  }

  @Test
  void anEdgeBeyondTheDrawsIsSeenToo() {
    // The truncation at 5 moves the mean by 1.5e-6, where the score would claim an exact 0.
    Result result =
        stan("parameters { real x; } model { x ~ std_normal(); target += 0 * sqrt(5 - x); }", "");
    assertRight(result, "x", -1.4867199409e-6);
  }

  @Test
  void aHarmlessEdgeDoesNotHideAHardOne() {
    Result result =
        stan(
            "parameters { real x; real y; } model { target += 5 * log(x) - x - y^2 / 2; y ~ uniform(-3.5, 100); }",
            "");
    NormalDistribution normal = new NormalDistribution();
    assertRight(result, "y", normal.density(3.5) / normal.cumulativeProbability(3.5));
  }

  @Test
  void aModeThatIsNotWeighedIsOwnedUpTo() {
    String twoModes = "log_mix(%s, normal_lpdf(x | 0, 1), normal_lpdf(x | 60, 1))";
    Result hurried = expression(twoModes.formatted(0.3), ", \"stop\": {\"evaluations\": 500}");
    Result chained =
        expression(twoModes.formatted(0.9995), ", \"sampler\": {\"method\": \"nuts\"}");
    for (Result result : List.of(hurried, chained)) {
      assertThat(message(result, "modes-missed")).isNotEmpty();
      assertThat(result.verdict()).isNotEqualTo("reliable");
    }
    assertRight(expression(twoModes.formatted(0.9995), ""), "x", 0.03);
  }

  @Test
  void quantitiesWhoseSquaresLeaveTheRangeAreStillJudged() {
    Result result =
        expression(
            "-x^2/2",
            ", \"quantities\": {\"tiny\": \"1e-200 * (x + 1)\", \"vast\": \"1e200 * (x + 1)\"}");
    assertRight(result, "tiny", 1e-200);
    assertRight(result, "vast", 1e200);
    Result wild = expression("-x^2/2", ", \"quantities\": {\"q\": \"exp(120 * x)\"}");
    assertThat(wild.verdict()).isEqualTo("unreliable");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 0.01, 0.002})
  void aSlabUnderASpikeIsFound(double spike) {
    Result result =
        expression(
            "log_mix(0.5, normal_lpdf(x | 1, %s), normal_lpdf(x | 1, 10))".formatted(spike),
            ", \"quantities\": {\"square\": \"(x - 1)^2\"}");
    assertRight(result, "square", (100 + spike * spike) / 2);
  }

  @Test
  void aJumpSwitchesTheScoreOff() {
    assertRight(expression("-x^2/2 + (x > 0 ? log(3) : 0)", ""), "x", Math.sqrt(2 / Math.PI) / 2);
  }

  @Test
  void undefinedPointsAreCountedAndOneIsShown() {
    Result result = expression("log(x) - x", "");
    assertRight(result, "x", 2);
    assertThat(message(result, "rejected-points"))
        .containsPattern("\\d+ points were rejected.*x = -");
  }

  @Test
  void overlappingModesRaiseNoAlarm() {
    Result result = expression("log_mix(0.5, normal_lpdf(x | -2, 1), normal_lpdf(x | 2, 1))", "");
    assertRight(result, "x", 0);
    assertThat(quantity(result, "x").sd()).isCloseTo(Math.sqrt(5), within(0.01));
  }

  @ParameterizedTest
  @ValueSource(doubles = {10, 3.5, 60, 1000})
  void separateModesAreWeighed(double gap) {
    Result result =
        expression(
            "log_mix(0.3, normal_lpdf(x | -%s, 1), normal_lpdf(x | %s, 1))".formatted(gap, gap),
            "");
    assertRight(result, "x", 0.4 * gap);
    assertThat(message(result, "several-modes")).contains("there may be others");
  }

  @Test
  void moreModesThanCanBeFoundAreOwnedUpTo() {
    Result result =
        stan(
            "parameters { vector[8] x; } model { square(x) ~ normal(9, 1); }",
            ", \"stop\": {\"iterations\": 4}");
    assertThat(message(result, "modes-missed")).contains("probably missing");
    assertThat(result.verdict()).isNotEqualTo("reliable");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aCauchyHasAMedianButNoMean(int seed) {
    Result result = expression("-log1p(x^2)", ", \"seed\": " + seed);
    Result.Quantity x = quantity(result, "x");
    assertThat(x.quantiles().get("0.5"))
        .isCloseTo(0, within(TOLERANCE * x.quantileMcse().get("0.5")));
    assertThat(message(result, "heavy-tail")).contains("mean").contains("may not exist");
    assertThat(result.verdict()).isNotEqualTo("reliable");
  }

  @ParameterizedTest
  @ValueSource(strings = {"mp-qmcmc", "nuts", "adaptive-im", "rwm", "mala", "ula"})
  void noMethodTrustsACauchy(String method) {
    for (int seed = 1; seed <= 2; seed++) {
      String more =
          ", \"sampler\": {\"method\": \"%s\"}, \"stop\": {\"evaluations\": 200000}, \"seed\": %d";
      assertThat(expression("-log1p(x^2)", more.formatted(method, seed)).verdict())
          .isNotEqualTo("reliable");
    }
  }

  @Test
  void aTailThatStartsBeyondTheDrawsIsSeen() {
    // The variance is infinite, but only the last ten-millionth of the mass says so.
    Result result =
        expression(
            "double_exponential_lpdf(x | 0, 1)",
            ", \"quantities\": {\"q\": \"x + exp(0.9 * (x - 12))\"}, \"stop\": {\"iterations\": 64}");
    assertThat(message(result, "heavy-tail")).contains("tail of q ");
  }

  @Test
  void aQuantityIsJudgedByItsOwnTail() {
    Result bounded = expression("-x^2/2", ", \"quantities\": {\"p\": \"Phi(2 * x - 6)\"}");
    assertRight(bounded, "p", new NormalDistribution().cumulativeProbability(-6 / Math.sqrt(5)));
    Result reciprocal = expression("-x^2/2", ", \"quantities\": {\"r\": \"1 / (x - 0.3)\"}");
    assertThat(message(reciprocal, "heavy-tail")).contains("tail of r ");
    assertThat(reciprocal.verdict()).isNotEqualTo("reliable");
  }

  @Test
  void anImproperPosteriorIsCalledSo() {
    Result separable =
        Runs.result(
            """
        {"target": {"model": "logistic-regression", "options": {"response": "y", "priorScale": "flat"},
                    "data": {"x": [1, 2, 3, 4, 5, 6], "y": [0, 0, 0, 1, 1, 1]}}}""");
    Result ridge = stan("parameters { real a; real b; } model { 1 ~ normal(a + b, 1); }", "");
    Result unused = stan("parameters { real a; real<lower=0> b; } model { a ~ normal(0, 1); }", "");
    Result level = stan("parameters { real<lower=0> s; } model { 1 ~ normal(0, s); }", "");
    for (Result result : List.of(expression("0 * x", ""), separable, ridge, unused, level)) {
      assertThat(message(result, "improper-posterior")).contains("looks improper");
      assertThat(result.verdict()).isEqualTo("unreliable");
      assertThat(result.logEvidence()).isNull();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"funnel, d = 10", "eight schools, centred"})
  void aFunnelComesOutRight(String name) {
    Case funnel = Cases.named(name);
    Result result = Runs.result(funnel.request(1, "\"stop\": {\"precision\": 0.03}"));
    assertThat(funnel.errors(result)).allMatch(error -> Math.abs(error) < TOLERANCE);
    // The funnel's x has a lognormal scale, so its tail is rightly called heavy.
    assertThat(result.warnings())
        .noneMatch(warning -> List.of("divergences", "chains-apart").contains(warning.code()));
  }

  @Test
  void separateModesDoNotExcuseAUselessProposal() {
    Result result =
        stan(
            "parameters { real s; vector[200] x; } model { square(s) ~ normal(9, 1); target += sum(x - exp(x)); }",
            ", \"keep\": [\"s\"], \"stop\": {\"evaluations\": 100000}");
    assertThat(result.diagnostics().get("modesFound")).isEqualTo(2);
    assertThat(result.method()).isEqualTo("nuts");
  }

  @Test
  void scalesMayLieFarApart() {
    Result result =
        stan(
            "parameters { real a; real b; } model { a ~ normal(1e9, 1); b ~ normal(0, 1e-9); }",
            "");
    assertRight(result, "a", 1e9);
    assertRight(result, "b", 0);
    assertThat(quantity(result, "a").sd()).isCloseTo(1, within(0.01));
    assertThat(quantity(result, "b").sd()).isCloseTo(1e-9, within(1e-11));
  }

  @Test
  void constantAndInfiniteQuantitiesAreMarked() {
    Result result =
        expression("-x^2/2", ", \"quantities\": {\"one\": \"1\", \"huge\": \"1 / (x - x)\"}");
    assertRight(result, "x", 0);
    assertThat(quantity(result, "one"))
        .extracting("flag", "mean", "mcse")
        .containsExactly("constant", 1.0, 0.0);
    assertThat(quantity(result, "huge"))
        .extracting("flag", "mean")
        .containsExactly("not-finite", null);
    assertThat(Json.MAPPER.writeValueAsString(result)).doesNotContain("NaN", "Infinity");
  }

  @Test
  void aProgramWithoutParametersSimulates() {
    assertRight(stan("generated quantities { real y = normal_rng(3, 1); }", ""), "y", 3);
  }

  @Test
  void aMissingBoundIsNamed() {
    assertThatThrownBy(() -> stan("parameters { vector[100] u; } model { u ~ gamma(1, 1); }", ""))
        .isInstanceOf(InvalidInput.class)
        .hasMessageContaining("u ~ gamma(1, 1)")
        .hasMessageContaining("<lower=0>");
  }

  @Test
  void aGivenStartIsUsedOrBlamed() {
    String program = "parameters { real x; } model { x ~ uniform(100, 101); }";
    assertRight(stan(program, ", \"init\": {\"x\": 100.5}"), "x", 100.5);
    assertThatThrownBy(() -> stan(program, ", \"init\": {\"x\": 0}"))
        .isInstanceOfSatisfying(
            InvalidInput.class, e -> assertThat(e.faults().get(0).pointer()).isEqualTo("/init"))
        .hasMessageContaining("x = 0");
  }

  private static void assertRight(Result result, String name, double truth) {
    Result.Quantity quantity = quantity(result, name);
    assertThat(result.verdict()).as("%s", result.warnings()).isEqualTo("reliable");
    assertThat(quantity.mcse()).isLessThanOrEqualTo(0.01 * quantity.sd());
    assertThat(quantity.mean()).isCloseTo(truth, within(TOLERANCE * quantity.mcse()));
  }

  private static String message(Result result, String code) {
    assertThat(result.warnings())
        .as("%s", result.quantities().get(0))
        .extracting("code")
        .contains(code);
    return result.warnings().stream()
        .filter(warning -> warning.code().equals(code))
        .findFirst()
        .orElseThrow()
        .message();
  }

  private static Result expression(String logDensity, String more) {
    return Runs.result(
        "{\"target\": {\"logDensity\": \"%s\", \"parameters\": {\"x\": {}}}%s}"
            .formatted(logDensity, more));
  }

  private static Result stan(String program, String more) {
    return Runs.result("{\"target\": {\"stan\": \"%s\"}%s}".formatted(program, more));
  }
}
