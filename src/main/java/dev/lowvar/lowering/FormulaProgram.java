package dev.lowvar.lowering;

import dev.lowvar.data.Data;
import dev.lowvar.data.Field;
import dev.lowvar.language.Expression;
import dev.lowvar.language.Formula;
import dev.lowvar.language.Position;
import dev.lowvar.language.Program;
import dev.lowvar.language.Section;
import dev.lowvar.language.Source;
import dev.lowvar.language.Statement;
import dev.lowvar.language.Symbol;
import dev.lowvar.language.Type;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The program that a log-density expression and its parameters stand for. */
record FormulaProgram(FormulaNames names, Data data) {
  private static final List<String> BOUNDS = List.of("lower", "upper");

  Program of(Field logDensity, Field parameters) {
    if (parameters.members().isEmpty()) {
      throw parameters.expected("an object that names each parameter, such as {\"mu\": {}}");
    }
    List<Statement> declarations = new ArrayList<>();
    parameters.members().forEach((name, field) -> declarations.add(declare(name, field)));
    Expression density = names.read(logDensity, Section.MODEL);
    if (!density.type().isScalar()) {
      throw density
          .position()
          .fault(
              "The log density must be one number, but this is %s. Add its terms up with sum()."
                  .formatted(density.type()));
    }
    Statement model = new Statement.Increment(density, false, density.position());
    return new Program(
        List.of(), Map.of(Section.PARAMETERS, declarations, Section.MODEL, List.of(model)));
  }

  private Statement declare(String name, Field field) {
    if (!Formula.isPlainName(name)) {
      throw field.invalid("A parameter's name is a letter followed by letters, digits and '_'.");
    }
    if (data.names().contains(name)) {
      throw field.invalid("'" + name + "' is both a parameter and in the data. Rename one.");
    }
    field.only(List.of("size", "lower", "upper"));
    Position position = new Position(new Source(name, field.pointer()), 1, 1);
    Field size = field.get("size");
    List<Field> given =
        size.json().isArray() ? size.elements() : size.isPresent() ? List.of(size) : List.of();
    if (given.size() > 2) {
      throw size.expected("a length, or [rows, columns]");
    }
    List<Expression> sizes = given.stream().map(each -> size(each, position)).toList();
    Type type = List.of(Type.REAL, Type.VECTOR, Type.MATRIX).get(sizes.size());
    Map<String, Expression> bounds = new LinkedHashMap<>();
    for (String bound : BOUNDS) {
      if (field.get(bound).isPresent()) {
        bounds.put(bound, bound(field.get(bound), position));
      }
    }
    if (bounds.get("lower") instanceof Expression.Literal lower
        && bounds.get("upper") instanceof Expression.Literal upper
        && lower.value() >= upper.value()) {
      throw field.invalid("The lower bound of '" + name + "' must be below its upper bound.");
    }
    Symbol symbol = new Symbol(name, type, Section.PARAMETERS);
    names.add(symbol);
    return new Statement.Declare(symbol, type.toString(), sizes, bounds, position);
  }

  private Expression size(Field field, Position position) {
    if (!field.json().isString()) {
      return new Expression.Literal(
          (double) field.whole(1, Session.MAX_ELEMENTS), Type.INT, position);
    }
    Expression size = formula(field);
    if (!size.symbols().allMatch(symbol -> symbol.section().isData())) {
      throw field.invalid("A size must come from the data.");
    }
    return new Expression.Cast(size, Type.INT);
  }

  private Expression bound(Field field, Position position) {
    return field.json().isString()
        ? formula(field)
        : new Expression.Literal(field.number(), Type.REAL, position);
  }

  private Expression formula(Field field) {
    Expression formula = names.read(field, Section.MODEL);
    if (!formula.type().isScalar()) {
      throw field.expected("one number, or an expression that gives one");
    }
    return formula;
  }
}
