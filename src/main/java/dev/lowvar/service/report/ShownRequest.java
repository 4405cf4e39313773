package dev.lowvar.service.report;

import dev.lowvar.data.Json;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The request as text, since JavaScript would round a long seed and cannot read a bare NaN.
 *
 * @param whole false when the text was too long, and lacks its inline data or its end
 * @param program the Stan program or the expression, to be read without JSON's escapes
 */
record ShownRequest(String text, boolean whole, @Nullable String program) {
  static final int LONGEST = 200_000;

  static ShownRequest of(ObjectNode request) {
    ObjectNode target = request.withObjectProperty("target");
    JsonNode source = target.hasNonNull("stan") ? target.get("stan") : target.path("logDensity");
    String program = source.isString() ? cut(source.asString()) : null;
    String text = print(request);
    if (text.length() <= LONGEST) {
      return new ShownRequest(text, true, program);
    }
    if (target.has("data")) {
      target.put("data", "(left out)");
    }
    return new ShownRequest(cut(print(request)), false, program);
  }

  private static String print(JsonNode json) {
    return Json.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(json);
  }

  private static String cut(String text) {
    return text.length() <= LONGEST ? text : text.substring(0, LONGEST) + "\n...";
  }
}
