package dev.lowvar.data;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An option of a model or sampler, declared once for reading, the catalogues and the OpenAPI file.
 *
 * @param schema the JSON Schema of its value
 * @param fallback its default; null when it has none or the default depends on the target
 */
public record Option<T>(
    String name,
    String description,
    Map<String, Object> schema,
    Function<Field, T> reader,
    @Nullable T fallback) {

  public static Option<Boolean> flag(String name, String description) {
    return new Option<>(name, description, type("boolean"), Field::flag, null);
  }

  public static Option<String> text(String name, String description) {
    return new Option<>(name, description, type("string"), Field::text, null);
  }

  /** One of the choices; the first is the default. */
  public static Option<String> choice(String name, String description, List<String> choices) {
    Map<String, Object> schema = type("string");
    schema.put("enum", choices);
    return new Option<>(name, description, schema, field -> field.oneOf(choices), choices.get(0));
  }

  public static Option<Integer> whole(String name, String description, int least, int most) {
    Map<String, Object> schema = type("integer");
    schema.put("minimum", least);
    schema.put("maximum", most);
    return new Option<>(name, description, schema, field -> (int) field.whole(least, most), null);
  }

  public static Option<Double> positive(String name, String description) {
    return between(name, description, 0, Double.POSITIVE_INFINITY);
  }

  /** A number strictly between the bounds; the upper may be infinite. */
  public static Option<Double> between(
      String name, String description, double lower, double upper) {
    Map<String, Object> schema = type("number");
    schema.put("exclusiveMinimum", lower);
    if (Double.isFinite(upper)) {
      schema.put("exclusiveMaximum", upper);
    }
    return new Option<>(name, description, schema, field -> field.between(lower, upper), null);
  }

  public static Option<Double> number(String name, String description) {
    return new Option<>(name, description, type("number"), Field::number, null);
  }

  /** A list whose elements are each read like this option. */
  public Option<List<T>> list() {
    Map<String, Object> list = type("array");
    list.put("items", schema);
    return new Option<>(
        name, description, list, field -> field.elements().stream().map(reader).toList(), null);
  }

  public Option<T> byDefault(T value) {
    return new Option<>(name, description, schema, reader, value);
  }

  /** The value given in {@code options}, if any; the default is not applied. */
  public Optional<T> given(Field options) {
    Field field = options.get(name);
    return field.isPresent() ? Optional.of(reader.apply(field)) : Optional.empty();
  }

  /** The value given in {@code options}, else the default; without either, an error. */
  public T read(Field options) {
    Field field = options.get(name);
    return fallback == null || field.isPresent() ? reader.apply(field) : fallback;
  }

  private static Map<String, Object> type(String type) {
    Map<String, Object> schema = new LinkedHashMap<>();
    schema.put("type", type);
    return schema;
  }
}
