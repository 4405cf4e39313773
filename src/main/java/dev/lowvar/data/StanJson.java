package dev.lowvar.data;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/**
 * Reads one variable in Stan's JSON layout, token by token: a scalar, or rectangular nested lists.
 * A tuple's slots become arrays of their own, {@code x.1} and {@code x.2}, each with the sizes of
 * the lists around the tuple first.
 */
public final class StanJson {
  /** One array being read, and the size of its lists at each depth. */
  private static final class Slot {
    final ColumnBuilder cells = new ColumnBuilder(0);
    final Map<Integer, Integer> sizes = new LinkedHashMap<>();
    final Map<String, Slot> members = new LinkedHashMap<>();
    int rank = -1;
  }

  private final JsonParser parser;
  private final String name;
  private final String pointer;

  private StanJson(JsonParser parser, String name, String pointer) {
    this.parser = parser;
    this.name = name;
    this.pointer = pointer;
  }

  /** Reads the value at the parser's current token. */
  public static List<Column> read(JsonParser parser, String name, String pointer) {
    StanJson reader = new StanJson(parser, name, pointer);
    Slot root = new Slot();
    reader.value(root, 0);
    List<Column> columns = new ArrayList<>();
    reader.collect(root, name, List.of(), columns);
    return columns;
  }

  /** Adds the scalar at the parser's current token. */
  public static void cell(JsonParser parser, ColumnBuilder cells) {
    if (parser.currentToken().isNumeric()) {
      cells.number(parser.getNumberValue().doubleValue());
      return;
    }
    String text = parser.getString().strip();
    OptionalDouble nonFinite = Cells.nonFinite(text);
    if (Cells.isGap(text)) {
      cells.gap();
    } else if (nonFinite.isPresent()) {
      cells.number(nonFinite.getAsDouble());
    } else {
      cells.text(Names.canonical(text));
    }
  }

  private void value(Slot slot, int depth) {
    if (parser.currentToken() == JsonToken.START_ARRAY) {
      list(slot, depth);
      return;
    }
    if (slot.rank != depth && (slot.rank >= 0 || slot.sizes.containsKey(depth))) {
      throw ragged("it mixes lists with single values");
    }
    slot.rank = depth;
    if (parser.currentToken() == JsonToken.START_OBJECT) {
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        Slot member = slot.members.computeIfAbsent(parser.currentName(), unused -> new Slot());
        parser.nextToken();
        value(member, 0);
      }
    } else {
      cell(parser, slot.cells);
    }
  }

  private void list(Slot slot, int depth) {
    if (slot.rank >= 0 && depth >= slot.rank) {
      throw ragged("it mixes lists with single values");
    }
    int size = 0;
    for (; parser.nextToken() != JsonToken.END_ARRAY; size++) {
      value(slot, depth + 1);
    }
    Integer earlier = slot.sizes.putIfAbsent(depth, size);
    if (earlier != null && earlier != size) {
      throw ragged("one of its lists has " + size + " elements where the first has " + earlier);
    }
  }

  private void collect(Slot slot, String slotName, List<Integer> outer, List<Column> columns) {
    List<Integer> sizes = new ArrayList<>(outer);
    for (int depth = 0; depth < slot.sizes.size(); depth++) {
      sizes.add(slot.sizes.get(depth));
    }
    long expected = sizes.stream().mapToLong(Integer::longValue).reduce(1, (a, b) -> a * b);
    if (slot.cells.size() != (slot.members.isEmpty() ? expected : 0)) {
      throw ragged("its elements do not all have the same members");
    }
    if (slot.members.isEmpty()) {
      int[] shape = sizes.stream().mapToInt(Integer::intValue).toArray();
      columns.add(slot.cells.build(slotName, shape, new int[0]));
    }
    slot.members.forEach((key, member) -> collect(member, slotName + "." + key, sizes, columns));
  }

  private InvalidInput ragged(String reason) {
    return new InvalidInput(pointer, Places.quote(name) + " is not rectangular: " + reason + ".");
  }
}
