package dev.lowvar.language;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Checks {@code T[lower, upper]}, and spells it out for a distribution of the user's. */
record Truncation(Calls calls, String distribution, Position position) {
  /** The statement that follows the untruncated density; at least one bound is given. */
  Statement correction(Expression density, @Nullable Expression lower, @Nullable Expression upper) {
    List<Expression> arguments = density.operands();
    Expression logMass = logMass(arguments, lower, upper);
    if (density instanceof Expression.Call builtIn) {
      return new Statement.Truncate(builtIn, lower, upper, position);
    }
    Expression variate = arguments.get(0);
    if (!variate.type().isScalar()) {
      throw position.fault("Your own distribution can only be truncated one number at a time.");
    }
    List<Statement> body = new ArrayList<>();
    if (lower != null) {
      body.add(rejectIf(variate, "<", lower, " is below the truncation's lower bound, "));
    }
    if (upper != null) {
      body.add(rejectIf(variate, ">", upper, " is above the truncation's upper bound, "));
    }
    body.add(
        new Statement.Increment(calls.operator("-", List.of(logMass), position), false, position));
    return new Statement.Block(body, position);
  }

  private Expression logMass(
      List<Expression> arguments, @Nullable Expression lower, @Nullable Expression upper) {
    if (lower == null) {
      return tail("_lcdf", Objects.requireNonNull(upper), arguments);
    }
    // A discrete distribution keeps the mass at its lower bound.
    Expression below =
        lower.type().isIntegral()
            ? calls.operator("-", List.of(lower, integer(1)), position)
            : lower;
    return upper == null
        ? tail("_lccdf", below, arguments)
        : calls.function(
            "log_diff_exp",
            List.of(tail("_lcdf", upper, arguments), tail("_lcdf", below, arguments)),
            position);
  }

  private Expression tail(String suffix, Expression bound, List<Expression> arguments) {
    String name = distribution + suffix;
    if (!calls.exists(name)) {
      throw position.fault("This truncation needs a function " + name + ", and there is none.");
    }
    List<Expression> atBound = new ArrayList<>(arguments);
    atBound.set(0, bound);
    return calls.function(name, atBound, position);
  }

  private Statement rejectIf(Expression variate, String relation, Expression bound, String text) {
    return new Statement.If(
        calls.operator(relation, List.of(variate, bound), position),
        new Statement.Message(
            Statement.Effect.REJECT,
            List.of("The value ", text, "."),
            List.of(variate, bound),
            position),
        new Statement.Block(List.of(), position),
        position);
  }

  private Expression integer(int value) {
    return new Expression.Literal(value, Type.INT, position);
  }
}
