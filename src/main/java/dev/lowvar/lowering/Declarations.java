package dev.lowvar.lowering;

import dev.lowvar.graph.Node;
import dev.lowvar.language.Expression;
import dev.lowvar.language.Position;
import dev.lowvar.language.Program;
import dev.lowvar.language.Section;
import dev.lowvar.language.Statement;
import dev.lowvar.language.Statement.Declare;
import dev.lowvar.library.CallSite;
import dev.lowvar.library.Constraint;
import dev.lowvar.library.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Evaluates the sizes and constraints of declarations. */
final class Declarations {
  private Declarations() {}

  static List<Integer> shape(Machine machine, Declare declaration) {
    List<Integer> shape = new ArrayList<>(declaration.sizes().size());
    String name = declaration.symbol().name();
    for (Expression expression : declaration.sizes()) {
      Node size = machine.settle(machine.expressions.scalar(expression));
      if (!size.isConstant()) {
        throw new Unknown(expression.position(), "The size of '" + name + "'", size);
      }
      if (size.value() < 0) {
        throw DeadEnd.fatal(
            expression.position(),
            "A size of '%s' is %d, but cannot be negative.".formatted(name, (int) size.value()));
      }
      shape.add((int) size.value());
    }
    machine.session.step(count(shape, declaration.position()), declaration.position());
    return shape;
  }

  /** The number of elements, within the limit; an empty shape's other sizes are limited too. */
  static int count(List<Integer> shape, Position position) {
    double bound = 1;
    for (int size : shape) {
      bound *= Math.max(1, size);
    }
    if (bound > Session.MAX_ELEMENTS) {
      throw position.fault(
          "The sizes %s are beyond the limit of %d numbers in one variable."
              .formatted(shape, Session.MAX_ELEMENTS));
    }
    return Value.count(shape);
  }

  static Constraint constraint(Machine machine, Declare declaration, List<Integer> shape) {
    if (declaration.bounds().containsKey("offset")
        || declaration.bounds().containsKey("multiplier")) {
      return Constraint.affine(
          bound(machine, declaration, "offset", shape),
          bound(machine, declaration, "multiplier", shape));
    }
    return Constraint.named(declaration.kind())
        .orElseGet(
            () ->
                Constraint.bounds(
                    bound(machine, declaration, "lower", shape),
                    bound(machine, declaration, "upper", shape)));
  }

  /** One number for all elements, or one for each. */
  static Optional<Node> bound(
      Machine machine, Declare declaration, String name, List<Integer> shape) {
    Expression expression = declaration.bounds().get(name);
    if (expression == null) {
      return Optional.empty();
    }
    Value bound = machine.expressions.evaluate(expression);
    if (!shape.subList(shape.size() - bound.shape().size(), shape.size()).equals(bound.shape())) {
      throw DeadEnd.fatal(
          expression.position(),
          "'%s' has sizes %s, but its %s bound has %s."
              .formatted(declaration.symbol().name(), shape, name, bound.shape()));
    }
    int count = Value.count(shape);
    return Optional.of(
        bound.size() == 1 || bound.size() == count
            ? bound.node()
            : bound.node().gather(IntStream.range(0, count).map(i -> i % bound.size()).toArray()));
  }

  static void check(Machine machine, Declare declaration, Value value, double tolerance) {
    Constraint constraint = constraint(machine, declaration, value.shape());
    CallSite site = new CallSite(machine.graph, declaration.position());
    Invocations.located(
        declaration.position(),
        () -> {
          constraint.check(site, declaration.symbol().name(), value, tolerance);
          return value;
        });
  }

  /** Runs a block, and then checks its variables against their constraints. */
  static void runBlock(Machine machine, Program program, Section section) {
    for (Statement statement : program.statements(section)) {
      Invocations.located(
          statement.position(),
          () -> {
            machine.statements.execute(statement);
            return statement;
          });
    }
    for (Declare declaration : program.declarations(section)) {
      if (!declaration.bounds().isEmpty() || Constraint.named(declaration.kind()).isPresent()) {
        check(
            machine,
            declaration,
            machine.frame.get(declaration.symbol()).value(),
            Constraint.EXACT);
      }
    }
  }
}
