package dev.lowvar.lowering;

import dev.lowvar.graph.Node;
import dev.lowvar.language.Expression;
import dev.lowvar.language.Position;
import dev.lowvar.language.Statement;
import dev.lowvar.language.Symbol;
import dev.lowvar.language.Type;
import dev.lowvar.library.Value;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * A loop whose length depends on parameters or random numbers. One iteration is recorded as a
 * function from state to state, and a {@link Repetition} runs it while sampling. The state is its
 * header, the variables that the loop assigns, and the function's result if the loop can return.
 */
final class RepeatedLoop {
  private static final int TARGET = 2;
  private static final int RETURNING = 3;
  private static final int HEADER = 4;

  private final Machine machine;
  private final Statement.While loop;
  private final Accesses accesses;
  private final Set<Symbol> read = new LinkedHashSet<>();
  private final List<Expression> hoisted = new ArrayList<>();

  /** The values of {@link #hoisted}, and then of {@link #read}. */
  private final List<Value> invariants = new ArrayList<>();

  private boolean addsToTarget;

  RepeatedLoop(Machine machine, Statement.While loop) {
    this.machine = machine;
    this.loop = loop;
    accesses = new Accesses(loop);
  }

  /** Records the iterations that remain, given the condition before the next. */
  void record(Node condition) {
    Position position = loop.position();
    if (machine.mapped != null
        && accesses.assigned.stream().map(machine.frame::get).anyMatch(machine.mapped::sums)) {
      throw new Unmappable();
    }
    loop.parts().forEach(part -> part.expressions().forEach(this::capture));
    read.forEach(symbol -> invariants.add(machine.value(symbol, position)));
    List<Value> state = new ArrayList<>();
    accesses.assigned.forEach(symbol -> state.add(machine.value(symbol, position)));
    Repetition repetition = trace(state);

    List<Node> input = new ArrayList<>();
    input.add(machine.graph.mask().and(condition));
    input.add(Node.constant(1, 0, 0));
    state.forEach(value -> input.add(value.node()));
    invariants.stream().map(Value::node).filter(node -> !node.isConstant()).forEach(input::add);
    input.add(repetition.isRandom() ? Pointwise.seed(machine.graph) : Node.ZERO);
    Node packed = Node.concat(input);
    if (machine.mapped != null) {
      machine.mapped.checkCost(50L * packed.size());
    }
    unpack(machine.graph.call(repetition, packed, repetition.stateSize()), state);
  }

  /** Takes {@code theta[n]} in place of all of {@code theta}, where the loop changes neither. */
  private void capture(Expression expression) {
    if (expression instanceof Expression.Read variable && isInvariant(variable.symbol())) {
      read.add(variable.symbol());
      return;
    }
    if (expression instanceof Expression.Indexed indexed
        && (machine.frame.hoisted.containsKey(indexed) || isFixedPart(indexed))) {
      try {
        invariants.add(machine.expressions.evaluate(indexed));
        hoisted.add(indexed);
        return;
      } catch (DeadEnd outOfRange) {
        // Perhaps no point gets there: the loop's own run decides.
      }
    }
    expression.operands().forEach(this::capture);
  }

  private boolean isInvariant(Symbol symbol) {
    return !accesses.own.contains(symbol) && !accesses.assigned.contains(symbol);
  }

  private boolean isFixedPart(Expression.Indexed indexed) {
    return machine.mapped != null
        && indexed.parts().stream()
            .allMatch(
                part ->
                    part instanceof Expression.Read variable
                        ? isInvariant(variable.symbol())
                            && (!variable.type().isIntegral()
                                || MappedLoop.isData(machine.frame.get(variable.symbol()).whole()))
                        : part instanceof Expression.Literal || part instanceof Expression.Indexed);
  }

  private Repetition trace(List<Value> state) {
    Frame outer = machine.frame;
    boolean hasResult = state.size() > accesses.assigned.size();
    int stateSize = HEADER + state.stream().mapToInt(Value::size).sum();
    int captured =
        invariants.stream().filter(value -> !value.node().isConstant()).mapToInt(Value::size).sum();
    Node input = Node.input(2 * stateSize + captured);
    Machine inner = new Machine(machine.session);
    inner.jacobians = machine.jacobians;
    inner.knowsTarget = false;
    List<Store> stores = bind(inner, input, state);
    Store active = new Store(Value.of(Type.INT, input.element(Repetition.ACTIVE)), 0);
    inner.branches.choose(active.whole(), () -> iterate(inner, active), () -> {});
    if (inner.frame.result != null && !hasResult) {
      // Only now is the shape of the result known.
      if (outer.result == null) {
        outer.result = new Store(inner.frame.result.type, inner.frame.result.shape, outer.birth);
      }
      state.add(outer.result.value());
      return trace(state);
    }
    addsToTarget = !inner.terms.isEmpty();
    Node valid = input.element(Repetition.VALID).and(inner.graph.takeRequirements().hold());
    List<Node> next = new ArrayList<>(List.of(active.whole().and(valid), valid));
    next.add(input.element(TARGET).plus(Term.total(inner.terms)));
    next.add(input.element(RETURNING).or(inner.frame.returning.whole()));
    stores.forEach(store -> next.add(store.whole()));
    return new Repetition(input, Node.concat(next));
  }

  /** Gives the body its variables, and returns those of the state. */
  private List<Store> bind(Machine inner, Node input, List<Value> state) {
    List<Store> stores = new ArrayList<>();
    int at = HEADER;
    for (Value value : state) {
      stores.add(new Store(value.with(input.slice(at, value.size())), inner.frame.birth));
      at += value.size();
    }
    int index = 0;
    for (Symbol symbol : accesses.assigned) {
      inner.frame.put(symbol, stores.get(index++));
    }
    inner.frame.result = index < stores.size() ? stores.get(index) : null;

    List<Symbol> symbols = List.copyOf(read);
    for (int i = 0; i < invariants.size(); i++) {
      Value value = invariants.get(i);
      if (!value.node().isConstant()) {
        value = value.with(input.slice(at, value.size()));
        at += value.size();
      }
      if (i < hoisted.size()) {
        inner.frame.hoisted.put(hoisted.get(i), value);
      } else {
        inner.bind(symbols.get(i - hoisted.size()), value);
      }
    }

    return stores;
  }

  private void iterate(Machine inner, Store active) {
    inner.statements.execute(loop.body());
    inner.clear(inner.frame.continuing);
    inner.branches.writeAll(active, Node.ZERO);
    inner.sequence(
        () -> {
          inner.branches.writeAll(active, inner.expressions.scalar(loop.condition()).truth());
          return false;
        });
  }

  private void unpack(Node output, List<Value> state) {
    Position position = loop.position();
    Node valid = output.element(Repetition.VALID).equalTo(Node.ONE);
    machine.graph.require(
        valid,
        Text.of(
            position,
            "A statement in this loop rejected the point, or the loop ran more than %d times."
                .formatted(Repetition.MAX_ITERATIONS)));
    // As the number of iterations changes the results may jump, and this select records that.
    Node results = valid.select(output, Node.ZERO);
    List<Symbol> symbols = List.copyOf(accesses.assigned);
    for (int i = 0, at = HEADER; i < state.size(); at += state.get(i++).size()) {
      Node elements = results.slice(at, state.get(i).size());
      if (i < symbols.size()) {
        Store store = machine.frame.get(symbols.get(i));
        machine.write(store, Selection.all(store, position), elements);
      } else if (machine.frame.result != null) {
        machine.branches.writeAll(machine.frame.result, elements);
      }
    }
    if (addsToTarget) {
      machine.addTerm(results.element(TARGET), position);
    }
    if (loop.parts().stream().anyMatch(Statement.Return.class::isInstance)) {
      machine.branches.writeAll(machine.frame.returning, results.element(RETURNING));
    }
  }
}
