package dev.lowvar.lowering;

import dev.lowvar.language.Expression;
import dev.lowvar.language.Program;
import dev.lowvar.language.Section;
import dev.lowvar.language.Statement;
import dev.lowvar.language.Symbol;
import dev.lowvar.language.UserFunction;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Finds, from a program's text, the parameters that have no prior. A parameter has one if it flows
 * into the variate of a density, or into a hand-written term that involves no array of data.
 */
final class Priors {
  private static final Set<String> UNBOUNDED =
      Set.of(
          "real",
          "vector",
          "row_vector",
          "matrix",
          "ordered",
          "positive_ordered",
          "sum_to_zero_vector",
          "sum_to_zero_matrix",
          "cov_matrix",
          "cholesky_factor_cov");
  private static final Set<String> SIZE_QUERIES =
      Set.of("size", "rows", "cols", "num_elements", "dims");

  private final List<Density.Slot> slots;

  /** For each variable, the expressions that it gets its values from. */
  private final Map<Symbol, List<Expression>> sources = new HashMap<>();

  private final List<Expression> increments = new ArrayList<>();
  private final Set<Symbol> expanded = new HashSet<>();
  private final Set<UserFunction> entered = new HashSet<>();
  private final Set<Symbol> withPrior = new HashSet<>();

  Priors(Program program, List<Density.Slot> slots) {
    this.slots = slots;
    Stream.of(
            program.statements(Section.TRANSFORMED_PARAMETERS).stream(),
            program.statements(Section.MODEL).stream(),
            program.functions().stream().map(UserFunction::body))
        .flatMap(statements -> statements)
        .flatMap(statement -> statement.parts().stream())
        .forEach(this::note);
    increments.forEach(this::term);
  }

  /** Why the normalising constant is no model evidence. */
  Optional<String> obstacle() {
    List<String> flat =
        slots.stream()
            .filter(slot -> slot.size() > 0 && !withPrior.contains(slot.declaration().symbol()))
            .filter(slot -> isUnbounded(slot.declaration()))
            .map(slot -> "'" + slot.name() + "'")
            .toList();
    return flat.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "No prior was found for %s. A flat prior on an unbounded range is improper, so the evidence is not defined."
                .formatted(String.join(", ", flat)));
  }

  private static boolean isUnbounded(Statement.Declare declaration) {
    return UNBOUNDED.contains(declaration.kind())
        && !declaration.bounds().keySet().containsAll(List.of("lower", "upper"));
  }

  private void note(Statement statement) {
    if (statement instanceof Statement.Assign assign) {
      flow(assign.value(), assign.symbol());
    } else if (statement instanceof Statement.Let let) {
      flow(let.value(), let.symbol());
    } else if (statement instanceof Statement.Increment increment && !increment.jacobian()) {
      increments.add(increment.value());
    }
    for (Expression expression : statement.expressions()) {
      for (Expression part : expression.parts()) {
        if (part instanceof Expression.UserCall call) {
          for (int i = 0; i < call.operands().size(); i++) {
            flow(call.operands().get(i), call.function().parameters().get(i));
          }
        }
      }
    }
  }

  private void flow(Expression from, Symbol to) {
    sources.computeIfAbsent(to, symbol -> new ArrayList<>()).add(from);
  }

  /** Looks through sums, temporaries and functions for densities and hand-written terms. */
  private void term(Expression term) {
    String name = functionName(term);
    if (Rejections.isDensity(name)) {
      withPrior.addAll(origins(term.operands().get(0)));
    } else if (name.matches(".*_lc?cdf")) {
      return;
    } else if (term instanceof Expression.Read read && sources.containsKey(read.symbol())) {
      if (expanded.add(read.symbol())) {
        sources.getOrDefault(read.symbol(), List.of()).forEach(this::term);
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
    } else {
      Set<Symbol> origins = origins(term);
      if (origins.stream().noneMatch(s -> s.section().isData() && !s.type().isScalar())) {
        withPrior.addAll(origins);
      }
    }
  }

  private boolean holdsDensity(Expression expression) {
    return Stream.concat(
            Stream.of(expression),
            origins(expression).stream().flatMap(s -> sources.getOrDefault(s, List.of()).stream()))
        .flatMap(source -> source.parts().stream())
        .anyMatch(part -> functionName(part).matches(".*_l(p[dm]f|c?cdf)"));
  }

  /** The variables whose values flow into an expression. */
  private Set<Symbol> origins(Expression expression) {
    Set<Symbol> found = new HashSet<>();
    Deque<Expression> open = new ArrayDeque<>(List.of(expression));
    while (!open.isEmpty()) {
      Expression next = open.pop();
      if (next instanceof Expression.Read read && found.add(read.symbol())) {
        open.addAll(sources.getOrDefault(read.symbol(), List.of()));
      } else if (next instanceof Expression.Indexed indexed) {
        open.push(indexed.base());
      } else if (!SIZE_QUERIES.contains(functionName(next))) {
        open.addAll(next.operands());
      }
    }
    return found;
  }

  private static String functionName(Expression expression) {
    if (expression instanceof Expression.UserCall call) {
      return call.function().name();
    }
    return expression instanceof Expression.Call call ? call.name() : "";
  }
}
