package dev.lowvar.lowering;

import dev.lowvar.graph.Node;
import dev.lowvar.graph.Requirements;
import dev.lowvar.language.Position;
import dev.lowvar.language.Program;
import dev.lowvar.language.Section;
import dev.lowvar.language.Statement.Declare;
import dev.lowvar.language.Symbol;
import dev.lowvar.library.CallSite;
import dev.lowvar.library.Constraint;
import dev.lowvar.library.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A program's parameters, transformed parameters and model block, as a graph.
 *
 * @param position the parameters, on the scale that was asked for
 */
record Density(
    Node position, List<Slot> slots, List<Term> terms, Node logDensity, Requirements requirements) {

  /**
   * A parameter and its coordinates in the position.
   *
   * @param value on the constrained scale
   */
  record Slot(Declare declaration, Value value, int first, int size) {
    String name() {
      return declaration.symbol().name();
    }
  }

  /** A machine that knows the data and transformed data. */
  static Machine machine(Session session, Map<Symbol, Value> data) {
    Machine machine = new Machine(session);
    data.forEach(machine::bind);
    return machine;
  }

  /** On the unconstrained scale with Jacobians, unless the machine leaves those out. */
  static Density record(Machine machine, Program program) {
    List<Declare> declarations = program.declarations(Section.PARAMETERS);
    List<Integer> sizes = declarations.stream().map(d -> size(machine, d)).toList();
    long dimension = sizes.stream().mapToLong(Integer::longValue).sum();
    if (dimension > Session.MAX_ELEMENTS) {
      throw declarations
          .get(0)
          .position()
          .fault("There are more than " + Session.MAX_ELEMENTS + " parameters.");
    }
    Node position = Node.input((int) dimension);
    List<Slot> slots = new ArrayList<>();
    for (int i = 0, first = 0; i < sizes.size(); first += sizes.get(i++)) {
      Declare declaration = declarations.get(i);
      Node coordinates = position.slice(first, sizes.get(i));
      Value value =
          Invocations.located(
              declaration.position(), () -> value(machine, declaration, coordinates));
      machine.bind(declaration.symbol(), value);
      slots.add(new Slot(declaration, value, first, sizes.get(i)));
    }
    Declarations.runBlock(machine, program, Section.TRANSFORMED_PARAMETERS);
    Declarations.runBlock(machine, program, Section.MODEL);
    List<Term> terms = List.copyOf(machine.terms);
    return new Density(position, slots, terms, Term.total(terms), machine.graph.takeRequirements());
  }

  private static int size(Machine machine, Declare declaration) {
    List<Integer> shape = Declarations.shape(machine, declaration);
    Constraint structure = Constraint.named(declaration.kind()).orElse(Constraint.NONE);
    return machine.jacobians
        ? Invocations.located(declaration.position(), () -> structure.freeSize(shape))
        : Value.count(shape);
  }

  private static Value value(Machine machine, Declare declaration, Node coordinates) {
    Position position = declaration.position();
    List<Integer> shape = Declarations.shape(machine, declaration);
    if (!machine.jacobians) {
      Value value = new Value(declaration.symbol().type(), shape, coordinates);
      Declarations.check(machine, declaration, value, Constraint.ROUNDED);
      return value;
    }
    Constraint.Transformed transformed =
        Declarations.constraint(machine, declaration, shape)
            .constrain(new CallSite(machine.graph, position), coordinates, shape);
    machine.addTerm(transformed.logJacobian(), position);
    return new Value(declaration.symbol().type(), shape, transformed.elements());
  }
}
