package dev.lowvar.library;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lowvar.graph.Node;
import dev.lowvar.language.Type;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Compares the shape and the elements of each call in stan-values.txt with Stan's result. */
class AgreementWithStanTest {
  private final Map<String, Value> variables = new HashMap<>();

  @Test
  void givesWhatStanGives() throws IOException {
    SoftAssertions all = new SoftAssertions();
    int calls = 0;
    try (InputStream file =
        Objects.requireNonNull(getClass().getResourceAsStream("stan-values.txt"))) {
      for (String line : new String(file.readAllBytes(), UTF_8).lines().toList()) {
        if (line.contains(" := ")) {
          declare(line);
        } else if (!line.startsWith("#")) {
          all.assertThatCode(() -> check(line)).as(line).doesNotThrowAnyException();
          calls++;
        }
      }
    }
    all.assertAll();
    assertThat(calls).isGreaterThan(300);
  }

  private void declare(String line) {
    String[] parts = line.split(" := ", -1);
    List<String> words = List.of(parts[0].split(" ", -1));
    Type.Base base = Type.Base.valueOf(words.get(words.size() - 2).toUpperCase(Locale.ROOT));
    Value read = read(parts[1]);
    variables.put(
        words.get(words.size() - 1),
        new Value(new Type(base, words.size() - 2), read.shape(), read.node()));
  }

  private void check(String line) {
    String given = line.substring(line.indexOf('(') + 1, line.indexOf(')'));
    Object[] arguments =
        Arrays.stream(given.split(", ", -1))
            .filter(text -> !text.isEmpty())
            .map(text -> variables.containsKey(text) ? variables.get(text) : number(text))
            .toArray();
    Value actual = Calls.call(line.substring(0, line.indexOf('(')), arguments);
    Value expected = read(line.substring(line.indexOf(") = ") + 4));
    assertThat(actual.shape()).isEqualTo(expected.shape());
    for (int i = 0; i < actual.size(); i++) {
      double floor = actual.size() == 1 ? 1e-300 : 1e-2;
      Calls.assertClose(
          "element " + i, actual.constants()[i], expected.constants()[i], 1e-11, floor);
    }
  }

  private static Value number(String text) {
    return text.matches("-?\\d+")
        ? Value.integer(Integer.parseInt(text))
        : Calls.real(Double.parseDouble(text));
  }

  private static Value read(String text) {
    List<Integer> shape = new ArrayList<>();
    for (JsonNode part = JsonMapper.shared().readTree(text); part.isArray(); part = part.get(0)) {
      shape.add(part.size());
    }
    double[] elements =
        Arrays.stream(text.replaceAll("[\\[\\]]", "").split(",", -1))
            .mapToDouble(Double::parseDouble)
            .toArray();
    return new Value(new Type(Type.Base.REAL, shape.size()), shape, Node.constant(elements));
  }
}
