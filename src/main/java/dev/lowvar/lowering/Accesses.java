package dev.lowvar.lowering;

import dev.lowvar.language.Expression;
import dev.lowvar.language.Statement;
import dev.lowvar.language.Symbol;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** What a loop's text says about the variables declared before it, and how mapping it has gone. */
final class Accesses {
  /** Variables that the loop declares for itself. */
  final Set<Symbol> own = new HashSet<>();

  /** Outer variables that it assigns, in order. */
  final Set<Symbol> assigned = new LinkedHashSet<>();

  /** Those among them that it only adds to, and never reads. */
  final Set<Symbol> summed = new HashSet<>();

  /** Whether each iteration plainly keeps to its own elements, so that any order will do. */
  final boolean orderless;

  /** False once it is known that iterations depend on each other. */
  boolean mappable;

  Accesses(Statement loop) {
    Map<Symbol, Integer> otherUses = new HashMap<>();
    List<Statement> parts = loop.parts();
    for (Statement part : parts) {
      part.expressions().stream()
          .flatMap(Expression::symbols)
          .forEach(symbol -> otherUses.merge(symbol, 1, Integer::sum));
      if (part instanceof Statement.Declare declare) {
        own.add(declare.symbol());
      } else if (part instanceof Statement.Let let) {
        own.add(let.symbol());
      } else if (part instanceof Statement.For inner) {
        own.add(inner.counter());
      } else if (part instanceof Statement.Assign assign) {
        assigned.add(assign.symbol());
        otherUses.merge(assign.symbol(), addsOnceEach(assign) ? -1 : 0, Integer::sum);
      }
    }
    assigned.removeAll(own);
    assigned.stream().filter(symbol -> otherUses.getOrDefault(symbol, 0) == 0).forEach(summed::add);
    orderless =
        loop instanceof Statement.For counting
            && assigned.stream().allMatch(s -> summed.contains(s) || keepsToOwn(counting, s))
            && parts.stream().noneMatch(Accesses::needsOrder);
    mappable =
        parts.stream().noneMatch(Statement.Return.class::isInstance)
            && loop.children().stream().noneMatch(Accesses::breaksOut);
  }

  private static Stream<Expression> expressions(Statement statement) {
    return statement.expressions().stream().flatMap(expression -> expression.parts().stream());
  }

  private static boolean needsOrder(Statement statement) {
    return statement instanceof Statement.Message message
        ? message.effect() == Statement.Effect.PRINT
        : expressions(statement).anyMatch(Expression.CurrentTarget.class::isInstance);
  }

  /** Whether every use of the variable has the loop's counter as its first index. */
  private static boolean keepsToOwn(Statement.For loop, Symbol symbol) {
    List<Expression> parts = loop.parts().stream().flatMap(Accesses::expressions).toList();
    long byCounter =
        parts.stream()
            .filter(
                part ->
                    part instanceof Expression.Indexed indexed
                        && reads(indexed.base(), symbol)
                        && indexed.indexes().get(0) instanceof Expression.At first
                        && reads(first.value(), loop.counter()))
            .count();
    return byCounter == parts.stream().filter(part -> reads(part, symbol)).count();
  }

  private static boolean reads(Expression expression, Symbol symbol) {
    return expression instanceof Expression.Read read && read.symbol().equals(symbol);
  }

  /** With an array of indexes, a repeated element gets only the last addend. */
  private static boolean addsOnceEach(Statement.Assign assign) {
    return assign.adds()
        && !(assign.place() instanceof Expression.Indexed indexed
            && indexed.indexes().stream()
                .flatMap(Expression.Index::operands)
                .anyMatch(index -> index.type().isArray()));
  }

  private static boolean breaksOut(Statement statement) {
    boolean innerLoop = statement instanceof Statement.For || statement instanceof Statement.While;
    return statement instanceof Statement.Break
        || (!innerLoop && statement.children().stream().anyMatch(Accesses::breaksOut));
  }
}
