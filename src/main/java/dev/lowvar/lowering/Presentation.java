package dev.lowvar.lowering;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How a built-in model shows the program behind it.
 *
 * @param variables those to report, in order; the rest are helpers. One that the program lacks is
 *     skipped.
 * @param labels by quantity name, such as {@code beta[2]}
 * @param notes what was assumed in preparing the data
 * @param evidenceObstacle why the normalising constant is no model evidence, if it is none
 */
public record Presentation(
    List<String> variables,
    Map<String, String> labels,
    List<String> notes,
    @Nullable String evidenceObstacle) {}
