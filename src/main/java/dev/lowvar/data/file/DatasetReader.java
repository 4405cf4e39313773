package dev.lowvar.data.file;

import dev.lowvar.data.Column;
import dev.lowvar.data.Dataset;
import dev.lowvar.data.InvalidInput;
import dev.lowvar.data.Places;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads an upload: delimited text, or JSON records, columns or Stan-layout variables. */
public final class DatasetReader {
  private static final int MOST_NOTES = 40;

  /**
   * A bracket alone does not tell: a column may be called "[Na]". A comment or fence above JSON is
   * a fault for its parser to name.
   */
  private static final Pattern JSON =
      Pattern.compile(
          "\\s*+((//|/\\*|```).*+\\s++)*+(\\{|\\[\\s*+([\\[{\"\\]]|[-\\d.]++\\s*+,|$))");

  private DatasetReader() {}

  /**
   * Reads the stream to its end; the caller bounds its length.
   *
   * @param contentType as the client sent it; only a hint, since clients often send a wrong one
   * @param mostCells the largest number of cells to accept, at 8 bytes of heap each
   * @throws InvalidInput if the file is unreadable or ambiguous
   * @throws TooManyCells before it would hold more than {@code mostCells}
   */
  public static Dataset read(
      InputStream in, @Nullable String contentType, ReadOptions options, long mostCells)
      throws IOException {
    List<String> notes = new ArrayList<>();
    List<Column> columns;
    try (Spool bytes = Spool.of(in)) {
      Text text = Text.of(bytes, options.encoding(), contentType, notes);
      columns =
          options.delimiter() == null && isJson(text)
              ? JsonFile.read(text, mostCells, notes)
              : Delimited.read(text, options, mostCells, notes);
    }
    if (columns.isEmpty()) {
      throw new InvalidInput("", "The file holds no data.");
    }
    for (Column column : columns) {
      int gaps = column.gaps().cardinality();
      if (gaps > 0) {
        notes.add(
            "%s has %s missing %s."
                .formatted(Places.quote(column.name()), gaps, gaps == 1 ? "value" : "values"));
      }
    }
    if (notes.size() > MOST_NOTES) {
      String rest = "There are " + (notes.size() - MOST_NOTES) + " more notes like these.";
      notes.subList(MOST_NOTES, notes.size()).clear();
      notes.add(rest);
    }
    return new Dataset(columns, notes);
  }

  private static boolean isJson(Text text) throws IOException {
    char[] start = new char[1024];
    try (Reader reader = text.open()) {
      return JSON.matcher(new String(start, 0, Math.max(0, reader.read(start)))).lookingAt();
    }
  }
}
