package dev.lowvar.lowering;

import dev.lowvar.language.Expression;
import dev.lowvar.language.Statement;
import dev.lowvar.language.Symbol;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Where each variable may get its values from, by assignment or as a function's argument. */
final class Flows {
  private static final Set<String> SIZE_QUERIES =
      Set.of("size", "rows", "cols", "num_elements", "dims");

  private final Map<Symbol, List<Expression>> sources = new HashMap<>();

  Flows(List<Statement> statements) {
    for (Statement statement : statements) {
      if (statement instanceof Statement.Assign assign) {
        add(assign.value(), assign.symbol());
      } else if (statement instanceof Statement.Let let) {
        add(let.value(), let.symbol());
      }
      statement.expressions().forEach(expression -> expression.parts().forEach(this::addArguments));
    }
  }

  private void addArguments(Expression expression) {
    if (expression instanceof Expression.UserCall call) {
      for (int i = 0; i < call.operands().size(); i++) {
        add(call.operands().get(i), call.function().parameters().get(i));
      }
    }
  }

  private void add(Expression from, Symbol to) {
    sources.computeIfAbsent(to, symbol -> new ArrayList<>()).add(from);
  }

  List<Expression> sources(Symbol symbol) {
    return sources.getOrDefault(symbol, List.of());
  }

  /** The variables whose values, not their sizes or as indexes, flow into an expression. */
  Set<Symbol> origins(Expression expression) {
    Set<Symbol> found = new HashSet<>();
    Deque<Expression> open = new ArrayDeque<>(List.of(expression));
    while (!open.isEmpty()) {
      Expression next = open.pop();
      if (next instanceof Expression.Read read && found.add(read.symbol())) {
        open.addAll(sources(read.symbol()));
      } else if (next instanceof Expression.Indexed indexed) {
        open.push(indexed.base());
      } else if (!(next instanceof Expression.Call call && SIZE_QUERIES.contains(call.name()))) {
        open.addAll(next.operands());
      }
    }
    return found;
  }
}
