package dev.lowvar.service.draws;

import dev.lowvar.data.Spelling;
import dev.lowvar.service.http.Refusal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads {@code variables=beta,m[1,2]}: whole variables and single elements, in the order given. */
final class Selection {
  /** A comma that is not inside brackets. */
  private static final Pattern SEPARATOR = Pattern.compile(",(?![\\d,]*])");

  private Selection() {}

  static int[] of(List<String> names, @Nullable String variables) {
    if (variables == null || variables.isBlank()) {
      return IntStream.range(0, names.size()).toArray();
    }
    Map<String, List<Integer>> known = new LinkedHashMap<>();
    for (int k = 0; k < names.size(); k++) {
      known.computeIfAbsent(variable(names.get(k)), name -> new ArrayList<>()).add(k);
      known.putIfAbsent(names.get(k), new ArrayList<>(List.of(k)));
    }
    return SEPARATOR
        .splitAsStream(variables.replaceAll("\\s*([,\\[\\]])\\s*", "$1").strip())
        .flatMap(
            name -> {
              List<Integer> columns = known.get(name);
              if (columns == null) {
                throw Refusal.invalid(
                    "variables names '"
                        + name
                        + "', which this job did not keep."
                        + Spelling.suggestion(name, known.keySet()));
              }
              return columns.stream();
            })
        .distinct()
        .mapToInt(Integer::intValue)
        .toArray();
  }

  /** The name without its indices. */
  static String variable(String name) {
    int bracket = name.indexOf('[');
    return bracket < 0 ? name : name.substring(0, bracket);
  }
}
