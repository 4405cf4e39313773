package dev.lowvar.data.file;

import dev.lowvar.data.Cells;
import dev.lowvar.data.Places;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the cells of one column show: whether they are numbers, and with which decimal mark. */
final class Survey {
  /** The first cell of some kind. */
  private record Witness(String cell, int line) {
    @Override
    public String toString() {
      return Places.quote(cell) + " on line " + line;
    }
  }

  private final String name;
  private long numbers;
  private long words;
  private char currency;
  private @Nullable Witness word;
  private @Nullable Witness needsPoint;
  private @Nullable Witness needsComma;

  /** Such as 1.234, which is a number either way, but not the same one. */
  private @Nullable Witness twoWays;

  Survey(String name) {
    this.name = Places.quote(name);
  }

  void add(String cell, int line) {
    if (Cells.isGap(cell)) {
      return;
    }
    String point = Numeral.plain(cell, '.');
    // Once a point is needed, whether a comma would do as well is of no interest.
    String comma = point != null && needsPoint != null ? point : Numeral.plain(cell, ',');
    boolean number = point != null || comma != null || Cells.nonFinite(cell).isPresent();
    char sign = number ? Numeral.currency(cell) : 0;
    currency = currency == 0 ? sign : currency;
    // Amounts in two currencies are not numbers on one scale.
    if (!number || (sign != 0 && sign != currency)) {
      words++;
      word = first(word, cell, line);
      return;
    }
    numbers++;
    if (point != null && comma == null) {
      needsPoint = first(needsPoint, cell, line);
    } else if (point == null && comma != null) {
      needsComma = first(needsComma, cell, line);
    } else if (point != null && !point.equals(comma)) {
      twoWays = first(twoWays, cell, line);
    }
  }

  boolean isText() {
    return words > 0;
  }

  boolean isEmpty() {
    return words + numbers == 0;
  }

  /** Tells of a currency sign, and of a column of numbers that a stray word made text. */
  void note(List<String> notes) {
    if (words == 0 && currency != 0) {
      notes.add("%s is read as numbers, without its sign %s.".formatted(name, currency));
    }
    if (words > 0 && numbers >= words) {
      notes.add(
          "%s is read as text, because %s is not a number like the rest.".formatted(name, word));
    }
  }

  /** The decimal mark that the file's numeric columns agree on, if they show one. */
  static @Nullable Character shown(List<Survey> columns) {
    boolean point = columns.stream().anyMatch(c -> !c.isText() && c.needsPoint != null);
    boolean comma = columns.stream().anyMatch(c -> !c.isText() && c.needsComma != null);
    return point == comma ? null : Character.valueOf(point ? '.' : ',');
  }

  /**
   * The decimal mark of this column of numbers. What is assumed goes into {@code notes}.
   *
   * @param given by the user
   * @param shown by the file as a whole
   */
  char decimal(
      @Nullable Character given, @Nullable Character shown, char delimiter, List<String> notes) {
    if (given != null) {
      Witness against = given == '.' ? needsComma : needsPoint;
      if (against != null) {
        throw Row.invalid(
            against.line,
            "In %s, %s is not a number with a decimal %s."
                .formatted(name, against, Mark.name(given)));
      }
      return given;
    }
    if (needsPoint != null && needsComma != null) {
      throw Row.invalid(
          Math.max(needsPoint.line, needsComma.line),
          "%s mixes decimal marks: it has %s, and %s. Use one throughout."
              .formatted(name, needsPoint, needsComma));
    }
    char decimal = needsComma != null ? ',' : '.';
    if (twoWays != null && needsPoint == null && needsComma == null) {
      decimal = resolve(twoWays, shown, delimiter);
      if (decimal == '.' && shown == null && delimiter != ',') {
        noteOnce(
            notes,
            "A point was taken as the decimal mark. If it groups thousands, add ?decimal=comma.");
      }
    }
    if (decimal == ',') {
      noteOnce(notes, "A comma is the decimal mark.");
    }
    if (twoWays != null && twoWays.cell.indexOf(decimal) < 0) {
      notes.add(
          "In %s, %s is read as %s."
              .formatted(name, twoWays, Places.number(Numeral.value(twoWays.cell, decimal))));
    }
    return decimal;
  }

  /** Semicolons come from places where a point may group thousands; elsewhere it seldom does. */
  private char resolve(Witness cell, @Nullable Character shown, char delimiter) {
    boolean hasPoint = cell.cell.contains(".");
    if (shown != null && !(shown == ',' && hasPoint && delimiter == ',')) {
      return shown;
    }
    if (shown == null && hasPoint && delimiter != ';') {
      return '.';
    }
    throw Row.invalid(
        cell.line,
        "In %s, %s could be %s or %s. Say which is the decimal mark: add ?decimal=point or ?decimal=comma."
            .formatted(
                name,
                cell,
                Places.number(Numeral.value(cell.cell, '.')),
                Places.number(Numeral.value(cell.cell, ','))));
  }

  private static Witness first(@Nullable Witness earlier, String cell, int line) {
    return earlier == null ? new Witness(cell, line) : earlier;
  }

  private static void noteOnce(List<String> notes, String note) {
    if (!notes.contains(note)) {
      notes.add(note);
    }
  }
}
