package dev.lowvar.data.file;

import dev.lowvar.data.Cells;
import dev.lowvar.data.Column;
import dev.lowvar.data.ColumnBuilder;
import dev.lowvar.data.InvalidInput;
import dev.lowvar.data.Names;
import dev.lowvar.data.Places;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads CSV and its kin in two passes. The first finds the size and what each column holds; the
 * second fills arrays of just that size.
 */
final class Delimited {
  /** What pandas and readr call the unnamed first column when they save a file again. */
  private static final Pattern UNNAMED = Pattern.compile("|Unnamed: 0|\\.\\.\\.1");

  private static final Pattern SUMMARY =
      Pattern.compile("(?i)((grand )?totals?|sum|summe|gesamt|totaal|totale|average):?");

  private final Text text;
  private final Layout layout;
  private final long mostCells;
  private final List<String> notes;
  private final List<Survey> surveys;
  private int height;
  private int summaries;
  private @Nullable Row last;

  private Delimited(Text text, Layout layout, long mostCells, List<String> notes) {
    this.text = text;
    this.layout = layout;
    this.mostCells = mostCells;
    this.notes = notes;
    surveys = layout.names().stream().map(Survey::new).toList();
  }

  static List<Column> read(Text text, ReadOptions options, long mostCells, List<String> notes)
      throws IOException {
    Delimited file = new Delimited(text, Layout.of(text, options, notes), mostCells, notes);
    Body.read(text, file.layout, notes, file::survey);
    file.checkEnd();
    return file.fill(file.decimals(options.decimal()));
  }

  private void survey(Row row) {
    TooManyCells.check((long) ++height * surveys.size(), mostCells);
    for (int j = 0; j < surveys.size(); j++) {
      surveys.get(j).add(row.cell(j), row.line());
    }
    summaries += isSummary(row) ? 1 : 0;
    last = row;
  }

  private static boolean isSummary(Row row) {
    String first = row.cell(0);
    return !first.isEmpty() && first.charAt(0) >= 'A' && SUMMARY.matcher(first).matches();
  }

  private void checkEnd() {
    if (last == null) {
      throw new InvalidInput(
          "",
          "The file has no rows below its column names (%s)."
              .formatted(Places.quote(String.join(", ", layout.names()))));
    }
    if (summaries == 1 && height > 2 && surveys.size() > 1 && isSummary(last)) {
      throw last.invalid(
          "Line %s starts with %s, so it seems to sum up the rows above. Remove it; or if it is data, move it up."
              .formatted(last.line(), Places.quote(last.cell(0))));
    }
  }

  private char[] decimals(@Nullable Character given) {
    Character shown = Survey.shown(surveys);
    char[] decimals = new char[surveys.size()];
    for (int j = 0; j < decimals.length; j++) {
      Survey survey = surveys.get(j);
      survey.note(notes);
      if (!survey.isText()) {
        decimals[j] = survey.decimal(given, shown, layout.delimiter(), notes);
      }
    }
    return decimals;
  }

  private List<Column> fill(char[] decimals) throws IOException {
    List<ColumnBuilder> builders = surveys.stream().map(s -> new ColumnBuilder(height)).toList();
    int[] lines = new int[height];
    Body.read(
        text,
        layout,
        new ArrayList<>(),
        row -> {
          lines[builders.get(0).size()] = row.line();
          long held = (long) height * decimals.length;
          for (int j = 0; j < decimals.length; j++) {
            String cell = row.cell(j);
            ColumnBuilder builder = builders.get(j);
            if (Cells.isGap(cell)) {
              builder.gap();
            } else if (surveys.get(j).isText()) {
              builder.text(Names.canonical(cell));
            } else {
              builder.number(Numeral.value(cell, decimals[j]));
            }
            held += builder.textWeight();
          }
          TooManyCells.check(held, mostCells);
        });
    List<Column> columns = new ArrayList<>();
    for (int j = 0; j < decimals.length; j++) {
      String given = layout.names().get(j);
      Column column = builders.get(j).build(name(j), new int[] {height}, lines);
      if (j == 0 && decimals.length > 1 && UNNAMED.matcher(given).matches() && labelsRows(column)) {
        notes.add("The unnamed first column numbers or names the rows, and was left out.");
      } else if (!given.isEmpty()) {
        columns.add(column);
      } else if (!surveys.get(j).isEmpty()) {
        notes.add("Column %s has no name, and is called %s.".formatted(j + 1, column.name()));
        columns.add(column);
      }
    }
    return columns;
  }

  private String name(int j) {
    String name = layout.names().get(j);
    if (name.isEmpty()) {
      name = "column_" + (j + 1);
      while (layout.names().contains(name)) {
        name += "_";
      }
    }
    return name;
  }

  private boolean labelsRows(Column column) {
    if (!column.gaps().isEmpty() || column.type() == Column.Type.REAL) {
      return false;
    }
    double[] sorted = column.values().clone();
    Arrays.sort(sorted);
    for (int i = 1; i < height; i++) {
      if (sorted[i] == sorted[i - 1]) {
        return false;
      }
    }
    return true;
  }
}
