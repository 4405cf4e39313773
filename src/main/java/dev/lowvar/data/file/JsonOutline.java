package dev.lowvar.data.file;

import dev.lowvar.data.ColumnBuilder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/**
 * What a first pass finds in a JSON file, before any of it is kept.
 *
 * @param members the form of each member of the first value, if that is an object
 * @param values how many values stand at the top: more than one in JSON Lines
 */
record JsonOutline(Map<String, JsonOutline.Form> members, int values) {
  enum Form {
    /** A scalar, nested lists or a tuple, as Stan has them. */
    VARIABLE,
    /** A list of objects, one a row. */
    RECORDS,
    /** An object from row label to cell, as pandas writes a column. */
    LABELLED
  }

  /** A variable's bookkeeping, in cells. */
  private static final int VARIABLE_WEIGHT = 64;

  static JsonOutline of(JsonParser parser, long mostCells) {
    Map<String, Form> members = new LinkedHashMap<>();
    String[] recent = new String[1 << 12];
    int values = 0;
    long cells = 0;
    String member = null;
    int sinceMember = 0;
    for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
      int depth = parser.streamReadContext().getNestingDepth();
      sinceMember++;
      if (depth == 0) {
        values++;
      } else if (token == JsonToken.PROPERTY_NAME && values == 0) {
        if (depth == 1) {
          member = parser.currentName();
          members.put(member, Form.VARIABLE);
          sinceMember = 0;
          cells += VARIABLE_WEIGHT;
        } else if (member != null && sinceMember == depth && depth <= 3) {
          // This is the first name inside the member, and a tuple's first slot is "1".
          boolean tuple = parser.currentName().equals("1");
          members.put(member, tuple ? Form.VARIABLE : depth == 2 ? Form.LABELLED : Form.RECORDS);
        }
      }
      if (token == JsonToken.VALUE_STRING || token == JsonToken.PROPERTY_NAME) {
        cells += weight(parser.getString(), recent);
      }
      cells += token.isScalarValue() ? 1 : 0;
      TooManyCells.check(cells, mostCells);
    }
    return new JsonOutline(members, values);
  }

  /** A text that repeats is held once, so only those not lately seen are charged for. */
  private static int weight(String text, String[] recent) {
    int slot = text.hashCode() & (recent.length - 1);
    boolean seen = text.equals(recent[slot]);
    recent[slot] = text;
    return seen ? 0 : ColumnBuilder.weight(text);
  }

  /** Whether it is pandas' {@code orient="split"}: names in one list, and rows in another. */
  boolean isSplit() {
    return members.keySet().stream()
        .filter(name -> !name.equals("index"))
        .toList()
        .equals(List.of("columns", "data"));
  }
}
