package dev.lowvar.data.file;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.data.Names;
import dev.lowvar.data.Places;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where the table stands in a delimited file.
 *
 * @param skipped the number of lines above the table
 * @param header the table's first row, if that holds names
 * @param names one for each column; empty where it has none
 */
record Layout(char delimiter, int skipped, @Nullable Row header, List<String> names) {
  private static final int MOST_COLUMNS = 50_000;

  /** Excel's way to declare the delimiter. */
  private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=([,;\t| ])\"?[\r\n]");

  static Layout of(Text text, ReadOptions options, List<String> notes) throws IOException {
    Character declared = declaredDelimiter(text);
    Character delimiter = options.delimiter() == null ? declared : options.delimiter();
    Integer headerLine = options.header();
    boolean named = headerLine == null || headerLine > 0;
    int skipped = named && headerLine != null ? headerLine - 1 : 0;
    skipped = Math.max(skipped, declared == null ? 0 : 1);
    Sample sample =
        delimiter == null ? Sample.detect(text, skipped) : Sample.of(text, delimiter, skipped);
    InvalidInput fault = sample.fault();
    if (fault != null) {
      throw fault;
    }
    if (sample.rows().stream()
        .allMatch(row -> row.size() == 1 && row.cell(0).matches("[,;| \t]*"))) {
      throw new InvalidInput(
          "",
          skipped == 0 ? "The file is empty." : "The file is empty after line " + skipped + ".");
    }
    if (sample.width() > MOST_COLUMNS) {
      throw new InvalidInput("", "The file has more than " + MOST_COLUMNS + " columns.");
    }
    if (delimiter == null && sample.delimiter() != ',' && sample.width() > 1) {
      notes.add("Cells are separated by " + Mark.name(sample.delimiter()) + "s.");
    }
    if (!named) {
      List<String> names = IntStream.rangeClosed(1, sample.width()).mapToObj(j -> "x" + j).toList();
      return new Layout(sample.delimiter(), skipped, null, names);
    }
    Row header = headerLine == null ? Header.find(sample) : sample.rows().get(0);
    Row top = sample.rows().get(0);
    if (top.line() < header.line()) {
      notes.add(
          "The column names are on line %s. What stands above them (%s) was skipped."
              .formatted(header.line(), Places.quote(String.join(" ", top.cells()).strip())));
    }
    return new Layout(sample.delimiter(), header.line() - 1, header, names(header, sample));
  }

  private static @Nullable Character declaredDelimiter(Text text) throws IOException {
    char[] start = new char[8];
    try (BufferedReader reader = text.open()) {
      Matcher declared = DECLARED.matcher(new String(start, 0, Math.max(0, reader.read(start))));
      return declared.lookingAt() ? Character.valueOf(declared.group(1).charAt(0)) : null;
    }
  }

  private static List<String> names(Row header, Sample sample) {
    List<String> names = new ArrayList<>();
    header.cells().forEach(cell -> names.add(Names.canonical(cell).replaceAll("\\s*\\R\\s*", " ")));
    // NumPy writes its names as a comment.
    names.set(0, names.get(0).replaceFirst("^# +(?!of )", ""));
    List<Row> below = sample.rows().stream().filter(row -> row.line() > header.line()).toList();
    if (names.size() == sample.width() - 1 && startWithRowNames(below, sample)) {
      names.add(0, "");
    }
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (!name.isEmpty() && !seen.add(name)) {
        throw header.invalid(
            "The column name %s is duplicated on line %s. Rename or remove one of the columns."
                .formatted(Places.quote(name), header.line()));
      }
    }
    return names;
  }

  /**
   * R's write.table leaves row names without a heading. A stray comma in every row looks the same,
   * so with commas only the numbers 1, 2, 3, ... count as row names.
   */
  private static boolean startWithRowNames(List<Row> rows, Sample sample) {
    if (rows.stream().noneMatch(row -> row.reach() == sample.width())) {
      return false;
    }
    List<String> firsts = rows.stream().map(row -> row.cell(0)).toList();
    return sample.delimiter() == ','
        ? IntStream.range(0, rows.size()).allMatch(i -> firsts.get(i).equals("" + (i + 1)))
        : new HashSet<>(firsts).size() == rows.size()
            && firsts.stream().allMatch(cell -> cell.matches("\\d+") || !Numeral.isNumber(cell));
  }
}
