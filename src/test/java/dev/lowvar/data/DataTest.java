package dev.lowvar.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lowvar.data.file.Uploads;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DataTest {
  private static Field inline(String json) {
    return new Field(Json.parse(json.replace('\'', '"')), "/target/data");
  }

  private static Variable y(String value) {
    return Data.read(inline("{'y': " + value + "}")).find("y").orElseThrow();
  }

  @Test
  void anIntMayBeWrittenAsAReal() {
    assertThat(y("[10.0, 1e1]").ints()).containsExactly(10, 10);
    assertThatThrownBy(() -> y("10.7").ints()).hasMessageContaining("y is 10.7");
    assertThatThrownBy(() -> y("3000000000").ints()).hasMessageContaining("out of range");
    assertThat(y("3000000000").values()).containsExactly(3e9);
  }

  @Test
  void readsEverySpellingOfWhatIsNotFinite() {
    double infinity = Double.POSITIVE_INFINITY;
    assertThat(y("[NaN, 'NaN', Infinity, 'Inf', '-Inf', '+inf']").values())
        .containsExactly(Double.NaN, Double.NaN, infinity, infinity, -infinity, infinity);
  }

  @ParameterizedTest
  @ValueSource(strings = {"null", "'NA'", "'two'"})
  void aGapIsNamedAndNeverZero(String cell) {
    assertThatThrownBy(() -> y("[1, 0, 1, " + cell + "]"))
        .hasMessageContaining("y[4]")
        .isInstanceOfSatisfying(
            InvalidInput.class,
            e -> assertThat(e.faults().get(0).pointer()).isEqualTo("/target/data/y/3"));
  }

  @Test
  void anEmptyListFitsAnyEmptyShapeAndNoOther() {
    assertThat(y("[]").shaped(0, 3).shape()).containsExactly(0, 3);
    assertThatThrownBy(() -> y("[]").shaped(1, 3)).hasMessageContainingAll("size 1 x 3", "size 0");
  }

  @Test
  void aColumnAnswersToItsNameAndItsIdentifier() {
    Dataset file = Uploads.read("body mass (kg),a\u0301rea,体重,2nd,note\n1,2,3,4,\n5,6,7,8,x\n");
    Data data = Data.read(inline("{}"), file, "/target/dataset");
    assertThat(data.find("body_mass_kg").orElseThrow().values()).containsExactly(1, 5);
    assertThat(data.find("área").orElseThrow().values()).containsExactly(2, 6);
    assertThat(data.find("area").orElseThrow().values()).containsExactly(2, 6);
    assertThat(data.find("体重").orElseThrow().values()).containsExactly(3, 7);
    assertThat(data.find("x2nd").orElseThrow().values()).containsExactly(4, 8);
    assertThat(data.find("N").orElseThrow().values()).containsExactly(2);
    assertThatThrownBy(() -> data.find("note")).hasMessageContainingAll("row 2", "line 3");
  }
}
