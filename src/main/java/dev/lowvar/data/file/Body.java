package dev.lowvar.data.file;

import dev.lowvar.data.Places;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/** One pass over the rows of a table that hold data, each checked to fit the columns. */
final class Body {
  private final Layout layout;
  private final int named;
  private int empty;
  private int comments;
  private int headers;

  private Body(Layout layout) {
    this.layout = layout;
    named = new Row(0, layout.names()).reach();
  }

  /** Adds what it skipped to {@code notes}. */
  static void read(Text text, Layout layout, List<String> notes, Consumer<Row> consumer)
      throws IOException {
    Body body = new Body(layout);
    try (Rows rows = new Rows(text, layout.delimiter(), layout.skipped())) {
      if (layout.header() != null) {
        rows.next();
      }
      for (Row row = rows.next(); row != null; row = rows.next()) {
        if (body.isData(row)) {
          consumer.accept(row);
        }
      }
      note(notes, body.empty + rows.blankLines(), "empty row");
    }
    note(notes, body.comments, "comment line");
    note(notes, body.headers, "repeated header");
  }

  private boolean isData(Row row) {
    int width = layout.names().size();
    int reach = row.reach();
    // In a file of one column, "" is how a missing value is told from a blank line.
    if (reach == 0 && width > 1) {
      empty++;
      return false;
    }
    if (row.startsWithHash() && (row.size() < named || row.cell(0).startsWith("# "))) {
      comments++;
      return false;
    }
    Row header = layout.header();
    if (header != null && width > 1 && row.cells().equals(header.cells())) {
      headers++;
      return false;
    }
    if (reach > width || row.size() < named) {
      throw row.invalid(
          "Line %s (%s) has %s cells, but the table has %s columns. %s"
              .formatted(
                  row.line(),
                  Places.quote(String.join("" + layout.delimiter(), row.cells())),
                  reach > width ? reach : row.size(),
                  named,
                  reach > width
                      ? "Put quotes round a cell that holds a %s, and name every column."
                          .formatted(Mark.name(layout.delimiter()))
                      : "Complete the row, or remove it if it is a remark."));
    }
    return true;
  }

  private static void note(List<String> notes, int count, String what) {
    if (count > 0) {
      notes.add("Skipped " + count + " " + what + (count == 1 ? "." : "s."));
    }
  }
}
