package dev.lowvar.lowering;

import dev.lowvar.data.Field;
import dev.lowvar.graph.CompiledModel;
import dev.lowvar.graph.Node;
import dev.lowvar.graph.Program;
import dev.lowvar.library.Value;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Quantity;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** A program and its data, ready to sample. */
final class LoweredModel implements Model {
  private static final int MOST_DESCRIBED = 12;

  private final Parameters parameters;
  private final Density density;
  private final CompiledModel compiled;
  private final List<Quantity> quantities;
  private final Presentation presentation;
  private final PrintLog log;

  LoweredModel(
      Parameters parameters,
      Density density,
      Report.Kept kept,
      Presentation presentation,
      Session session) {
    this.parameters = parameters;
    this.density = density;
    this.presentation = presentation;
    this.log = session.log;

    quantities = kept.quantities();
    compiled =
        new CompiledModel(
            density.position(),
            density.logDensity(),
            density.requirements(),
            kept.values(),
            session.interrupt);
  }

  @Override
  public int dimension() {
    return density.position().size();
  }

  @Override
  public List<Quantity> quantities() {
    return quantities;
  }

  @Override
  public Evaluator evaluator(Runnable interrupt) {
    return compiled.evaluator(interrupt);
  }

  @Override
  public boolean continuous() {
    return !density.logDensity().jumps();
  }

  @Override
  public Optional<String> evidenceObstacle() {
    return Optional.ofNullable(presentation.evidenceObstacle());
  }

  @Override
  public boolean iterative() {
    return compiled.iterative();
  }

  @Override
  public double work() {
    return compiled.work();
  }

  @Override
  public long evaluatorBytes() {
    return compiled.evaluatorBytes();
  }

  @Override
  public double[] unconstrain(Field init) {
    Set<String> reported = quantities.stream().map(Quantity::name).collect(Collectors.toSet());
    return Models.guarded(init, () -> parameters.unconstrain(init, reported));
  }

  @Override
  public String describe(double[] point) {
    List<String> names = new ArrayList<>();
    List<Node> elements = new ArrayList<>();
    long total = 0;
    for (Density.Slot slot : density.slots()) {
      Value value = slot.value();
      total += value.size();
      for (int i = 0; i < value.size() && names.size() < MOST_DESCRIBED; i++) {
        names.add(Report.elementName(slot.name(), value.shape(), i));
        elements.add(value.node().element(i));
      }
    }
    double[] values =
        Program.compile(density.position(), Node.concat(elements)).evaluate(point, 0, () -> {});
    for (int i = 0; i < values.length; i++) {
      names.set(i, names.get(i) + " = " + Text.number(values[i]));
    }
    return String.join(", ", names) + (total > names.size() ? ", ..." : "");
  }

  @Override
  public String explainRejection(double[] point) {
    return Rejections.explain(density, point, () -> {})
        .orElseGet(() -> Rejections.explainGradient(density, point, () -> {}));
  }

  @Override
  public List<String> log() {
    return log.lines();
  }

  @Override
  public Runnable withholdingLog(Runnable work) {
    return log.withholding(work);
  }

  @Override
  public List<String> notes() {
    return presentation.notes();
  }

  @Override
  public List<Parameter> parameters() {
    return parameters.describe();
  }

  @Override
  public List<Evaluation> evaluate(List<Field> points, Runnable interrupt) {
    return points.isEmpty()
        ? List.of()
        : Models.guarded(points.get(0), () -> parameters.evaluate(points, interrupt));
  }
}
