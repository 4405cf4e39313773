package dev.lowvar.model;

import dev.lowvar.data.Cells;
import dev.lowvar.data.Column;
import dev.lowvar.data.Data;
import dev.lowvar.data.InvalidInput;
import dev.lowvar.data.Places;
import dev.lowvar.data.Spelling;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** How one of the user's columns becomes columns of the design matrix. */
sealed interface Term {
  Data.Entry entry();

  /** One for each column that it adds. */
  List<String> labels();

  /** Its {@code k}th column, by row of the user's data. */
  IntToDoubleFunction column(int k);

  /** Its columns for a new row, in which {@code given} is its cell. */
  double[] encode(Data.Entry given, Data row);

  /**
   * Text is categorical, and numbers are so on request.
   *
   * @param categorical whether the user declared it so, which lifts the checks against slips
   */
  static Term of(Data.Entry entry, int[] rows, boolean categorical, List<String> notes) {
    if (!categorical && entry.column().type() != Column.Type.TEXT) {
      return new Numeric(entry);
    }
    Categorical term = Categorical.of(entry, rows);
    if (!categorical) {
      term.refuseSlips(rows);
    }
    notes.add(term.note());
    return term;
  }

  /** Numbers or truth values, in a column or a matrix. */
  record Numeric(Data.Entry entry) implements Term {
    @Override
    public List<String> labels() {
      Column column = entry.column();
      return column.shape().length == 1
          ? List.of(column.name())
          : IntStream.rangeClosed(1, Table.width(column))
              .mapToObj(k -> column.name() + "[" + k + "]")
              .toList();
    }

    @Override
    public IntToDoubleFunction column(int k) {
      double[] values = entry.column().values();
      int width = Table.width(entry.column());
      return row -> values[row * width + k];
    }

    @Override
    public double[] encode(Data.Entry given, Data row) {
      var variable =
          row.find(given.column().name()).orElseThrow().shaped(Table.width(entry.column()));
      for (int i = 0; i < variable.values().length; i++) {
        if (!Double.isFinite(variable.values()[i])) {
          throw given.invalid(i, "must be finite.");
        }
      }
      return variable.values();
    }
  }

  /**
   * Treatment coding: an indicator for every level but the first.
   *
   * @param codes each level's value in the column
   */
  record Categorical(Data.Entry entry, List<String> levels, List<Double> codes) implements Term {
    /** Beyond this many levels, text is more likely a name, a date or a remark. */
    private static final int MOST_UNDECLARED_LEVELS = 100;

    /** Amounts and percentages are text, but no categories. */
    private static final Pattern UNITS = Pattern.compile("[\\p{Sc}%() ]");

    /** Levels are sorted, so that the order of the rows does not choose the baseline. */
    static Categorical of(Data.Entry entry, int[] rows) {
      Column column = entry.column();
      if (column.shape().length != 1) {
        throw entry.invalid(
            Math.max(0, column.firstText()), "cannot be a category: a matrix holds numbers.");
      }
      List<String> texts = column.levels();
      Comparator<Double> order =
          texts.isEmpty()
              ? Comparator.naturalOrder()
              : Comparator.comparing(
                  code -> texts.get(code.intValue()),
                  String.CASE_INSENSITIVE_ORDER.thenComparing(Comparator.naturalOrder()));
      // Adding 0 makes -0 the same level as 0.
      List<Double> codes =
          Arrays.stream(rows)
              .mapToObj(row -> column.values()[row] + 0.0)
              .distinct()
              .sorted(order)
              .toList();
      List<String> levels =
          codes.stream()
              .map(code -> texts.isEmpty() ? Places.number(code) : texts.get(code.intValue()))
              .toList();
      return new Categorical(entry, levels, codes);
    }

    /** A column of numbers with a stray mark in it, or of names, must not become indicators. */
    void refuseSlips(int[] rows) {
      Column column = entry.column();
      String remedy = " If it does hold categories, list it in the option 'categorical'.";
      long numbers =
          levels.stream()
              .map(level -> UNITS.matcher(level).replaceAll(""))
              .filter(Cells::looksNumeric)
              .count();
      if (numbers > 0 && 2 * numbers >= levels.size()) {
        int cell = column.firstText();
        throw entry.invalid(
            cell,
            "is the text %s, in a column that looks numeric. Write a number, or leave it empty.%s"
                .formatted(Places.quote(column.text(cell)), remedy));
      }
      boolean fewRepeats = levels.size() > 5 && 10L * levels.size() > 9L * rows.length;
      if (fewRepeats || levels.size() > MOST_UNDECLARED_LEVELS) {
        throw new InvalidInput(
            entry.pointer(),
            "%s has %s different texts in %s rows, such as %s, as names or dates would. Leave it out of 'predictors'.%s"
                .formatted(
                    Table.name(entry),
                    levels.size(),
                    rows.length,
                    Places.quote(levels.get(0)),
                    remedy));
      }
    }

    String note() {
      long folded = levels.stream().map(level -> level.toLowerCase(Locale.ROOT)).distinct().count();
      return "%s is dummy-coded: %s levels, against the baseline %s.%s"
          .formatted(
              Table.name(entry),
              levels.size(),
              Places.quote(levels.isEmpty() ? "" : levels.get(0)),
              folded < levels.size() ? " Levels that differ only in case are kept apart." : "");
    }

    @Override
    public List<String> labels() {
      return levels.stream().skip(1).map(level -> entry.column().name() + "=" + level).toList();
    }

    @Override
    public IntToDoubleFunction column(int k) {
      double[] values = entry.column().values();
      double code = codes.get(k + 1);
      return row -> values[row] == code ? 1 : 0;
    }

    @Override
    public double[] encode(Data.Entry given, Data row) {
      Column cell = given.column();
      if (cell.values().length != 1 || !cell.gaps().isEmpty()) {
        throw new InvalidInput(
            given.pointer(), Table.name(entry) + " must be one of its column's levels.");
      }
      int level = levels.indexOf(cell.text(0));
      if (level < 0) {
        throw given.invalid(
            0,
            "is %s, which no row of the data has.%s"
                .formatted(Places.quote(cell.text(0)), Spelling.suggestion(cell.text(0), levels)));
      }
      return IntStream.range(1, levels.size()).mapToDouble(k -> k == level ? 1 : 0).toArray();
    }
  }
}
