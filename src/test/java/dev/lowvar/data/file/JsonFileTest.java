package dev.lowvar.data.file;

import static dev.lowvar.data.file.Uploads.read;
import static dev.lowvar.data.file.Uploads.show;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lowvar.data.Dataset;
import dev.lowvar.data.InvalidInput;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonFileTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'x': [1.5, null], 'y': ['a', 'b']}",
        "\uFEFF {'x': ['1.5', 'NA'], 'y': ['a', 'b']}",
        "[{'x': 1.5, 'y': 'a'}, {'y': 'b'}]",
        "{'x': 1.5, 'y': 'a'}\n{'y': 'b', 'x': null}\n",
        "{'meta': {'by': {'id': 1}}, 'rows': [{'x': 1.5, 'y': 'a'}, {'y': 'b'}]}",
        "{'x': {'0': 1.5, '1': null}, 'y': {'0': 'a', '1': 'b'}}",
        "{'columns': ['x', 'y'], 'index': [0, 1], 'data': [[1.5, 'a'], [null, 'b']]}"
      })
  void everyLayoutGivesTheSameTable(String json) {
    String file = json.replace('\'', '"');
    assertThat(show(read(file))).isEqualTo("x=1.5|? y='a'|'b'");
    assertThat(show(read(file.getBytes(UTF_16), Map.of()))).isEqualTo("x=1.5|? y='a'|'b'");
  }

  @Test
  void keepsStansShapes() {
    Dataset dataset =
        read("{\"N\": 2, \"X\": [[1, 2, 3], [4, 5, NaN]], \"t\": {\"1\": 7}, \"e\": []}");
    assertThat(show(dataset)).isEqualTo("N=2 X=1|2|3|4|5|NaN t.1=7 e=");
    assertThat(dataset.columns().get(1).shape()).containsExactly(2, 3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {'x': [1, 2                                   | cannot be read
          {'x': [1], 'x': [2]}                          | Duplicate
          {'x': [[1, 2], [3]]}                          | not rectangular
          [[1, 2], [3, 4]]                              | Row 1 is not an object
          [{'x': 1}] [{'x': 2}]                         | Row 1 is not an object
          [{'x': 1}, {'x': [2]}]                        | In row 2, 'x'
          {'x': {'0': 1, '1': 2}, 'y': {'0': 1, '2': 2}} | 'y' is an object
          {'columns': ['x', 'y'], 'data': [[1]]}        | list of 2 cells
          []                                            | no data
          {}                                            | no data
          """)
  void namesTheCause(String json, String cause) {
    assertThatThrownBy(() -> read(json.replace('\'', '"')))
        .isInstanceOf(InvalidInput.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"```json\n{\"x\": [1]}\n```", "// exported\n[{\"x\": 1}]"})
  void jsonUnderARemarkIsNotTakenForATable(String file) {
    assertThatThrownBy(() -> read(file)).hasMessageContaining("JSON cannot be read");
  }

  @Test
  void countsTheGapsOfSparseRowsAgainstTheLimit() {
    String file = "[" + "{},".repeat(2000) + "{\"x\": 1}]";
    assertThatThrownBy(() -> read(file.getBytes(UTF_8), Map.of(), 1000))
        .isInstanceOf(TooManyCells.class);
  }
}
