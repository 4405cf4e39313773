package dev.lowvar.model;

import dev.lowvar.data.Data;
import dev.lowvar.data.Field;
import dev.lowvar.data.Option;
import java.util.List;
import tools.jackson.databind.JsonNode;

/**
 * A model that is asked for by name. To add one, implement this and list it in {@link BuiltIns}.
 */
public interface BuiltIn {
  /** A quantity in the catalogue, such as {@code beta[j]}. */
  record Output(String name, String description) {}

  String name();

  String description();

  /** Every option it reads; any other is refused before {@link #prepare} is called. */
  List<Option<?>> options();

  List<Output> quantities();

  /** A whole request that runs as it is: {@code <name>.json} beside this class's package. */
  default JsonNode example() {
    return Resources.json(name() + ".json");
  }

  /**
   * Checks the options against the user's data, and gives the program and the data to run it on.
   *
   * @param options the request's {@code target.options}, which may be absent
   */
  Prepared prepare(Field options, Data data);
}
