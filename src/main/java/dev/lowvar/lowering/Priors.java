package dev.lowvar.lowering;

import dev.lowvar.graph.Node;
import dev.lowvar.language.Expression;
import dev.lowvar.language.Program;
import dev.lowvar.language.Section;
import dev.lowvar.language.Statement;
import dev.lowvar.language.Symbol;
import dev.lowvar.language.UserFunction;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the parameters whose priors spoil the evidence. Those that are plainly a density's variate
 * are counted element by element as the model runs. For the rest the text decides: a parameter has
 * a prior if it flows into a variate, or a hand-written term, that involves no array of data.
 */
final class Priors {
  private static final String FINITE_VOLUME = "simplex|unit_vector|.*corr.*|.*_stochastic_matrix";
  private static final String ON_THE_LINE =
      "(normal|std_normal|skew_normal|cauchy|student_t|logistic|double_exponential|gumbel)_lpdf";

  private final List<Density.Slot> slots;
  private final Map<Symbol, BitSet> variates;
  private final Flows flows;
  private final Set<Symbol> expanded = new HashSet<>();
  private final Set<UserFunction> entered = new HashSet<>();
  private final Set<Symbol> withPrior = new HashSet<>();

  /** Variates of distributions on the whole line, unless truncated. */
  private final Set<Symbol> untruncated = new HashSet<>();

  private boolean normalisesByHand;

  /** With the {@code variates} that a machine {@link #count counted}. */
  Priors(Program program, List<Density.Slot> slots, Map<Symbol, BitSet> variates) {
    this.slots = slots;
    this.variates = variates;
    List<Statement> statements =
        Stream.of(
                program.statements(Section.TRANSFORMED_PARAMETERS).stream(),
                program.statements(Section.MODEL).stream(),
                program.functions().stream().map(UserFunction::body))
            .flatMap(block -> block)
            .flatMap(statement -> statement.parts().stream())
            .toList();
    flows = new Flows(statements);
    for (Statement statement : statements) {
      if (statement instanceof Statement.Increment increment && !increment.jacobian()) {
        increment(increment.value());
      } else if (statement instanceof Statement.Truncate truncate) {
        parameter(truncate.density()).ifPresent(untruncated::remove);
      }
    }
  }

  /** Notes the elements of a parameter that a built-in density, added as it is, has as variate. */
  static void count(Machine machine, Expression.Call density) {
    Optional<Symbol> parameter = parameter(density);
    if (parameter.isEmpty() || !machine.knowsTarget) {
      return;
    }
    Store store = machine.frame.get(parameter.get());
    BitSet elements = machine.variates.computeIfAbsent(parameter.get(), symbol -> new BitSet());
    Node positions =
        density.operands().get(0) instanceof Expression.Indexed indexed
            ? Selection.of(machine, store, indexed).positions()
            : Node.range(store.size());
    if (machine.mapped != null && !positions.isConstant() && MappedLoop.isData(positions)) {
      positions = machine.mapped.stack(positions);
    }
    for (double at : positions.isConstant() ? positions.values() : new double[0]) {
      if (at >= 0 && at < store.size()) {
        elements.set((int) at);
      }
    }
  }

  private static Optional<Symbol> parameter(Expression.Call density) {
    Expression variate = density.operands().get(0);
    Expression root = variate instanceof Expression.Indexed indexed ? indexed.base() : variate;
    return root instanceof Expression.Read read && read.symbol().section() == Section.PARAMETERS
        ? Optional.of(read.symbol())
        : Optional.empty();
  }

  /** Why the normalising constant is no model evidence. */
  Optional<String> obstacle() {
    return names(slot -> isFlat(slot) && !hasFiniteVolume(slot.declaration()))
        .map(
            ("No prior was found for all of %s. A flat prior on an unbounded range is improper, so"
                    + " the evidence is not defined.")
                ::formatted);
  }

  /** That the evidence is off by a constant, where priors probably do not integrate to 1. */
  Optional<String> caution() {
    return names(this::isUnnormalised)
        .filter(unused -> obstacle().isEmpty())
        .map(
            ("The evidence integrates the density as written, in which the prior of %s may not"
                    + " integrate to 1 over its declared range. Before comparing models, truncate"
                    + " it or add its constant; the estimates are unaffected.")
                ::formatted);
  }

  private Optional<String> names(Predicate<Density.Slot> chosen) {
    String names =
        slots.stream()
            .filter(chosen)
            .map(s -> "'" + s.name() + "'")
            .collect(Collectors.joining(", "));
    return Optional.of(names).filter(text -> !text.isEmpty());
  }

  private boolean isFlat(Density.Slot slot) {
    Symbol symbol = slot.declaration().symbol();
    return !withPrior.contains(symbol)
        && variates.getOrDefault(symbol, new BitSet()).cardinality() < slot.value().size();
  }

  private static boolean hasFiniteVolume(Statement.Declare declaration) {
    return declaration.kind().matches(FINITE_VOLUME)
        || Stream.of("lower", "upper")
            .map(declaration.bounds()::get)
            .allMatch(bound -> bound != null && !functionName(bound).endsWith("_infinity"));
  }

  private boolean isUnnormalised(Density.Slot slot) {
    Statement.Declare declaration = slot.declaration();
    Expression lower = declaration.bounds().get("lower");
    Expression upper = declaration.bounds().get("upper");
    if (isFlat(slot)) {
      return literal(upper) - literal(lower) != 1;
    }
    return untruncated.contains(declaration.symbol())
        && !normalisesByHand
        && (lower != null || upper != null || declaration.kind().endsWith("ordered"));
  }

  private static double literal(@Nullable Expression bound) {
    Expression plain = bound instanceof Expression.Cast cast ? cast.operand() : bound;
    return plain instanceof Expression.Literal literal ? literal.value() : Double.NaN;
  }

  private void increment(Expression value) {
    if (value instanceof Expression.Call sum && sum.name().equals("+") && sum.type().isScalar()) {
      sum.operands().forEach(this::increment);
    } else if (value instanceof Expression.Call call
        && Rejections.isDensity(call.name())
        && parameter(call).isPresent()) {
      parameter(call)
          .filter(unused -> call.name().matches(ON_THE_LINE))
          .ifPresent(untruncated::add);
    } else {
      term(value);
    }
  }

  /** Looks through sums, temporaries and functions for densities and hand-written terms. */
  private void term(Expression term) {
    String name = functionName(term);
    if (Rejections.isDensity(name)) {
      addPrior(term.operands().get(0));
    } else if (name.matches(".*_lc?cdf")) {
      normalisesByHand = true;
    } else if (term instanceof Expression.Read read && !flows.sources(read.symbol()).isEmpty()) {
      if (expanded.add(read.symbol())) {
        flows.sources(read.symbol()).forEach(this::term);
      }
    } else if (term instanceof Expression.UserCall call) {
      if (entered.add(call.function())) {
        call.function().body().parts().stream()
            .filter(Statement.Return.class::isInstance)
            .forEach(exit -> exit.expressions().forEach(this::term));
      }
    } else if (name.equals("+") || name.equals("-") || term instanceof Expression.Cast) {
      term.operands().forEach(this::term);
    } else if (holdsDensity(term)) {
      term.operands().stream().filter(this::holdsDensity).forEach(this::term);
    } else if (!isPowerLaw(term)) {
      addPrior(term);
    }
  }

  /** Such as {@code -2 * log(sigma)}, which alone is improper. */
  private static boolean isPowerLaw(Expression term) {
    List<Expression> varying =
        term.operands().stream()
            .filter(operand -> !operand.symbols().allMatch(symbol -> symbol.section().isData()))
            .toList();
    return varying.size() == 1
        && switch (functionName(term)) {
          case "log" ->
              varying.get(0) instanceof Expression.Read
                  || varying.get(0) instanceof Expression.Indexed;
          case "*", "/", "-", "sum" -> isPowerLaw(varying.get(0));
          default -> false;
        };
  }

  private void addPrior(Expression subject) {
    Set<Symbol> origins = flows.origins(subject);
    if (origins.stream().noneMatch(s -> s.section().isData() && !s.type().isScalar())) {
      withPrior.addAll(origins);
    }
  }

  private boolean holdsDensity(Expression expression) {
    return Stream.concat(
            Stream.of(expression),
            flows.origins(expression).stream().flatMap(symbol -> flows.sources(symbol).stream()))
        .flatMap(source -> source.parts().stream())
        .anyMatch(part -> functionName(part).matches(".*_l(p[dm]f|c?cdf)"));
  }

  private static String functionName(Expression expression) {
    if (expression instanceof Expression.UserCall call) {
      return call.function().name();
    }
    return expression instanceof Expression.Call call ? call.name() : "";
  }
}
