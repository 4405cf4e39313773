package dev.lowvar.data;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/**
 * A place in a JSON request. Each reader returns the value or throws {@link InvalidInput} with the
 * place's pointer, so no caller builds a pointer or words a type error. Null counts as absent.
 */
public record Field(JsonNode json, String pointer) {
  private static final int LONGEST_ECHO = 60;

  /** The whole of a request. */
  public static Field root(JsonNode json) {
    return new Field(json, "");
  }

  public boolean isPresent() {
    return !json.isMissingNode() && !json.isNull();
  }

  /** A member of this object, present or not. */
  public Field get(String name) {
    requireObject();
    return new Field(json.path(name), pointer + "/" + name.replace("~", "~0").replace("/", "~1"));
  }

  /** This object's members in the order given; none when it is absent. */
  public Map<String, Field> members() {
    requireObject();
    Map<String, Field> members = new LinkedHashMap<>();
    json.propertyNames().forEach(name -> members.put(name, get(name)));
    return members;
  }

  /** Refuses members with any other name, suggesting the nearest. */
  public Field only(Collection<String> known) {
    List<Fault> faults = new ArrayList<>();
    members()
        .forEach(
            (name, member) -> {
              if (!known.contains(name)) {
                String message = "Unknown field '" + shorten(name) + "'." + hint(name, known);
                faults.add(new Fault(member.pointer, message));
              }
            });
    if (!faults.isEmpty()) {
      throw new InvalidInput(faults);
    }
    return this;
  }

  public List<Field> elements() {
    if (!json.isArray()) {
      throw expected("a list");
    }
    List<Field> elements = new ArrayList<>();
    for (JsonNode element : json) {
      elements.add(new Field(element, pointer + "/" + elements.size()));
    }
    return elements;
  }

  public String text() {
    if (!json.isString()) {
      throw expected("a string");
    }
    return json.stringValue();
  }

  public String oneOf(Collection<String> choices) {
    String text = text();
    if (!choices.contains(text)) {
      throw invalid(
          "'" + shorten(text) + "' is not a choice for " + name() + "." + hint(text, choices));
    }
    return text;
  }

  public boolean flag() {
    if (!json.isBoolean()) {
      throw expected("true or false");
    }
    return json.booleanValue();
  }

  /** A finite number. */
  public double number() {
    double value = json.isNumber() ? json.numberValue().doubleValue() : Double.NaN;
    if (!Double.isFinite(value)) {
      throw expected("a finite number");
    }
    return value;
  }

  /** A number strictly between the bounds; the upper may be infinite. */
  public double between(double lower, double upper) {
    double value = number();
    if (value <= lower || value >= upper) {
      String below = Double.isFinite(upper) ? " and below " + plain(upper) : "";
      throw expected("a number above " + plain(lower) + below);
    }
    return value;
  }

  /** A whole number in the closed range; {@code 1e6} and {@code 10.0} count as whole. */
  public long whole(long least, long most) {
    if (json.isNumber() && Double.isFinite(json.numberValue().doubleValue())) {
      BigDecimal value = json.decimalValue();
      if (value.compareTo(BigDecimal.valueOf(least)) >= 0
          && value.compareTo(BigDecimal.valueOf(most)) <= 0
          && value.stripTrailingZeros().scale() <= 0) {
        return value.longValue();
      }
    }
    throw expected("a whole number from " + least + " to " + most);
  }

  public double[] numbers() {
    return elements().stream().mapToDouble(Field::number).toArray();
  }

  /** An error at this place, to be thrown. */
  public InvalidInput invalid(String message) {
    return new InvalidInput(pointer, message);
  }

  /** An error that says what belongs here and what was found, to be thrown. */
  public InvalidInput expected(String what) {
    if (!isPresent()) {
      return invalid(name() + " is missing; it must be " + what + ".");
    }
    String found =
        json.isArray() ? "a list" : json.isObject() ? "an object" : shorten(json.toString());
    return invalid(name() + " must be " + what + ", but is " + found + ".");
  }

  private void requireObject() {
    if (isPresent() && !json.isObject()) {
      throw expected("an object");
    }
  }

  private String name() {
    return pointer.isEmpty()
        ? "The request"
        : "'" + shorten(pointer.substring(1).replace('/', '.')) + "'";
  }

  private static String hint(String given, Collection<String> known) {
    String suggestion = Spelling.suggestion(given, known);
    if (!suggestion.isEmpty() || known.isEmpty()) {
      return suggestion;
    }
    return " Known: "
        + String.join(", ", known.stream().limit(30).toList())
        + (known.size() > 30 ? ", ..." : ".");
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  private static String shorten(String text) {
    return text.length() <= LONGEST_ECHO ? text : text.substring(0, LONGEST_ECHO) + "...";
  }
}
