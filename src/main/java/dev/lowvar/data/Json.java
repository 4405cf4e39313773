package dev.lowvar.data;

import java.io.InputStream;
import java.util.function.Supplier;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.databind.DatabindException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The one way in which users' JSON is read. */
public final class Json {
  public static final int DEEPEST_NESTING = 64;

  /**
   * Reads bare {@code NaN} and {@code Infinity}, as Python and Stan write them, and writes them
   * back bare, so that a stored request reads as it came. It is not for replies, which are strict.
   */
  public static final JsonMapper MAPPER =
      JsonMapper.builder(
              JsonFactory.builder()
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(DEEPEST_NESTING).build())
                  .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                  .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                  .disable(JsonWriteFeature.WRITE_NAN_AS_STRINGS)
                  .build())
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .build();

  private Json() {}

  /** Throws {@link InvalidInput}, with line and column, unless the text is one JSON value. */
  public static JsonNode parse(String text) {
    return reading(() -> present(MAPPER.readTree(text)));
  }

  /** As {@link #parse(String)}, for UTF-8, UTF-16 or UTF-32 bytes. */
  public static JsonNode parse(InputStream bytes) {
    return reading(() -> present(MAPPER.readTree(bytes)));
  }

  /** Runs a reader, and words the parser's complaints for users. */
  public static <T> T reading(Supplier<T> reader) {
    try {
      return reader.get();
    } catch (StreamConstraintsException e) {
      throw unreadable(e, e.getOriginalMessage().replaceAll(", from `[^`]*`", ""));
    } catch (StreamReadException e) {
      throw unreadable(e, plain(e.getOriginalMessage()));
    } catch (DatabindException e) {
      throw unreadable(e, "more text follows the end of the value");
    }
  }

  private static JsonNode present(JsonNode json) {
    if (json.isMissingNode()) {
      throw new InvalidInput("", "The JSON is empty.");
    }
    return json;
  }

  /** Drops the parts of a message that speak of the parser's own settings. */
  private static String plain(String message) {
    return message
        .replaceAll("(?s) ?\\((start marker at|for \\w+ starting at|not recognized as one).*", "")
        .replaceAll("(?s): enable `.*", "");
  }

  private static InvalidInput unreadable(JacksonException e, String reason) {
    String message = "The JSON cannot be read: " + reason + ".";
    TokenStreamLocation at = e.getLocation();
    return new InvalidInput(
        at == null || at.getLineNr() < 1
            ? new Fault("", message)
            : new Fault("", message, at.getLineNr(), at.getColumnNr()));
  }
}
