package dev.lowvar.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.data.Json;
import dev.lowvar.testing.Known;
import dev.lowvar.testing.Runs;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Requests at the ends of their ranges give a result that owns up to its weakness, or a refusal.
 */
class OddRequestsTest {
  private static final Known SKEWED = Known.skewed(2, 3);

  static Stream<Arguments> extremes() {
    return Methods.all().stream()
        .flatMap(
            method ->
                Stream.of(
                        "}, \"stop\": {\"evaluations\": 1}",
                        "}, \"stop\": {\"evaluations\": 500}",
                        "}, \"stop\": {\"iterations\": 1}",
                        "}, \"stop\": {\"iterations\": 3}, \"replicates\": 2, \"draws\": 0",
                        "}, \"stop\": {\"iterations\": 2}, \"replicates\": 200, \"draws\": 1",
                        ", \"warmup\": 0}, \"stop\": {\"precision\": 1000}")
                    .map(rest -> Arguments.of(method.name(), rest)));
  }

  @ParameterizedTest
  @MethodSource("extremes")
  void anExtremeRequestIsRightOrDoubted(String method, String rest) {
    Result result =
        Runs.result(SKEWED, "{\"sampler\": {\"method\": \"" + method + "\"" + rest + "}");
    assertThat(Json.MAPPER.writeValueAsString(result)).doesNotContain("\"NaN\"", "Infinity");
    if (result.verdict().equals("reliable")) {
      Result.Quantity x = result.quantities().get(0);
      assertThat(Math.abs(x.mean() - SKEWED.truth(0)) / x.mcse()).isLessThan(5);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {"stop": {"precison": 0.1}}                                  | /stop/precison      | precision
      {"stop": {"precision": 0}}                                   | /stop/precision     | above 0
      {"replicates": 1}                                            | /replicates         | from 2
      {"sampler": {"method": "nut"}}                               | /sampler/method     | nuts
      {"sampler": {"method": "nuts", "proposals": 8}}              | /sampler/proposals  | mp-qmcmc
      {"sampler": {"proposals": 8}}                                | /sampler/proposals  | mp-qmcmc
      {"sampler": {"method": "mp-qmcmc", "stepSize": 1}}           | /sampler/stepSize   | random-walk
      {"sampler": {"method": "nuts"}, "estimators": ["imcv"]}      | /estimators/0       | score-cv
      {"estimators": ["imcv", "pooled"]}                           | /estimators         | No one method
      """)
  void aBadRequestIsRefusedAtItsField(String request, String pointer, String hint) {
    assertThatThrownBy(() -> Plan.of(Json.parse(request), 1, SKEWED))
        .hasMessageContaining(hint)
        .isInstanceOfSatisfying(
            InvalidInput.class, e -> assertThat(e.faults().get(0).pointer()).isEqualTo(pointer));
  }
}
