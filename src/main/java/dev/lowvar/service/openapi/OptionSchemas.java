package dev.lowvar.service.openapi;

import dev.lowvar.data.Option;
import dev.lowvar.model.BuiltIn;
import dev.lowvar.model.BuiltIns;
import dev.lowvar.run.Methods;
import dev.lowvar.sampler.Method;
import io.swagger.v3.core.util.Json31;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.media.Schema;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Lists the options of all models in one object, and those of all samplers in another. A choice of
 * objects would be more exact, but client generators handle it badly.
 */
final class OptionSchemas {
  private OptionSchemas() {}

  private record Use(String by, Option<?> option) {}

  static void addTo(Components components) {
    add(
        named(components, "ModelOptions"),
        BuiltIns.all().stream()
            .flatMap(
                model -> model.options().stream().map(option -> new Use(model.name(), option))));
    add(
        named(components, "Sampler"),
        Methods.all().stream()
            .flatMap(
                method -> method.options().stream().map(option -> new Use(method.name(), option))));
    choices(components, "Target", "model", BuiltIns.all().stream().map(BuiltIn::name).toList());
    choices(components, "Sampler", "method", Methods.all().stream().map(Method::name).toList());
  }

  @SuppressWarnings("unchecked") // Swagger's model is raw.
  private static void choices(
      Components components, String schema, String property, List<String> names) {
    Objects.requireNonNull(named(components, schema).getProperties().get(property)).setEnum(names);
  }

  private static Schema<?> named(Components components, String name) {
    return Objects.requireNonNull(components.getSchemas().get(name));
  }

  private static void add(Schema<?> parent, Stream<Use> uses) {
    uses.collect(
            Collectors.groupingBy(use -> use.option().name(), TreeMap::new, Collectors.toList()))
        .forEach(
            (name, alike) ->
                parent.addProperty(
                    name, Json31.mapper().convertValue(merged(alike), Schema.class)));
  }

  /** What all uses of a name agree on, with their choices joined. */
  private static Map<String, Object> merged(List<Use> uses) {
    Map<String, Object> schema = new TreeMap<>(uses.get(0).option().schema());
    Set<Object> choices = new LinkedHashSet<>();
    Map<String, List<String>> meanings = new LinkedHashMap<>();
    for (Use use : uses) {
      Map<String, Object> own = use.option().schema();
      schema
          .entrySet()
          .removeIf(
              entry ->
                  entry.getKey().equals("enum")
                      ? !own.containsKey("enum")
                      : !entry.getValue().equals(own.get(entry.getKey())));
      if (own.get("enum") instanceof List<?> list) {
        choices.addAll(list);
      }
      meanings.computeIfAbsent(use.option().description(), text -> new ArrayList<>()).add(use.by());
    }
    schema.replace("enum", List.copyOf(choices));
    if ("array".equals(schema.get("type"))) {
      // Or generated clients send an empty list for an option that was never set.
      schema.put("type", List.of("array", "null"));
      schema.putIfAbsent("items", Map.of());
    }
    schema.keySet().removeAll(List.of("oneOf", "anyOf"));
    schema.put(
        "description",
        meanings.entrySet().stream()
            .map(meaning -> String.join(", ", meaning.getValue()) + ": " + meaning.getKey())
            .collect(Collectors.joining("\n\n")));
    return schema;
  }
}
