package dev.lowvar.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.lowvar.data.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import tools.jackson.databind.JsonNode;

/** The built-ins' programs and examples, from this package's folder of resources. */
public final class Resources {
  private Resources() {}

  public static String text(String file) {
    try (InputStream in = requireNonNull(Resources.class.getResourceAsStream(file), file)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static JsonNode json(String file) {
    return Json.parse(text(file));
  }
}
