package dev.lowvar.model;

import dev.lowvar.data.Data;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A built-in model, ready to compile.
 *
 * @param program Stan text, which never holds any of the user's
 * @param labels the user's word for a quantity, such as {@code beta[2]} to {@code glu}
 * @param notes what was assumed
 * @param evidenceObstacle why its normalising constant is no model evidence, if it is none
 */
public record Prepared(
    String program,
    Data data,
    Map<String, String> labels,
    List<String> notes,
    @Nullable String evidenceObstacle) {
  public Prepared(String program, Data data) {
    this(program, data, Map.of(), List.of(), null);
  }
}
