package dev.lowvar.data.file;

import dev.lowvar.data.Column;
import dev.lowvar.data.ColumnBuilder;
import dev.lowvar.data.Fault;
import dev.lowvar.data.InvalidInput;
import dev.lowvar.data.Names;
import dev.lowvar.data.Places;
import dev.lowvar.data.StanJson;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.TokenStreamLocation;

/** Collects a table that JSON gives row by row. A name that a row lacks is a gap. */
final class JsonTable {
  private final JsonParser parser;
  private final long mostCells;
  private final Map<String, ColumnBuilder> columns = new LinkedHashMap<>();
  private int height;

  JsonTable(JsonParser parser, long mostCells) {
    this.parser = parser;
    this.mostCells = mostCells;
  }

  /** Reads objects up to the end of the list that the parser is in, or of the file. */
  List<Column> records() {
    while (hasRow()) {
      if (parser.currentToken() != JsonToken.START_OBJECT) {
        throw invalid(
            parser,
            "Row %s is not an object. Give rows, as in [{\"x\": 1}, {\"x\": 2}], or named variables, as in {\"x\": [1, 2]}."
                .formatted(height + 1));
      }
      while (parser.nextToken() != JsonToken.END_OBJECT) {
        String name = Names.canonical(parser.currentName());
        parser.nextToken();
        cell(name);
      }
      endRow();
    }
    return build();
  }

  /** Reads lists of cells up to the end of the list that the parser is in. */
  List<Column> lists(List<String> names) {
    while (hasRow()) {
      boolean fits = parser.currentToken() == JsonToken.START_ARRAY;
      for (String name : names) {
        fits = fits && parser.nextToken() != JsonToken.END_ARRAY;
        if (fits) {
          cell(name);
        }
      }
      if (!fits || parser.nextToken() != JsonToken.END_ARRAY) {
        throw invalid(
            parser, "Row %s is not a list of %s cells.".formatted(height + 1, names.size()));
      }
      endRow();
    }
    return build();
  }

  /** An error at the parser's token, to be thrown. */
  static InvalidInput invalid(JsonParser parser, String message) {
    TokenStreamLocation at = parser.currentTokenLocation();
    return new InvalidInput(new Fault("", message, at.getLineNr(), at.getColumnNr()));
  }

  private boolean hasRow() {
    JsonToken token = parser.nextToken();
    return token != null && token != JsonToken.END_ARRAY;
  }

  private void cell(String name) {
    if (!parser.currentToken().isScalarValue()) {
      throw invalid(
          parser,
          "In row %s, %s is a list or an object, but a cell holds one value."
              .formatted(height + 1, Places.quote(name)));
    }
    ColumnBuilder column = columns.get(name);
    if (column == null) {
      TooManyCells.check((height + 1L) * (columns.size() + 1), mostCells);
      column = new ColumnBuilder(0);
      columns.put(name, column);
      pad(column);
    }
    if (column.size() > height) {
      throw invalid(parser, "Row %s gives %s twice.".formatted(height + 1, Places.quote(name)));
    }
    StanJson.cell(parser, column);
  }

  private void endRow() {
    height++;
    long held = 0;
    for (ColumnBuilder column : columns.values()) {
      pad(column);
      held += height + column.textWeight();
    }
    TooManyCells.check(held, mostCells);
  }

  private void pad(ColumnBuilder column) {
    while (column.size() < height) {
      column.gap();
    }
  }

  private List<Column> build() {
    List<Column> built = new ArrayList<>();
    columns.forEach((name, cells) -> built.add(cells.build(name, new int[] {height}, new int[0])));
    return built;
  }
}
