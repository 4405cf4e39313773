package dev.lowvar.lowering;

import dev.lowvar.data.Field;
import dev.lowvar.graph.Node;
import dev.lowvar.language.Expression;
import dev.lowvar.language.Program;
import dev.lowvar.language.Section;
import dev.lowvar.language.Statement.Declare;
import dev.lowvar.language.Symbol;
import dev.lowvar.library.Constraint;
import dev.lowvar.library.Value;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a program's blocks in order, and then the request's own quantities. */
final class Compilation {
  private static final int LONGEST_NAME = 200;

  private final Program program;
  private final FormulaNames names;
  private final Inputs inputs;
  private final Session session;

  /** The variables of the blocks run so far. */
  private final Map<Symbol, Value> values = new LinkedHashMap<>();

  /** For generated quantities and the user's own: where their code met its requirements. */
  private final Map<Symbol, Node> validity = new HashMap<>();

  Compilation(Program program, FormulaNames names, Inputs inputs) {
    this.program = program;
    this.names = names;
    this.inputs = inputs;
    session = new Session(inputs.interrupt(), new PrintLog());
  }

  /** With no presentation, every variable is reported. */
  Model run(@Nullable Presentation presentation) {
    Map<Symbol, Value> data = prepareData();
    Machine machine = Density.machine(session, data);
    Density density = Density.record(machine, program);
    collect(machine, Section.PARAMETERS);
    collect(machine, Section.TRANSFORMED_PARAMETERS);
    Machine generator = generate();
    Report report = new Report();
    reported(presentation).forEach(symbol -> add(report, symbol, generator, false));
    inputs
        .quantities()
        .members()
        .forEach((name, field) -> quantity(report, name, field, generator));
    Presentation shown =
        presentation != null
            ? presentation
            : presentation(new Priors(program, density.slots(), machine.variates));
    Report.Kept kept = report.keep(inputs.keep(), shown.labels());
    return new LoweredModel(
        new Parameters(program, data, density.slots()), density, kept, shown, session);
  }

  private static Presentation presentation(Priors priors) {
    return new Presentation(
        List.of(), Map.of(), priors.caution().stream().toList(), priors.obstacle().orElse(null));
  }

  private Map<Symbol, Value> prepareData() {
    values.putAll(names.undeclared);
    Machine machine = Density.machine(session, values);
    machine.graph.useFixedSeed(inputs.seed());
    for (Declare declaration : program.declarations(Section.DATA)) {
      machine.bind(
          declaration.symbol(),
          GivenValues.data(machine, declaration, inputs.data(), Constraint.EXACT));
    }
    Declarations.runBlock(machine, program, Section.TRANSFORMED_DATA);
    collect(machine, Section.DATA);
    collect(machine, Section.TRANSFORMED_DATA);
    return new LinkedHashMap<>(values);
  }

  private void collect(Machine machine, Section section) {
    for (Declare declaration : program.declarations(section)) {
      values.put(declaration.symbol(), machine.frame.get(declaration.symbol()).value());
      names.add(declaration.symbol());
    }
  }

  private Machine generate() {
    Section section = Section.GENERATED_QUANTITIES;
    Machine machine = Density.machine(session, values);
    machine.mayFallBack = true;
    try {
      Declarations.runBlock(machine, program, section);
    } catch (Unknown e) {
      machine = Density.machine(session, values);
      new Pointwise(program, new LinkedHashMap<>(values), session.log).record(machine);
    }
    machine.mayFallBack = false;
    collect(machine, section);
    Node valid = machine.graph.takeRequirements().hold();
    program.declarations(section).forEach(declaration -> validity.put(declaration.symbol(), valid));
    return machine;
  }

  private Stream<Symbol> reported(@Nullable Presentation presentation) {
    if (presentation == null) {
      return values.keySet().stream().filter(symbol -> !symbol.section().isData());
    }
    return presentation.variables().stream()
        .flatMap(name -> values.keySet().stream().filter(symbol -> symbol.name().equals(name)));
  }

  private void add(Report report, Symbol symbol, Machine machine, boolean requested) {
    Node valid = validity.getOrDefault(symbol, Node.ONE);
    report.add(symbol.name(), machine.frame.get(symbol).value(), valid, requested);
  }

  /** A quantity may use those before it. */
  private void quantity(Report report, String name, Field formula, Machine machine) {
    if (name.isBlank()
        || name.length() > LONGEST_NAME
        || name.matches("(?s).*[\\[\\]\\p{Cntrl}].*")) {
      throw formula.invalid(
          "A quantity's name has 1 to " + LONGEST_NAME + " characters, and no brackets.");
    }
    if (report.has(name)) {
      throw formula.invalid("The model already reports '" + name + "'. Choose another name.");
    }
    Expression expression = names.read(formula, Section.GENERATED_QUANTITIES);
    names.undeclared.forEach(machine::bind);
    Value value =
        Invocations.located(expression.position(), () -> machine.expressions.evaluate(expression));
    Symbol symbol = new Symbol(name, value.type(), Section.GENERATED_QUANTITIES);
    machine.bind(symbol, value);
    if (!inputs.data().has(name)) {
      names.add(symbol);
    }
    validity.put(
        symbol,
        expression
            .symbols()
            .distinct()
            .map(used -> validity.getOrDefault(used, Node.ONE))
            .reduce(machine.graph.takeRequirements().hold(), Node::and));
    add(report, symbol, machine, true);
  }
}
