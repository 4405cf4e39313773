package dev.lowvar.lowering;

import dev.lowvar.data.Data;
import dev.lowvar.data.Fault;
import dev.lowvar.data.InvalidInput;
import dev.lowvar.data.Spelling;
import dev.lowvar.data.Variable;
import dev.lowvar.graph.Node;
import dev.lowvar.language.Position;
import dev.lowvar.language.Statement.Declare;
import dev.lowvar.library.Value;
import java.util.List;
import java.util.Optional;

/** Checks the numbers in a request, data or parameters, against their declarations. */
final class GivenValues {
  private static final String DATA_POINTER = "/target/data";

  private GivenValues() {}

  /** A variable of the data block. One with no elements need not be given. */
  static Value data(Machine machine, Declare declaration, Data data, double tolerance) {
    String name = declaration.symbol().name();
    List<Integer> shape = Declarations.shape(machine, declaration);
    Optional<Variable> found = data.find(name);
    if (found.isPresent()) {
      return checked(machine, declaration, found.get(), tolerance);
    }
    if (Value.count(shape) == 0) {
      return new Value(declaration.symbol().type(), shape, Node.constant());
    }
    Position at = declaration.position();
    String message =
        "The program declares '%s', but the data has no such variable.%s"
            .formatted(name, Spelling.suggestion(name, data.names()));
    throw new InvalidInput(
        new Fault(DATA_POINTER + "/" + name, at.explain(message), at.line(), at.column()));
  }

  static Value shaped(Machine machine, Declare declaration, Variable given) {
    List<Integer> shape = Declarations.shape(machine, declaration);
    Variable variable = given.shaped(shape.stream().mapToInt(Integer::intValue).toArray());
    return new Value(declaration.symbol().type(), shape, Node.constant(variable.values()));
  }

  static Value checked(Machine machine, Declare declaration, Variable given, double tolerance) {
    Value value = shaped(machine, declaration, given);
    if (value.type().isIntegral()) {
      given.ints();
    }
    Declarations.bound(machine, declaration, "lower", value.shape())
        .ifPresent(lower -> checkBound(given, lower, lower.lessOrEqual(value.node()), "at least"));
    Declarations.bound(machine, declaration, "upper", value.shape())
        .ifPresent(upper -> checkBound(given, upper, value.node().lessOrEqual(upper), "at most"));
    try {
      Declarations.check(machine, declaration, value, tolerance);
    } catch (DeadEnd end) {
      throw new InvalidInput(given.pointer(), end.fault().faults().get(0).message());
    }
    return value;
  }

  private static void checkBound(Variable given, Node bound, Node holds, String relation) {
    for (int i = 0; holds.isConstant() && i < given.values().length; i++) {
      if (holds.values()[i] == 0) {
        String limit = Text.number(bound.values()[bound.size() == 1 ? 0 : i]);
        throw given.invalid(i, "is declared to be " + relation + " " + limit);
      }
    }
  }
}
