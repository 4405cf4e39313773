package dev.lowvar.language;

import dev.lowvar.data.Spelling;
import dev.lowvar.language.grammar.StanParser;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.jspecify.annotations.Nullable;

/** Where the checker is in a source, and the variables that are visible there. */
final class Scope {
  private final Source source;
  private final Formula.@Nullable Names outside;
  private final Map<String, Symbol> visible = new LinkedHashMap<>();
  private final List<String> order = new ArrayList<>();
  private final Set<Symbol> readOnly = new HashSet<>();
  private Section section = Section.FUNCTIONS;
  private @Nullable UserFunction function;

  /** A formula has {@code outside} names; a program declares its own. */
  Scope(Source source, Formula.@Nullable Names outside) {
    this.source = source;
    this.outside = outside;
  }

  boolean isFormula() {
    return outside != null;
  }

  Section section() {
    return section;
  }

  @Nullable UserFunction function() {
    return function;
  }

  void enter(Section next) {
    section = next;
    function = null;
  }

  void enter(UserFunction next) {
    function = next;
  }

  /** Whether this is one of the blocks, or a function whose name has the suffix. */
  boolean within(String suffix, Section... sections) {
    return function == null
        ? List.of(sections).contains(section)
        : function.name().endsWith(suffix);
  }

  Position at(Token token) {
    return Position.of(source, token);
  }

  Position at(ParserRuleContext context) {
    return at(context.getStart());
  }

  /** Runs a check whose declarations end with it. */
  <T> T nested(Supplier<T> check) {
    int outer = order.size();
    T result = check.get();
    while (order.size() > outer) {
      visible.remove(order.remove(order.size() - 1));
    }
    return result;
  }

  Symbol declare(Token name, Type type) {
    Symbol symbol = new Symbol(name(name), type, section);
    add(symbol, at(name));
    return symbol;
  }

  void addReadOnly(Symbol symbol, Position position) {
    add(symbol, position);
    readOnly.add(symbol);
  }

  private void add(Symbol symbol, Position position) {
    String name = symbol.name();
    if (name.equals("target") || name.endsWith("__")) {
      throw position.fault("'" + name + "' is reserved. Choose another name.");
    }
    if (visible.putIfAbsent(name, symbol) != null) {
      throw position.fault("'" + name + "' is already declared. Choose another name.");
    }
    order.add(name);
  }

  /** A variable that only the checker's own statements use. */
  Symbol hidden(String name, Type type) {
    return new Symbol(name, type, section);
  }

  Optional<Symbol> find(String name) {
    return outside == null ? Optional.ofNullable(visible.get(name)) : outside.find(name);
  }

  String suggestion(String name) {
    return Spelling.nearest(name, outside == null ? visible.keySet() : outside.all())
        .map(near -> Formula.isPlainName(near) ? "'" + near + "'" : "`" + near + "`")
        .map(near -> " Did you mean " + near + "?")
        .orElse(
            outside == null
                ? " Declare it before this use."
                : " Add it to 'parameters' or to the data.");
  }

  void checkAssignable(Symbol symbol, Position position) {
    if (readOnly.contains(symbol)) {
      throw position.fault(
          "'%s' is a loop variable or a function's argument, so it cannot be assigned. Copy it."
              .formatted(symbol.name()));
    }
    if (symbol.section() != section) {
      throw position.fault(
          "'%s' belongs to the %s block, so it cannot be assigned in the %s block."
              .formatted(symbol.name(), symbol.section(), section));
    }
  }

  /** A {@link StanParser#NAME} without its backticks. */
  static String name(Token token) {
    return Normalizer.normalize(token.getText().replace("`", ""), Normalizer.Form.NFC);
  }
}
