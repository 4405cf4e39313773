package dev.lowvar.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;

class FieldTest {
  private static Field field(String json) {
    return Field.root(JsonMapper.shared().readTree(json));
  }

  @Test
  void anUnknownFieldIsPointedAtWithTheNearestName() {
    Field stop = field("{\"stop\": {\"precison\": 1}}").get("stop");
    InvalidInput error =
        assertThrows(InvalidInput.class, () -> stop.only(List.of("precision", "seconds")));
    assertThat(error.faults().get(0).pointer()).isEqualTo("/stop/precison");
    assertThat(error).hasMessageContaining("Did you mean 'precision'?");
  }

  @Test
  void pointersEscapeSlashAndTilde() {
    assertThat(field("{}").get("a/b~").pointer()).isEqualTo("/a~1b~0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"10", "10.0", "1e1"})
  void wholeNumbersMayBeWrittenAsReals(String ten) {
    assertThat(field(ten).whole(0, 10)).isEqualTo(10);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "9.5",
        "11",
        "-1",
        "1e999",
        "123456789012345678901234567890",
        "\"3\"",
        "true",
        "null",
        "[1]"
      })
  void anythingElseIsNoWholeNumberInRange(String json) {
    assertThatThrownBy(() -> field(json).whole(0, 10))
        .isInstanceOf(InvalidInput.class)
        .hasMessageContaining("a whole number from 0 to 10");
  }
}
