package dev.lowvar.lowering;

import dev.lowvar.data.Data;
import dev.lowvar.data.Field;
import dev.lowvar.data.Json;
import dev.lowvar.data.Variable;
import dev.lowvar.graph.Node;
import dev.lowvar.language.Statement.Declare;
import dev.lowvar.library.Constraint;
import dev.lowvar.library.Value;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import tools.jackson.databind.node.ObjectNode;

/**
 * Reads a request's {@code init}. A parameter is given whole or by its elements, so that a row of
 * downloaded draws can be given back as it is.
 *
 * @param reported the model's quantities, which are ignored unless they are parameters
 */
record Starts(List<Density.Slot> slots, Set<String> reported) {
  /** NaN at the coordinates of parameters that are not given. */
  double[] unconstrain(Machine machine, Field init) {
    Set<String> known = new LinkedHashSet<>(slots.stream().map(Density.Slot::name).toList());
    init.members().keySet().stream().filter(this::isColumn).forEach(known::add);
    init.only(known);
    double[] point = new double[slots.stream().mapToInt(Density.Slot::size).sum()];
    Arrays.fill(point, Double.NaN);
    for (Density.Slot slot : slots) {
      Optional<Variable> given = whole(slot, init).or(() -> byElements(slot, init));
      if (given.isPresent()) {
        Node free = unconstrain(machine, slot.declaration(), given.get(), init.get(slot.name()));
        System.arraycopy(free.values(), 0, point, slot.first(), slot.size());
      } else {
        machine.bind(slot.declaration().symbol(), slot.value());
      }
    }
    return point;
  }

  private boolean isColumn(String name) {
    return name.equals("chain")
        || name.equals("draw")
        || reported.contains(name)
        || reported.contains(name + "[1]")
        || reported.contains(name + "[1,1]");
  }

  private static Optional<Variable> whole(Density.Slot slot, Field init) {
    Field field = init.get(slot.name());
    if (!field.isPresent()) {
      return Optional.empty();
    }
    ObjectNode alone = Json.MAPPER.createObjectNode().set(slot.name(), field.json());
    return Data.read(new Field(alone, init.pointer())).find(slot.name());
  }

  private static Optional<Variable> byElements(Density.Slot slot, Field init) {
    if (init.members().keySet().stream().noneMatch(key -> key.startsWith(slot.name() + "["))) {
      return Optional.empty();
    }
    List<Integer> shape = slot.value().shape();
    double[] values = new double[slot.value().size()];
    Arrays.setAll(values, i -> init.get(Report.elementName(slot.name(), shape, i)).number());
    int[] sizes = shape.stream().mapToInt(Integer::intValue).toArray();
    return Optional.of(new Variable(slot.name(), sizes, values, init.get(slot.name()).pointer()));
  }

  private static Node unconstrain(
      Machine machine, Declare declaration, Variable given, Field field) {
    Value value = GivenValues.checked(machine, declaration, given, Constraint.ROUNDED);
    machine.bind(declaration.symbol(), value);
    Node free =
        Declarations.constraint(machine, declaration, value.shape())
            .unconstrain(machine.graph, value.node(), value.shape());
    if (!free.isConstant()) {
      throw field.invalid(
          "The declaration of '%s' depends on other parameters. Give those in 'init' too."
              .formatted(given.name()));
    }
    if (!Arrays.stream(free.values()).allMatch(Double::isFinite)) {
      throw field.invalid(
          "The start for '%s' must be finite and strictly inside its constraints."
              .formatted(given.name()));
    }
    return free;
  }
}
