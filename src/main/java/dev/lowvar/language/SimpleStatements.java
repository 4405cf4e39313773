package dev.lowvar.language;

import dev.lowvar.language.Statement.Effect;
import dev.lowvar.language.grammar.StanParser;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Types the statements that start with an expression: assignments, {@code ~} and calls. */
record SimpleStatements(Scope scope, Calls calls, ExpressionChecker expressions) {
  Statement check(StanParser.SimpleContext context) {
    Position position = scope.at(context);
    if (context.assignment() != null) {
      return assignment(context.expression(), context.assignment(), position);
    }
    if (context.distribution() != null) {
      return distribution(context.expression(), context.distribution(), position);
    }
    if (context.expression() instanceof StanParser.ArithmeticContext arithmetic
        && arithmetic.term() instanceof StanParser.NamedContext call
        && call.arguments() != null) {
      return call(call, position);
    }
    throw position.fault(
        context.getText().contains("<-")
            ? "Stan no longer assigns with '<-'. Write '='."
            : "This expression does nothing. Assign it, or add it with 'target +='.");
  }

  private Statement call(StanParser.NamedContext call, Position position) {
    String name = call.NAME().getText();
    List<StanParser.ExpressionContext> arguments = call.arguments().expression();
    if (List.of("print", "reject", "fatal_error").contains(name)) {
      return message(Effect.valueOf(name.toUpperCase(Locale.ROOT)), arguments, position);
    }
    if (name.equals("increment_log_prob") && arguments.size() == 1) {
      return increment(expressions.check(arguments.get(0)), position);
    }
    Expression performed = call.accept(expressions);
    if (!performed.type().equals(Type.VOID)) {
      throw position.fault(
          "The result of " + name + " is not used. Assign it, or add it with 'target +='.");
    }
    return new Statement.Perform(performed, position);
  }

  private Statement message(
      Effect effect, List<StanParser.ExpressionContext> arguments, Position position) {
    List<String> texts = new ArrayList<>(List.of(""));
    List<Expression> values = new ArrayList<>();
    for (StanParser.ExpressionContext argument : arguments) {
      if (argument.getStart().getType() == StanParser.STRING
          && argument.getStart().equals(argument.getStop())) {
        texts.set(values.size(), texts.get(values.size()) + argument.getText().replace("\"", ""));
      } else {
        values.add(expressions.check(argument));
        texts.add("");
      }
    }
    return new Statement.Message(effect, texts, values, position);
  }

  private Statement assignment(
      StanParser.ExpressionContext left, StanParser.AssignmentContext context, Position position) {
    String operator = context.op.getText();
    if (left.getText().equals("target")) {
      if (!operator.equals("+=")) {
        throw position.fault("The target can only be added to: write 'target += ...'.");
      }
      return increment(expressions.check(context.expression()), position);
    }
    if (left.getText().equals("jacobian")
        && operator.equals("+=")
        && scope.find("jacobian").isEmpty()) {
      if (!scope.within("_jacobian", Section.TRANSFORMED_PARAMETERS)) {
        throw position.fault(
            "'jacobian +=' can only be used in transformed parameters, or in a function whose"
                + " name ends in _jacobian.");
      }
      return new Statement.Increment(expressions.check(context.expression()), true, position);
    }
    if (left.getText().matches("[^<]+<(lower|upper|offset|multiplier)")) {
      throw position.fault(Kinds.notAType(left.getStart().getText()));
    }
    Expression place = expressions.check(left);
    Expression root = place instanceof Expression.Indexed indexed ? indexed.base() : place;
    if (!(root instanceof Expression.Read variable)) {
      throw position.fault("Only a variable, or a part of one such as x[i, 2:3], can be assigned.");
    }
    scope.checkAssignable(variable.symbol(), position);
    Expression value = expressions.check(context.expression());
    if (!operator.equals("=")) {
      String symbol = operator.substring(0, operator.length() - 1);
      value = calls.operator(symbol, List.of(place, value), scope.at(context.op));
    }
    value = expressions.convert(value, place.type(), "The value for '" + left.getText() + "'");
    Expression addend = addend(place, value);
    return new Statement.Assign(place, addend == null ? value : addend, addend != null, position);
  }

  /** What {@code x = x + a - b} adds to x, so that a loop of them is seen to be a sum. */
  private @Nullable Expression addend(Expression place, Expression value) {
    if (!(value instanceof Expression.Call call)
        || !List.of("+", "-").contains(call.name())
        || call.operands().size() != 2
        || call.operands().get(1).type().rank() != place.type().rank()) {
      return null;
    }
    Expression left = call.operands().get(0);
    Expression right = call.operands().get(1);
    if (samePlace(place, left)) {
      return call.name().equals("+") ? right : calls.operator("-", List.of(right), call.position());
    }
    Expression earlier = addend(place, left);
    return earlier == null
        ? null
        : calls.operator(call.name(), List.of(earlier, right), call.position());
  }

  private static boolean samePlace(Expression a, Expression b) {
    if (a instanceof Expression.Read x && b instanceof Expression.Read y) {
      return x.symbol().equals(y.symbol());
    }
    if (a instanceof Expression.Literal x && b instanceof Expression.Literal y) {
      return x.value() == y.value();
    }
    if (!(a instanceof Expression.Indexed x && b instanceof Expression.Indexed y)
        || x.indexes().size() != y.indexes().size()) {
      return false;
    }
    for (int i = 0; i < x.indexes().size(); i++) {
      if (!(x.indexes().get(i) instanceof Expression.At p
          && y.indexes().get(i) instanceof Expression.At q
          && samePlace(p.value(), q.value()))) {
        return false;
      }
    }
    return samePlace(x.base(), y.base());
  }

  private Statement increment(Expression value, Position position) {
    checkInModel(position);
    return new Statement.Increment(value, false, position);
  }

  private void checkInModel(Position position) {
    if (!scope.within("_lp", Section.MODEL)) {
      throw position.fault(
          "'~' and 'target +=' can only be used in the model block, or in a function whose name"
              + " ends in _lp."
              + (scope.section() == Section.GENERATED_QUANTITIES
                  ? " To simulate, assign from an _rng function."
                  : ""));
    }
  }

  private Statement distribution(
      StanParser.ExpressionContext left,
      StanParser.DistributionContext context,
      Position position) {
    checkInModel(position);
    String name = context.NAME().getText();
    Position at = scope.at(context.NAME().getSymbol());
    String density = calls.density(name).orElseThrow(() -> calls.unknownDistribution(name, at));
    List<Expression> arguments = new ArrayList<>(List.of(expressions.check(left)));
    arguments.addAll(expressions.checkAll(context.arguments().expression()));
    Expression call = calls.function(density, arguments, at);
    Statement increment = increment(call, position);
    StanParser.TruncationContext truncation = context.truncation();
    if (truncation == null || (truncation.lower == null && truncation.upper == null)) {
      return increment;
    }
    if (!truncation.NAME().getText().equals("T")) {
      throw scope.at(truncation).fault("A truncation is written T[lower, upper].");
    }
    Type bound =
        arguments.get(0).type().isIntegral() && !density.endsWith("_lpdf") ? Type.INT : Type.REAL;
    Statement correction =
        new Truncation(calls, name, scope.at(truncation))
            .correction(call, limit(truncation.lower, bound), limit(truncation.upper, bound));
    return new Statement.Block(List.of(increment, correction), position);
  }

  private @Nullable Expression limit(StanParser.@Nullable ExpressionContext context, Type type) {
    return context == null ? null : expressions.check(context, type, "A truncation's bound");
  }
}
