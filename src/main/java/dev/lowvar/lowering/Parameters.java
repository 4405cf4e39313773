package dev.lowvar.lowering;

import dev.lowvar.data.Data;
import dev.lowvar.data.Field;
import dev.lowvar.data.Variable;
import dev.lowvar.graph.Gradient;
import dev.lowvar.graph.Node;
import dev.lowvar.graph.Program;
import dev.lowvar.language.Expression;
import dev.lowvar.language.Symbol;
import dev.lowvar.library.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A model's parameters as users give them: by name, on the constrained scale.
 *
 * @param data the values of the data and transformed data
 */
record Parameters(
    dev.lowvar.language.Program program, Map<Symbol, Value> data, List<Density.Slot> slots) {

  private Machine machine(Runnable interrupt) {
    return Density.machine(new Session(interrupt, new PrintLog()), data);
  }

  List<Model.Parameter> describe() {
    return slots.stream()
        .map(
            slot ->
                new Model.Parameter(
                    slot.name(),
                    slot.declaration().kind(),
                    slot.value().shape(),
                    fixedBound(slot, "lower"),
                    fixedBound(slot, "upper")))
        .toList();
  }

  private @Nullable Double fixedBound(Density.Slot slot, String name) {
    Expression bound = slot.declaration().bounds().get(name);
    if (bound == null || !bound.type().isScalar() || !bound.symbols().allMatch(data::containsKey)) {
      return null;
    }
    double value = machine(() -> {}).expressions.scalar(bound).value();
    return Double.isFinite(value) ? value : null;
  }

  double[] unconstrain(Field init, Set<String> reported) {
    return new Starts(slots, reported).unconstrain(machine(() -> {}), init);
  }

  List<Model.Evaluation> evaluate(List<Field> points, Runnable interrupt) {

    Machine machine = machine(interrupt);
    machine.jacobians = false;
    Density density = Density.record(machine, program);
    Node gradient = Gradient.of(density.logDensity(), density.position());
    Node value =
        density
            .requirements()
            .hold()
            .select(density.logDensity(), Node.constant(Double.NEGATIVE_INFINITY));
    Program compiled = Program.compile(density.position(), Node.concat(value, gradient));
    List<Model.Evaluation> evaluations = new ArrayList<>();
    for (Field field : points) {
      interrupt.run();
      double[] point = read(machine, field);
      double[] output = compiled.evaluate(point, 0, interrupt);
      String rejection = null;
      if (!Double.isFinite(output[0])) {
        Arrays.fill(output, 1, output.length, Double.NaN);
        rejection =
            Rejections.explain(density, point, interrupt).orElse("The sum of the terms overflows.");
      }
      Map<String, double[]> byName = new LinkedHashMap<>();
      for (Density.Slot slot : density.slots()) {
        byName.put(
            slot.name(),
            Arrays.copyOfRange(output, 1 + slot.first(), 1 + slot.first() + slot.size()));
      }
      evaluations.add(new Model.Evaluation(output[0], byName, rejection));
    }
    return evaluations;
  }

  private double[] read(Machine machine, Field point) {
    Data given = Data.read(point.only(names()));
    List<Node> parts = new ArrayList<>();
    for (Density.Slot slot : slots) {
      Optional<Variable> variable = given.find(slot.name());
      if (variable.isPresent()) {
        parts.add(GivenValues.shaped(machine, slot.declaration(), variable.get()).node());
      } else if (slot.value().size() > 0) {
        throw point
            .get(slot.name())
            .invalid("A point needs every parameter, and '" + slot.name() + "' is missing.");
      }
    }
    return Node.concat(parts).values();
  }

  private List<String> names() {
    return slots.stream().map(Density.Slot::name).toList();
  }
}
