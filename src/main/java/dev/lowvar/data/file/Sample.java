package dev.lowvar.data.file;

import dev.lowvar.data.Cells;
import dev.lowvar.data.InvalidInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The first rows of a file that hold anything, as one delimiter splits them.
 *
 * @param width the commonest number of cells in a row
 * @param fault what cut it short, if anything did
 */
record Sample(char delimiter, List<Row> rows, int width, @Nullable InvalidInput fault) {
  private static final int MOST_ROWS = 200;
  private static final int MOST_CELLS = 200_000;

  static Sample of(Text text, char delimiter, int skipped) throws IOException {
    List<Row> rows = new ArrayList<>();
    InvalidInput fault = null;
    try (Rows reader = new Rows(text, delimiter, skipped)) {
      int cells = 0;
      for (Row row = reader.next(); row != null; row = reader.next()) {
        if (row.reach() > 0) {
          rows.add(row);
          cells += row.size() + row.cells().stream().mapToInt(String::length).sum() / 16;
        }
        if (rows.size() == MOST_ROWS || (cells > MOST_CELLS && rows.size() > 3)) {
          break;
        }
      }
    } catch (InvalidInput e) {
      fault = e;
    }
    Map<Integer, Integer> counts = new TreeMap<>();
    body(rows).forEach(row -> counts.merge(row.size(), 1, Integer::sum));
    int width = 0;
    for (var count : counts.entrySet()) {
      width = count.getValue() >= counts.getOrDefault(width, 0) ? count.getKey() : width;
    }
    return new Sample(delimiter, rows, width, fault);
  }

  /** The sample under the delimiter that gives the most regular and most numeric table. */
  static Sample detect(Text text, int skipped) throws IOException {
    Sample whole = of(text, Rows.NO_DELIMITER, skipped);
    if (whole.isOneColumnOfNumbers()) {
      return whole;
    }
    Sample best = null;
    // On a tie the first wins: a comma is the likeliest to stand in a cell for another reason.
    for (char delimiter : "\t;|,".toCharArray()) {
      Sample sample = of(text, delimiter, skipped);
      if (sample.width > 1 && (best == null || sample.score() > best.score())) {
        best = sample;
      }
    }
    if (best != null) {
      return best;
    }
    Sample spaced = of(text, ' ', skipped);
    return spaced.width > 1 && spaced.regularShare() >= 0.5 && spaced.numericShare() > 0.2
        ? spaced
        : whole;
  }

  /** Comments can outnumber the rows, and say nothing of the table. */
  private static List<Row> body(List<Row> rows) {
    List<Row> body = rows.stream().filter(row -> !row.startsWithHash()).toList();
    return body.isEmpty() ? rows : body;
  }

  /** Under a plain name, 1,5 is one number and not two. */
  private boolean isOneColumnOfNumbers() {
    return fault == null
        && rows.size() > 1
        && rows.get(0).cell(0).chars().noneMatch(c -> Mark.DELIMITERS.indexOf(c) >= 0)
        && rows.stream()
            .skip(1)
            .map(row -> row.cell(0))
            .allMatch(cell -> Cells.isGap(cell) || Numeral.isNumber(cell));
  }

  private double score() {
    return regularShare() + numericShare() - (fault == null ? 0 : 1);
  }

  private double regularShare() {
    List<Row> body = body(rows);
    return body.stream().filter(row -> row.size() == width).count() / (double) body.size();
  }

  private double numericShare() {
    return body(rows).stream()
        .flatMap(row -> row.cells().stream())
        .filter(cell -> !Cells.isGap(cell))
        .mapToInt(cell -> Numeral.isNumber(cell) ? 1 : 0)
        .average()
        .orElse(0);
  }
}
