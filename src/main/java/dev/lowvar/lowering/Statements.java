package dev.lowvar.lowering;

import dev.lowvar.graph.Node;
import dev.lowvar.language.Expression;
import dev.lowvar.language.Position;
import dev.lowvar.language.Statement;
import dev.lowvar.library.CallSite;
import dev.lowvar.library.Library;
import dev.lowvar.library.Value;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/** Runs statements. */
final class Statements {
  private final Machine machine;

  Statements(Machine machine) {
    this.machine = machine;
  }

  void executeAll(List<Statement> statements) {
    if (statements.size() == 1) {
      execute(statements.get(0));
      return;
    }
    Iterator<Statement> rest = statements.iterator();
    if (rest.hasNext()) {
      machine.sequence(
          () -> {
            execute(rest.next());
            return rest.hasNext();
          });
    }
  }

  void execute(Statement statement) {
    machine.session.step(0, statement.position());
    Frame frame = machine.frame;
    if (statement instanceof Statement.Assign assign) {
      assign(assign);
    } else if (statement instanceof Statement.Block block) {
      executeAll(block.children());
    } else if (statement instanceof Statement.If choice) {
      choose(choice);
    } else if (statement instanceof Statement.Increment increment) {
      if (machine.jacobians || !increment.jacobian()) {
        increment(increment.value());
      }
    } else if (statement instanceof Statement.Declare declare) {
      List<Integer> shape = Declarations.shape(machine, declare);
      frame.put(declare.symbol(), new Store(declare.symbol().type(), shape, machine.session.now()));
    } else if (statement instanceof Statement.Let let) {
      machine.bind(let.symbol(), machine.expressions.evaluate(let.value()));
    } else if (statement instanceof Statement.For loop) {
      new Loops(machine).count(loop);
    } else if (statement instanceof Statement.While loop) {
      new Loops(machine).repeat(loop);
    } else if (statement instanceof Statement.Truncate truncate) {
      truncate(truncate);
    } else if (statement instanceof Statement.Perform perform) {
      machine.expressions.evaluate(perform.call());
    } else if (statement instanceof Statement.Message message) {
      message(message);
    } else if (statement instanceof Statement.Return exit) {
      leave(exit);
    } else {
      machine.branches.writeAll(
          statement instanceof Statement.Break ? frame.breaking : frame.continuing, Node.ONE);
    }
  }

  private void choose(Statement.If choice) {
    Node condition = machine.settle(machine.expressions.scalar(choice.condition()));
    if (condition.isConstant()) {
      execute(condition.value() != 0 ? choice.ifTrue() : choice.ifFalse());
    } else {
      machine.branches.choose(
          condition, () -> execute(choice.ifTrue()), () -> execute(choice.ifFalse()));
    }
  }

  private void assign(Statement.Assign assign) {
    Position position = assign.position();
    Value value = machine.expressions.evaluate(assign.value());
    Store store = machine.frame.get(assign.symbol());
    MappedLoop mapped = machine.mapped;
    boolean shadowed = mapped != null && mapped.shadows(store);
    boolean summed = mapped != null && mapped.sums(store);
    if (assign.place() instanceof Expression.Read && !shadowed && !summed) {
      checkFits(assign, store.shape, value);
      machine.branches.writeAll(
          store, assign.adds() ? add(store.value(), value, position) : value.node());
      return;
    }
    Selection selection =
        assign.place() instanceof Expression.Indexed indexed
            ? Selection.of(machine, store, indexed)
            : Selection.all(store, position);
    checkFits(assign, selection.shape(), value);
    if (mapped != null && summed) {
      mapped.accumulate(store, selection, value.node());
    } else {
      Node elements =
          assign.adds() ? add(machine.read(store, selection), value, position) : value.node();
      machine.write(store, selection, elements);
    }
  }

  private Node add(Value before, Value addend, Position position) {
    Node sum = before.node().plus(addend.node());
    machine.account(sum, position);
    return before.type().isIntegral()
        ? machine.expressions.invocations().integer(sum, position)
        : sum;
  }

  private static void checkFits(Statement.Assign assign, List<Integer> shape, Value value) {
    if (!shape.equals(value.shape()) && (value.size() > 0 || Value.count(shape) > 0)) {
      throw DeadEnd.fatal(
          assign.position(),
          "%s'%s' has sizes %s, but the value assigned to it has %s."
              .formatted(
                  assign.place() instanceof Expression.Read ? "" : "This part of ",
                  assign.symbol().name(),
                  shape,
                  value.shape()));
    }
  }

  /** Each part of a sum is a term of its own, so that a rejection can name the one at fault. */
  private void increment(Expression expression) {
    Node value;
    if (expression instanceof Expression.Call call
        && call.name().equals("+")
        && call.type().isScalar()) {
      call.operands().forEach(this::increment);
      return;
    }
    if (expression instanceof Expression.Call call && Rejections.isDensity(call.name())) {
      List<Value> arguments = machine.expressions.evaluateAll(call.operands());
      value = machine.expressions.invocations().builtIn(call, arguments, true).node();
      machine.account(value, call.position());
      Priors.count(machine, call);
    } else {
      value = machine.expressions.scalar(expression);
    }
    machine.addTerm(value.size() == 0 ? Node.ZERO : value.sum(), expression.position());
  }

  private void truncate(Statement.Truncate truncate) {
    Expression.Call density = truncate.density();
    List<Value> arguments = machine.expressions.evaluateAll(density.operands());
    Optional<Value> lower =
        Optional.ofNullable(truncate.lower()).map(machine.expressions::evaluate);
    Optional<Value> upper =
        Optional.ofNullable(truncate.upper()).map(machine.expressions::evaluate);
    String distribution = density.name().substring(0, density.name().lastIndexOf('_'));
    CallSite site = new CallSite(machine.graph, density);
    Value factor =
        Invocations.located(
            truncate.position(),
            () -> Library.STANDARD.truncation(site, distribution, arguments, lower, upper));
    machine.addTerm(factor.node(), truncate.position());
  }

  private void message(Statement.Message message) {
    List<Value> values = machine.expressions.evaluateAll(message.expressions());
    Text text = Text.of(message.position(), message.texts(), values);
    if (message.effect() != Statement.Effect.PRINT) {
      throw new DeadEnd(text, message.effect() == Statement.Effect.FATAL_ERROR);
    }
    if (machine.mapped != null) {
      machine.mapped.beforePrint();
    }
    machine.graph.print(Node.concat(text.numbers()), machine.session.log.printer(text));
  }

  private void leave(Statement.Return exit) {
    Frame frame = machine.frame;
    if (exit.value() != null) {
      Value value = machine.expressions.evaluate(exit.value());
      if (frame.result == null) {
        frame.result = new Store(value.type(), value.shape(), frame.birth);
      }
      if (!frame.result.shape.equals(value.shape())) {
        throw new Unknown(exit.position(), "The size of this result");
      }
      machine.branches.writeAll(frame.result, value.node());
    }
    machine.branches.writeAll(frame.returning, Node.ONE);
  }
}
