package dev.lowvar.model;

import dev.lowvar.data.Column;
import dev.lowvar.data.Places;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** A regression's response, as the numbers that its likelihood takes. */
final class Responses {
  private static final Set<String> SUCCESSES =
      Set.of(
          "1",
          "true",
          "t",
          "yes",
          "y",
          "success",
          "positive",
          "pos",
          "present",
          "pass",
          "case",
          "on",
          "+",
          "ja",
          "oui",
          "si",
          "sí",
          "sim",
          "wahr",
          "vrai");
  private static final Set<String> FAILURES =
      Set.of(
          "0",
          "false",
          "f",
          "no",
          "n",
          "failure",
          "negative",
          "neg",
          "absent",
          "fail",
          "control",
          "off",
          "-",
          "nein",
          "nee",
          "non",
          "não",
          "falsch",
          "faux",
          "falso");

  private Responses() {}

  static double[] reals(Table table) {
    Column column = table.response.column();
    if (column.type() == Column.Type.TEXT) {
      int cell = column.firstText();
      throw table.response.invalid(
          cell,
          "is the text %s, but the response must be a number.%s"
              .formatted(
                  Places.quote(column.text(cell)),
                  column.levels().size() == 2
                      ? " For two outcomes, use logistic-regression."
                      : ""));
    }
    return Arrays.stream(table.rows).mapToDouble(row -> column.values()[row]).toArray();
  }

  static double[] counts(Table table) {
    double[] counts = reals(table);
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] < 0 || counts[i] != (int) counts[i]) {
        throw table.response.invalid(
            table.rows[i],
            "is %s, but a count must be a whole number from 0 to 2147483647."
                .formatted(Places.number(counts[i])));
      }
    }
    return counts;
  }

  /**
   * Codes two values as 0 and 1. The 1 is the larger number, the word for success, or failing those
   * the later text in the alphabet, as in R. Any coding but 0 and 1 is added to {@code notes}.
   */
  static double[] binary(Table table, List<String> notes) {
    Column column = table.response.column();
    List<Integer> firsts = firstOfEachValue(table);
    if (firsts.isEmpty()) {
      return new double[0];
    }
    firsts.sort(
        column.levels().isEmpty()
            ? Comparator.comparingDouble(row -> column.values()[row])
            : Comparator.<Integer>comparingInt(row -> meaning(folded(column, row)))
                .thenComparing(row -> folded(column, row)));
    int last = firsts.get(firsts.size() - 1);
    String high = folded(column, last);
    if (firsts.size() == 1 && meaning(high) == 0) {
      throw table.response.invalid(
          last,
          "is %s, as is every other row, so its meaning is unknown. Code the response as 0 and 1."
              .formatted(Places.quote(column.text(last))));
    }
    boolean highIsOne = firsts.size() == 2 || meaning(high) > 0;
    List<String> coding = new ArrayList<>();
    boolean plain = true;
    for (int row : firsts.size() == 2 ? List.of(last, firsts.get(0)) : firsts) {
      String code = row == last && highIsOne ? "1" : "0";
      plain &= column.text(row).equals(code);
      coding.add(Places.quote(column.text(row)) + " as " + code);
    }
    if (!plain) {
      notes.add(
          "The response %s is coded %s."
              .formatted(Table.name(table.response), String.join(" and ", coding)));
    }
    return Arrays.stream(table.rows)
        .mapToDouble(row -> highIsOne && same(column, row, last) ? 1 : 0)
        .toArray();
  }

  private static List<Integer> firstOfEachValue(Table table) {
    Column column = table.response.column();
    List<Integer> firsts = new ArrayList<>();
    for (int row : table.rows) {
      if (firsts.stream().noneMatch(first -> same(column, row, first))) {
        if (firsts.size() == 2) {
          throw table.response.invalid(
              row,
              "is %s, after %s and %s, but the response of a logistic regression takes only two values."
                  .formatted(
                      Places.quote(column.text(row)),
                      Places.quote(column.text(firsts.get(0))),
                      Places.quote(column.text(firsts.get(1)))));
        }
        firsts.add(row);
      }
    }
    return firsts;
  }

  private static boolean same(Column column, int row, int other) {
    return column.values()[row] == column.values()[other]
        || (!column.levels().isEmpty() && column.text(row).equalsIgnoreCase(column.text(other)));
  }

  private static String folded(Column column, int row) {
    return column.text(row).toLowerCase(Locale.ROOT);
  }

  private static int meaning(String word) {
    return SUCCESSES.contains(word) ? 1 : FAILURES.contains(word) ? -1 : 0;
  }
}
