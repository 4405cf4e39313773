package dev.lowvar.lowering;

import dev.lowvar.graph.Node;
import dev.lowvar.language.Expression;
import dev.lowvar.language.Position;
import dev.lowvar.language.Type;
import dev.lowvar.library.Value;
import java.util.ArrayList;
import java.util.List;

/** Evaluates expressions: to constants where it can, else to nodes. */
final class Expressions {
  private final Machine machine;
  private final Invocations invocations;

  Expressions(Machine machine) {
    this.machine = machine;
    this.invocations = new Invocations(machine);
  }

  Invocations invocations() {
    return invocations;
  }

  Node scalar(Expression expression) {
    return evaluate(expression).node();
  }

  List<Value> evaluateAll(List<Expression> expressions) {
    List<Value> values = new ArrayList<>(expressions.size());
    for (Expression expression : expressions) {
      values.add(evaluate(expression));
    }
    return values;
  }

  Value evaluate(Expression expression) {
    Position position = expression.position();
    if (expression instanceof Expression.Read read) {
      return machine.value(read.symbol(), position);
    }
    if (expression instanceof Expression.Literal literal) {
      return new Value(literal.type(), List.of(), Node.constant(literal.value()));
    }
    Value value =
        expression instanceof Expression.Call call
            ? invocations.builtIn(call, evaluateAll(call.operands()), false)
            : compound(expression);
    machine.account(value.node(), position);
    return value;
  }

  private Value compound(Expression expression) {
    if (expression instanceof Expression.Indexed indexed) {
      return indexed(indexed);
    }
    if (expression instanceof Expression.Cast cast) {
      return cast(evaluate(cast.operand()), cast);
    }
    if (expression instanceof Expression.Conditional conditional) {
      return conditional(conditional);
    }
    if (expression instanceof Expression.UserCall call) {
      return invocations.user(call.function(), evaluateAll(call.operands()), call.position());
    }
    if (expression instanceof Expression.HigherOrder call) {
      return invocations.higherOrder(call, evaluateAll(call.operands()));
    }
    if (expression instanceof Expression.Stack stack) {
      return stack(stack);
    }
    if (machine.mapped != null || !machine.knowsTarget) {
      throw new Unknown(expression.position(), "The number of terms in target()");
    }
    machine.session.step(machine.terms.size() * 32L, expression.position());
    return Value.real(Term.total(machine.terms));
  }

  private Value indexed(Expression.Indexed indexed) {
    Value hoisted = machine.frame.hoisted.get(indexed);
    if (hoisted != null) {
      return hoisted;
    }
    Store store =
        indexed.base() instanceof Expression.Read read
            ? machine.frame.get(read.symbol())
            : new Store(evaluate(indexed.base()), machine.session.now());
    return machine.read(store, Selection.of(machine, store, indexed));
  }

  private Value cast(Value value, Expression.Cast cast) {
    Node node = value.node();
    if (cast.type().isIntegral() && !value.type().isIntegral()) {
      machine.require(
          node.floor().equalTo(node).and(node.abs().lessOrEqual(Node.constant(Integer.MAX_VALUE))),
          Text.of(cast.position(), "Only integers can be used here, but this holds {}.", node));
    }
    return new Value(cast.type(), value.shape(), node);
  }

  private Value conditional(Expression.Conditional conditional) {
    Node condition = machine.settle(scalar(conditional.condition()));
    if (condition.isConstant()) {
      return evaluate(condition.value() != 0 ? conditional.ifTrue() : conditional.ifFalse());
    }
    List<Value> sides = new ArrayList<>();
    machine.branches.choose(
        condition,
        () -> sides.add(evaluate(conditional.ifTrue())),
        () -> sides.add(evaluate(conditional.ifFalse())));
    if (sides.isEmpty()) {
      throw new DeadEnd(Text.of(conditional.position(), "Both sides of this choice fail."), false);
    }
    Value first = sides.get(0);
    Value last = sides.get(sides.size() - 1);
    if (!first.shape().equals(last.shape())) {
      throw new Unknown(conditional.position(), "The size of this choice");
    }
    return first.with(Branches.select(condition, first.node(), last.node()));
  }

  private Value stack(Expression.Stack stack) {
    List<Value> elements = evaluateAll(stack.operands());
    List<Integer> each = elements.isEmpty() ? List.of() : elements.get(0).shape();
    if (elements.stream().anyMatch(element -> !element.shape().equals(each))) {
      throw DeadEnd.fatal(stack.position(), "These elements differ in size.");
    }
    List<Integer> shape = new ArrayList<>(List.of(elements.size()));
    shape.addAll(each);
    Declarations.count(shape, stack.position());
    Type type = stack.type();
    return new Value(type, shape, Node.concat(elements.stream().map(Value::node).toList()));
  }
}
