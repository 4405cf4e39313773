package dev.lowvar.data.file;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** One pass over the records of a delimited file, blank lines aside. */
final class Rows implements Closeable {
  /** The delimiter of a file with one column. {@link Text} lets no file hold it. */
  static final char NO_DELIMITER = '\0';

  /** Bounds what the parser holds, which an unclosed quote would make the whole file. */
  private static final int LONGEST_ROW = 2 << 20;

  private final char delimiter;
  private final int skipped;
  private final CSVParser parser;
  private final Iterator<CSVRecord> records;
  private long charsInRow;
  private int lastLine;
  private int blankLines;

  /** Starts after the first {@code skipped} lines, which need not be sound CSV. */
  Rows(Text text, char delimiter, int skipped) throws IOException {
    this.delimiter = delimiter;
    this.skipped = skipped;
    lastLine = skipped;
    BufferedReader reader = text.open();
    skipLines(reader, skipped);
    parser =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(delimiter)
            .setIgnoreSurroundingSpaces(true)
            .get()
            .parse(new Bounded(reader));
    records = parser.iterator();
  }

  /** Null at the end of the file. */
  @Nullable Row next() throws IOException {
    charsInRow = 0;
    try {
      if (!records.hasNext()) {
        return null;
      }
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof CSVException) {
        throw Row.invalid(
            lastLine + 1,
            "A quoted cell at or after line %s is not closed, or has more text after its closing quote. A quote inside a quoted cell is written twice."
                .formatted(lastLine + 1));
      }
      throw e.getCause();
    }
    String[] values = records.next().values();
    List<String> cells = new ArrayList<>(values.length);
    for (String value : values) {
      // Columns aligned with spaces have runs of them.
      if (delimiter != ' ' || !value.isEmpty()) {
        cells.add(trim(value));
      }
    }
    if (delimiter == ' ' && cells.size() > 1 && cells.get(0).equals("#")) {
      cells.set(0, "# " + cells.remove(1));
    }
    int end = skipped + (int) parser.getCurrentLineNumber();
    int start = end > lastLine + 1 ? end - lineBreaks(values) : end;
    blankLines += Math.max(0, start - lastLine - 1);
    lastLine = end;
    return new Row(start, cells);
  }

  /** How many it has passed over. */
  int blankLines() {
    return blankLines;
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }

  /** Also of no-break and zero-width spaces, and of the mark that ends a DOS file. */
  static String trim(String cell) {
    int from = 0;
    int to = cell.length();
    while (from < to && isBlank(cell.charAt(from))) {
      from++;
    }
    while (from < to && isBlank(cell.charAt(to - 1))) {
      to--;
    }
    return cell.substring(from, to);
  }

  private static boolean isBlank(char c) {
    return c <= ' '
        || (c >= 0xa0 && (Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT));
  }

  private static int lineBreaks(String[] values) {
    return (int) (String.join(",", values) + ",").lines().count() - 1;
  }

  private static void skipLines(BufferedReader reader, int lines) throws IOException {
    for (int left = lines, c = 0; left > 0 && c >= 0; ) {
      c = reader.read();
      if (c == '\r') {
        reader.mark(1);
        if (reader.read() != '\n') {
          reader.reset();
        }
      }
      left -= c == '\r' || c == '\n' ? 1 : 0;
    }
  }

  private final class Bounded extends FilterReader {
    Bounded(Reader reader) {
      super(reader);
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      int count = super.read(buffer, offset, length);
      charsInRow += count;
      if (charsInRow > LONGEST_ROW) {
        throw Row.invalid(
            lastLine + 1,
            "The row at line %s is longer than %s characters. Look for a quote that is not closed."
                .formatted(lastLine + 1, LONGEST_ROW));
      }
      return count;
    }
  }
}
