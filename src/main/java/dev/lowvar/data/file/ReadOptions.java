package dev.lowvar.data.file;

import dev.lowvar.data.Field;
import dev.lowvar.data.Json;
import dev.lowvar.data.Option;
import dev.lowvar.data.Places;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about a file; null where the reader is to find out.
 *
 * @param header the line of the column names; 0 when there are none
 */
public record ReadOptions(
    @Nullable Character delimiter,
    @Nullable Character decimal,
    @Nullable Charset encoding,
    @Nullable Integer header) {
  public static final ReadOptions DETECT = new ReadOptions(null, null, null, null);

  private static final Option<Character> DELIMITER =
      option(
          "delimiter",
          "What separates cells: comma, semicolon, tab, pipe or space.",
          field -> Mark.named(field, Mark.DELIMITERS));
  private static final Option<Character> DECIMAL =
      option(
          "decimal",
          "The decimal mark: point or comma. The other may then group thousands.",
          field -> Mark.named(field, ".,"));
  private static final Option<Charset> ENCODING =
      option(
          "encoding",
          "The character set, such as utf-8, windows-1250 or shift_jis.",
          ReadOptions::charset);
  private static final Option<Integer> HEADER =
      option(
          "header",
          "The line that holds the column names, or false when there are none.",
          ReadOptions::line);

  /** The upload route's query parameters. */
  public static final List<Option<?>> OPTIONS = List.of(DELIMITER, DECIMAL, ENCODING, HEADER);

  /** Reads query parameters, and refuses any that is not in {@link #OPTIONS}. */
  public static ReadOptions read(Map<String, String> query) {
    Field given =
        Field.root(Json.MAPPER.valueToTree(query))
            .only(OPTIONS.stream().map(Option::name).toList());
    return new ReadOptions(
        DELIMITER.given(given).orElse(null),
        DECIMAL.given(given).orElse(null),
        ENCODING.given(given).orElse(null),
        HEADER.given(given).orElse(null));
  }

  private static <T> Option<T> option(String name, String description, Function<Field, T> reader) {
    return new Option<>(name, description, Map.of("type", "string"), reader, null);
  }

  private static Charset charset(Field field) {
    try {
      return Charset.forName(field.text());
    } catch (IllegalArgumentException e) {
      throw field.invalid(
          Places.quote(field.text()) + " is not a known encoding, such as utf-8 or windows-1252.");
    }
  }

  private static int line(Field field) {
    String text = field.text();
    if (text.matches("\\d{1,6}")) {
      return Integer.parseInt(text);
    }
    return switch (text) {
      case "true" -> 1;
      case "false" -> 0;
      default -> throw field.expected("a line number, or false");
    };
  }
}
