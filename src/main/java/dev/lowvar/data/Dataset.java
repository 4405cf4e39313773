package dev.lowvar.data;

import java.util.List;

/**
 * What an upload becomes: a table, or the variables of a Stan-layout JSON file.
 *
 * @param rows the length of the longest array
 * @param notes what was assumed in reading it
 */
public record Dataset(int rows, List<Column> columns, List<String> notes) {
  public Dataset {
    columns = List.copyOf(columns);
    notes = List.copyOf(notes);
  }

  public Dataset(List<Column> columns, List<String> notes) {
    this(
        columns.stream()
            .filter(c -> c.shape().length > 0)
            .mapToInt(c -> c.shape()[0])
            .max()
            .orElse(0),
        columns,
        notes);
  }

  /** Whether its arrays agree on their length, so that {@link #rows} can stand in for N. */
  boolean hasRowCount() {
    List<Column> arrays = columns.stream().filter(column -> column.shape().length > 0).toList();
    return !arrays.isEmpty() && arrays.stream().allMatch(column -> column.shape()[0] == rows);
  }
}
