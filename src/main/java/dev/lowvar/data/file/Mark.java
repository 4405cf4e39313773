package dev.lowvar.data.file;

import dev.lowvar.data.Field;
import java.util.List;

/** The names of delimiters and decimal marks, which are awkward to put in a URL as they are. */
final class Mark {
  static final String DELIMITERS = ",;\t| ";

  private Mark() {}

  static String name(char mark) {
    return switch (mark) {
      case ',' -> "comma";
      case ';' -> "semicolon";
      case '\t' -> "tab";
      case '|' -> "pipe";
      case ' ' -> "space";
      case '.' -> "point";
      default -> "'" + mark + "'";
    };
  }

  /** One of the allowed marks, given by name or as itself. */
  static char named(Field field, String allowed) {
    String text = field.text();
    if (text.length() == 1 && allowed.contains(text)) {
      return text.charAt(0);
    }
    List<String> names = allowed.chars().mapToObj(mark -> name((char) mark)).toList();
    return allowed.charAt(names.indexOf(field.oneOf(names)));
  }
}
