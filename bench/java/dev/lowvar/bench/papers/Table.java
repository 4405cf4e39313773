package dev.lowvar.bench.papers;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.Collections;
import java.util.Locale;

/** A Markdown table on standard output. Rows are printed as they come, since each takes a while. */
final class Table {
  private final int columns;

  /** Prints the title and the header. */
  Table(String title, String... header) {
    columns = header.length;
    System.out.printf("## %s%n%n", title);
    row((Object[]) header);
    row(Collections.nCopies(columns, "---").toArray());
  }

  /** A {@code Double} is printed as by {@link #number}, anything else as it is. */
  void row(Object... cells) {
    if (cells.length != columns) {
      throw new IllegalArgumentException(cells.length + " cells for " + columns + " columns");
    }
    System.out.println(
        Arrays.stream(cells)
            .map(cell -> cell instanceof Double value ? number(value) : cell.toString())
            .collect(joining(" | ", "| ", " |")));
  }

  /** Ends the table with its set-up and uncertainty. */
  void end(String note) {
    System.out.printf("%n%s%n%n", note);
  }

  /** Three significant digits. */
  static String number(double value) {
    if (!Double.isFinite(value)
        || (value != 0 && (Math.abs(value) < 1e-3 || Math.abs(value) >= 1e6))) {
      return String.format(Locale.ROOT, "%.1e", value);
    }
    return BigDecimal.valueOf(value).round(new MathContext(3)).toPlainString();
  }

  /** The smallest and the largest, such as {@code 8.4-20}. */
  static String range(double... values) {
    var all = Arrays.stream(values).summaryStatistics();
    return values.length == 1
        ? number(values[0])
        : number(all.getMin()) + "-" + number(all.getMax());
  }

  /** A value and its standard error. */
  static String withError(double value, double error) {
    return number(value)
        + " +- "
        + number(BigDecimal.valueOf(error).round(new MathContext(2)).doubleValue());
  }
}
