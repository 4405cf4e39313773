package dev.lowvar.data;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;

/**
 * The named arrays that a model may use. Text and gaps are errors only in an array that is used.
 * Immutable.
 */
public final class Data {
  public static final Data EMPTY = new Data(Map.of());

  private static final String ROW_COUNT = "N";

  /** A column, with the place in the request that supplied it. */
  public record Entry(Column column, String pointer) {
    /** An error at one cell, to be thrown; the complaint follows the cell's name. */
    public InvalidInput invalid(int index, String complaint) {
      return column.invalid(pointer, index, complaint);
    }
  }

  private final Map<String, Entry> entries;

  private Data(Map<String, Entry> entries) {
    this.entries = entries;
  }

  /** Reads an object in Stan's JSON layout, such as {@code target.data} or {@code init}. */
  public static Data read(Field inline) {
    return read(inline, null, "");
  }

  /** Joins inline data and a dataset. {@code N} is the dataset's row count unless given. */
  public static Data read(Field inline, @Nullable Dataset dataset, String datasetPointer) {
    Map<String, Entry> entries = new LinkedHashMap<>();
    if (dataset != null) {
      dataset.columns().forEach(c -> entries.put(c.name(), new Entry(c, datasetPointer)));
    }
    inline.members().forEach((name, field) -> addInline(entries, Names.canonical(name), field));
    if (dataset != null && dataset.hasRowCount()) {
      Column count = Column.of(ROW_COUNT, new int[0], new double[] {dataset.rows()});
      entries.putIfAbsent(ROW_COUNT, new Entry(count, datasetPointer));
    }
    return new Data(entries);
  }

  private static void addInline(Map<String, Entry> entries, String name, Field field) {
    try (JsonParser parser = Json.MAPPER.treeAsTokens(field.json())) {
      parser.nextToken();
      for (Column column : StanJson.read(parser, name, field.pointer())) {
        if (entries.put(column.name(), new Entry(column, field.pointer())) != null) {
          throw field.invalid(
              Places.quote(name) + " is both in 'data' and in the dataset. Rename or remove one.");
        }
      }
    }
  }

  /** The names as the user wrote them, in the order given. */
  public Set<String> names() {
    return Collections.unmodifiableSet(entries.keySet());
  }

  public List<Entry> entries() {
    return List.copyOf(entries.values());
  }

  /** Whether {@link #find} finds it, without the checks on its cells. */
  public boolean has(String name) {
    return entry(name).isPresent();
  }

  /**
   * The numbers under a name; see {@link #entry} for the spellings.
   *
   * @throws InvalidInput naming the first cell that is text or missing
   */
  public Optional<Variable> find(String name) {
    return entry(name).map(entry -> entry.column.variable(name, entry.pointer));
  }

  /** A column by its own name, else by its {@link Column#identifier}, with or without accents. */
  public Optional<Entry> entry(String name) {
    String wanted = Names.canonical(name);
    Entry exact = entries.get(wanted);
    if (exact != null) {
      return Optional.of(exact);
    }
    List<Entry> near =
        entries.values().stream()
            .filter(
                entry ->
                    wanted.equals(entry.column.identifier())
                        || wanted.equals(Names.unaccented(entry.column.name())))
            .toList();
    if (near.size() > 1) {
      throw new InvalidInput(
          near.get(0).pointer,
          "%s could mean the column %s or %s. Rename one of them."
              .formatted(
                  Places.quote(name),
                  Places.quote(near.get(0).column.name()),
                  Places.quote(near.get(1).column.name())));
    }
    return near.stream().findFirst();
  }

  /** These arrays and one more, which replaces any of that name. Values are row-major. */
  public Data with(String name, int[] shape, double[] values) {
    Map<String, Entry> more = new LinkedHashMap<>(entries);
    more.put(name, new Entry(Column.of(name, shape, values), ""));
    return new Data(more);
  }

  public Data with(String name, double scalar) {
    return with(name, new int[0], new double[] {scalar});
  }

  public Data with(String name, double[] vector) {
    return with(name, new int[] {vector.length}, vector);
  }

  /** With no rows it fits any empty matrix. */
  public Data with(String name, double[][] rows) {
    int[] shape = {rows.length, rows.length == 0 ? 0 : rows[0].length};
    return with(name, shape, Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray());
  }

  /** These arrays and the other's, which win where a name is in both. */
  public Data with(Data other) {
    Map<String, Entry> more = new LinkedHashMap<>(entries);
    more.putAll(other.entries);
    return new Data(more);
  }
}
