package dev.lowvar.data.file;

import dev.lowvar.data.Column;
import dev.lowvar.data.ColumnBuilder;
import dev.lowvar.data.InvalidInput;
import dev.lowvar.data.Json;
import dev.lowvar.data.Names;
import dev.lowvar.data.Places;
import dev.lowvar.data.StanJson;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/** Reads Stan-layout variables, lists of rows, JSON Lines, and the tables that pandas writes. */
final class JsonFile {
  private final JsonParser parser;
  private final long mostCells;
  private final List<String> notes;
  private final List<String> rowLabels = new ArrayList<>();

  private JsonFile(JsonParser parser, long mostCells, List<String> notes) {
    this.parser = parser;
    this.mostCells = mostCells;
    this.notes = notes;
  }

  static List<Column> read(Text text, long mostCells, List<String> notes) throws IOException {
    JsonOutline outline;
    try (JsonParser parser = Json.MAPPER.createParser(text.open())) {
      outline = Json.reading(() -> JsonOutline.of(parser, mostCells));
    }
    try (JsonParser parser = Json.MAPPER.createParser(text.open())) {
      JsonFile file = new JsonFile(parser, mostCells, notes);
      List<Column> columns = Json.reading(() -> file.columns(outline));
      Set<String> names = new HashSet<>();
      for (Column column : columns) {
        if (!names.add(column.name())) {
          throw new InvalidInput(
              "", "The name " + Places.quote(column.name()) + " is given twice.");
        }
      }
      return columns.stream().map(file::unquoted).toList();
    }
  }

  private List<Column> columns(JsonOutline outline) {
    if (outline.values() > 1 || parser.nextToken() == JsonToken.START_ARRAY) {
      return new JsonTable(parser, mostCells).records();
    }
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      throw new InvalidInput("", "The JSON must be an object of variables or a list of rows.");
    }
    if (outline.isSplit()) {
      return split();
    }
    List<Column> columns = new ArrayList<>();
    for (JsonOutline.Form form : outline.members().values()) {
      String name = Names.canonical(parser.nextName());
      parser.nextToken();
      if (form == JsonOutline.Form.VARIABLE) {
        columns.addAll(StanJson.read(parser, name, ""));
      } else if (form == JsonOutline.Form.RECORDS) {
        notes.add("The rows were taken from " + Places.quote(name) + ".");
        columns.addAll(new JsonTable(parser, mostCells).records());
      } else if (outline.members().containsValue(JsonOutline.Form.RECORDS)) {
        notes.add(
            "The object " + Places.quote(name) + " is no part of the rows, and was left out.");
        parser.skipChildren();
      } else {
        columns.add(labelled(name));
      }
    }
    return columns;
  }

  private List<Column> split() {
    List<String> names = new ArrayList<>();
    List<Column> columns = List.of();
    while (parser.nextToken() != JsonToken.END_OBJECT) {
      String member = parser.currentName();
      if (parser.nextToken() != JsonToken.START_ARRAY) {
        throw JsonTable.invalid(parser, "In this table, '" + member + "' must be a list.");
      }
      if (member.equals("columns")) {
        while (parser.nextToken().isScalarValue()) {
          names.add(Names.canonical(parser.getString()));
        }
        if (parser.currentToken() != JsonToken.END_ARRAY) {
          throw JsonTable.invalid(parser, "'columns' must be a list of names.");
        }
      } else if (member.equals("data")) {
        columns = new JsonTable(parser, mostCells).lists(names);
      } else {
        parser.skipChildren();
      }
    }
    return columns;
  }

  /** Every such column must have the same labels in the same order, or its rows would slip. */
  private Column labelled(String name) {
    boolean first = rowLabels.isEmpty();
    ColumnBuilder cells = new ColumnBuilder(rowLabels.size());
    boolean aligned = true;
    while (aligned && parser.nextToken() != JsonToken.END_OBJECT) {
      if (first) {
        rowLabels.add(parser.currentName());
      }
      aligned =
          cells.size() < rowLabels.size()
              && rowLabels.get(cells.size()).equals(parser.currentName())
              && parser.nextToken().isScalarValue();
      if (aligned) {
        StanJson.cell(parser, cells);
      }
    }
    if (!aligned || cells.size() != rowLabels.size()) {
      throw JsonTable.invalid(
          parser,
          "%s is an object, but not a column with one value under each row label. Put the variables at the top of the file, as in {\"x\": [1, 2]}."
              .formatted(Places.quote(name)));
    }
    if (first) {
      notes.add("Each object was read as a column, and its keys as row labels.");
    }
    return cells.build(name, new int[] {cells.size()}, new int[0]);
  }

  /** Converters from CSV leave numbers in quotes. */
  private Column unquoted(Column column) {
    List<String> levels = column.levels();
    if (levels.isEmpty() || !levels.stream().allMatch(t -> t.equals(Numeral.plain(t, '.')))) {
      return column;
    }
    double[] numbers = levels.stream().mapToDouble(level -> Numeral.value(level, '.')).toArray();
    double[] values = column.values();
    for (int i = 0; i < values.length; i++) {
      values[i] = column.gaps().get(i) ? 0 : numbers[(int) values[i]];
    }
    notes.add("The quoted numbers in " + Places.quote(column.name()) + " were read as numbers.");
    return new Column(column.name(), column.shape(), values, List.of(), column.gaps(), new int[0]);
  }
}
