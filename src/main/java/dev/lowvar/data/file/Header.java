package dev.lowvar.data.file;

import dev.lowvar.data.Cells;
import dev.lowvar.data.Places;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the row of column names among the titles and comments at the top of a file. */
final class Header {
  private final Sample sample;

  /** The columns that are mostly numbers in the lower half of the sample. */
  private final int[] numeric;

  private Header(Sample sample) {
    this.sample = sample;
    List<Row> rows = sample.rows();
    List<Row> lower = rows.subList(rows.size() / 2, rows.size());
    numeric =
        IntStream.range(0, sample.width())
            .filter(j -> lower.stream().mapToInt(row -> vote(row.cell(j))).sum() > 0)
            .toArray();
  }

  static Row find(Sample sample) {
    Header header = new Header(sample);
    List<Row> candidates = header.namesAboveNumbers();
    if (candidates.size() > 1) {
      Row first = candidates.get(0);
      Row last = candidates.get(candidates.size() - 1);
      throw first.invalid(
          "Lines %s and %s could each hold the column names. If the first is a title, add ?header=%s; if the second holds units, remove it."
              .formatted(first.line(), last.line(), last.line()));
    }
    return candidates.isEmpty() ? header.firstWideRow() : candidates.get(0);
  }

  /** The fullest rows that come before the data and have words over every column of numbers. */
  private List<Row> namesAboveNumbers() {
    List<Row> fullest = new ArrayList<>();
    int most = 0;
    for (Row row : sample.rows()) {
      if (isData(row)) {
        break;
      }
      int fullness = fullness(row);
      if (isNames(row) && fullness >= most) {
        if (fullness > most) {
          fullest.clear();
        }
        most = fullness;
        fullest.add(row);
      }
    }
    return fullest;
  }

  /** A comment yields to a row as full, and an unnamed first column counts as named. */
  private static int fullness(Row row) {
    return 2 * (row.filled() + (row.cell(0).isEmpty() ? 1 : 0)) - (row.startsWithHash() ? 1 : 0);
  }

  private boolean isData(Row row) {
    return row.size() == sample.width()
        && !row.startsWithHash()
        && IntStream.of(numeric).allMatch(j -> vote(row.cell(j)) >= 0)
        && IntStream.of(numeric).anyMatch(j -> vote(row.cell(j)) > 0);
  }

  private boolean isNames(Row row) {
    return row.reach() <= sample.width()
        && (!isTitle(row) || (row.size() == 1 && sample.width() == 2 && isLastBeforeData(row)))
        && IntStream.of(numeric).allMatch(j -> vote(row.cell(j)) <= 0)
        && IntStream.of(numeric).anyMatch(j -> vote(row.cell(j)) < 0);
  }

  private boolean isLastBeforeData(Row row) {
    int next = sample.rows().indexOf(row) + 1;
    return next < sample.rows().size() && isData(sample.rows().get(next));
  }

  private boolean isTitle(Row row) {
    return row.reach() == 1 && sample.rows().get(sample.rows().size() - 1).reach() > 1;
  }

  /** For a table of text, or one with numbers among its names. */
  private Row firstWideRow() {
    Row row =
        sample.rows().stream()
            .filter(r -> !isTitle(r) && !(r.startsWithHash() && r.size() != sample.width()))
            .findFirst()
            .orElse(sample.rows().get(0));
    if (isData(row)) {
      throw row.invalid(
          "Line %s (%s) looks like data, not column names. Add a line of names above it; or add ?header=false to call the columns x1, x2, ...; or ?header=%s if these are the names."
              .formatted(row.line(), Places.quote(String.join(", ", row.cells())), row.line()));
    }
    return row;
  }

  /** 1 for a number, -1 for a word, 0 for a gap. */
  private static int vote(String cell) {
    return Cells.isGap(cell) ? 0 : Numeral.isNumber(cell) ? 1 : -1;
  }
}
