package dev.lowvar.lowering;

import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Node;
import dev.lowvar.graph.TooLarge;
import dev.lowvar.graph.Violation;
import dev.lowvar.language.Expression;
import dev.lowvar.language.Position;
import dev.lowvar.language.Type;
import dev.lowvar.language.UserFunction;
import dev.lowvar.library.CallSite;
import dev.lowvar.library.Library;
import dev.lowvar.library.Misuse;
import dev.lowvar.library.NotKnown;
import dev.lowvar.library.Value;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Calls functions. A user's function is run anew at each call, so it leaves no trace of itself. */
record Invocations(Machine machine) {
  /** Of finding a function and checking its arguments, in elements touched. */
  private static final int LOOK_UP_COST = 256;

  /** Functions that touch only a part of their arguments. */
  private static final Set<String> PARTIAL =
      Set.of(
          "size",
          "rows",
          "cols",
          "num_elements",
          "dims",
          "segment",
          "head",
          "tail",
          "row",
          "col",
          "block",
          "sub_row",
          "sub_col");

  /** With {@code scored}, the call is a density whose value goes straight into the target. */
  Value builtIn(Expression.Call call, List<Value> arguments, boolean scored) {
    if (arguments.size() == 2
        && arguments.get(0).type().isScalar()
        && arguments.get(1).type().isScalar()) {
      Node result = scalarOperator(call, arguments.get(0).node(), arguments.get(1).node());
      if (result != null) {
        return new Value(call.type(), List.of(), result);
      }
    }
    long elements = LOOK_UP_COST;
    for (Value argument : arguments) {
      elements +=
          argument.node().isConstant() && !PARTIAL.contains(call.name()) ? argument.size() : 0;
    }
    machine.session.step(elements, call.position());
    try {
      return library(call, arguments, scored);
    } catch (Unknown e) {
      return withSettledSizes(call, arguments, scored);
    }
  }

  private Value library(Expression.Call call, List<Value> arguments, boolean scored) {
    CallSite site = new CallSite(machine.graph, call);
    return located(
        call.position(),
        () ->
            scored
                ? Library.STANDARD.score(site, call.name(), arguments)
                : Library.STANDARD.call(site, call.name(), arguments));
  }

  /** A size may be the same in all iterations; if not, it is probably the last int argument. */
  private Value withSettledSizes(Expression.Call call, List<Value> arguments, boolean scored) {
    List<Value> settled = arguments.stream().map(a -> a.with(machine.settle(a.node()))).toList();
    try {
      return library(call, settled, scored);
    } catch (Unknown e) {
      throw settled.stream()
          .filter(argument -> argument.type().equals(Type.INT) && !argument.node().isConstant())
          .reduce((earlier, later) -> later)
          .map(size -> new Unknown(call.position(), "A size in this call", size.node()))
          .orElse(e);
    }
  }

  /** The operators that sequential loops spend their time in, without a look-up; else null. */
  private @Nullable Node scalarOperator(Expression.Call call, Node a, Node b) {
    boolean integral = call.type().isIntegral();
    return switch (call.name()) {
      case "+" -> integral ? integer(a.plus(b), call.position()) : a.plus(b);
      case "-" -> integral ? integer(a.minus(b), call.position()) : a.minus(b);
      case "*" -> integral ? integer(a.times(b).plus(0), call.position()) : a.times(b);
      case "/" -> integral ? null : a.divide(b);
      case "<" -> a.less(b);
      case "<=" -> a.lessOrEqual(b);
      case ">" -> a.greater(b);
      case ">=" -> a.greaterOrEqual(b);
      case "==" -> a.equalTo(b);
      case "!=" -> a.equalTo(b).not();
      default -> null;
    };
  }

  /** Refuses integers that the data make overflow, which Stan leaves undefined. */
  Node integer(Node result, Position position) {
    boolean small =
        result.isConstant() && result.size() == 1 && Math.abs(result.value()) <= Integer.MAX_VALUE;
    if (!small && MappedLoop.isData(result)) {
      machine.require(
          result.plus(0.5).abs().less(Node.constant(0x1p31)),
          Text.of(
              position,
              "The int {} overflows 32 bits. Make an operand real, or assign it before this use.",
              result));
    }
    return result;
  }

  Value user(UserFunction function, List<Value> arguments, Position position) {
    Frame caller = machine.frame;
    Frame callee = new Frame(machine.session.now());
    machine.frame = callee;
    try {
      int depth = machine.session.enterCall();
      if (depth > Session.MAX_CALL_DEPTH) {
        if (machine.mayFallBack && machine.branches.depth() > 0) {
          throw new Unknown(position, "The depth of this recursion");
        }
        throw new DeadEnd(
            Text.of(
                position,
                "Calls of %s are nested more than %d deep. Does the recursion end?"
                    .formatted(function.name(), Session.MAX_CALL_DEPTH)),
            false);
      }
      for (int i = 0; i < arguments.size(); i++) {
        Value argument = arguments.get(i);
        boolean integral = function.parameters().get(i).type().isIntegral();
        machine.bind(function.parameters().get(i), integral ? argument : argument.promoted());
      }
      if (depth == DeepStack.FROM_DEPTH) {
        machine.session.step(DeepStack.COST, position);
        DeepStack.run(() -> machine.statements.execute(function.body()));
      } else {
        machine.statements.execute(function.body());
      }
    } finally {
      machine.session.leaveCall();
      machine.frame = caller;
    }
    if (function.result().equals(Type.VOID)) {
      return Value.of(Type.VOID, Node.ZERO);
    }
    if (callee.result == null) {
      throw new DeadEnd(Text.of(position, function.name() + " ended without a result."), false);
    }
    return callee.result.value();
  }

  Value higherOrder(Expression.HigherOrder call, List<Value> arguments) {
    CallSite site = new CallSite(machine.graph, call);
    return located(
        call.position(),
        () ->
            Library.STANDARD.call(
                site, call.name(), (graph, given) -> callback(call, graph, given), arguments));
  }

  private Value callback(Expression.HigherOrder call, Graph graph, List<Value> arguments) {
    Machine inner = new Machine(machine.session, graph);
    inner.mayMap = arguments.stream().noneMatch(argument -> argument.node().dependsOnLoop());
    return inner.expressions.invocations().user(call.function(), arguments, call.position());
  }

  /** Gives a place in the program to what the library or the graph throws. */
  static <T> T located(Position position, Supplier<T> work) {
    try {
      return work.get();
    } catch (Misuse e) {
      throw DeadEnd.fatal(position, String.valueOf(e.getMessage()));
    } catch (Violation.Certain e) {
      throw new DeadEnd(Rejections.text(e.violation()), false);
    } catch (NotKnown e) {
      throw new Unknown(position, "A size or setting here");
    } catch (TooLarge e) {
      throw position.fault(String.valueOf(e.getMessage()));
    }
  }
}
