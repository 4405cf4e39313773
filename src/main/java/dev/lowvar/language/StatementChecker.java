package dev.lowvar.language;

import dev.lowvar.language.Statement.Block;
import dev.lowvar.language.grammar.StanBaseVisitor;
import dev.lowvar.language.grammar.StanParser;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Types the statements that declare variables or steer control. */
final class StatementChecker extends StanBaseVisitor<Statement> {
  private final Scope scope;
  private final Calls calls;
  private final ExpressionChecker expressions;
  private int openLoops;

  StatementChecker(Scope scope, Calls calls) {
    this.scope = scope;
    this.calls = calls;
    this.expressions = new ExpressionChecker(scope, calls);
  }

  /** Statements whose declarations stay in the current scope. */
  List<Statement> sequence(List<StanParser.StatementContext> contexts, boolean local) {
    List<Statement> statements = new ArrayList<>();
    for (StanParser.StatementContext context : contexts) {
      if (context instanceof StanParser.DeclarationContext declaration) {
        statements.addAll(new DeclarationChecker(scope, expressions).check(declaration, local));
      } else if (!(context instanceof StanParser.EmptyContext)) {
        statements.add(context.accept(this));
      }
    }
    return statements;
  }

  /** A statement in a scope of its own. */
  Statement nested(StanParser.StatementContext context) {
    List<Statement> statements =
        scope.nested(
            () ->
                sequence(
                    context instanceof StanParser.GroupContext group
                        ? group.statement()
                        : List.of(context),
                    true));
    return new Block(statements, scope.at(context));
  }

  @Override
  public Statement visitGroup(StanParser.GroupContext context) {
    return nested(context);
  }

  /** Profiling has no effect here, so the section is an ordinary block. */
  @Override
  public Statement visitProfile(StanParser.ProfileContext context) {
    if (!context.NAME().getText().equals("profile")) {
      throw scope.at(context).fault("Only profile(\"name\") can stand before a block.");
    }
    return new Block(scope.nested(() -> sequence(context.statement(), true)), scope.at(context));
  }

  @Override
  public Statement visitSimple(StanParser.SimpleContext context) {
    return new SimpleStatements(scope, calls, expressions).check(context);
  }

  @Override
  public Statement visitIf(StanParser.IfContext context) {
    Position position = scope.at(context);
    return new Statement.If(
        expressions.condition(expressions.check(context.expression())),
        nested(context.statement(0)),
        context.statement().size() > 1
            ? nested(context.statement(1))
            : new Block(List.of(), position),
        position);
  }

  @Override
  public Statement visitWhile(StanParser.WhileContext context) {
    return new Statement.While(
        expressions.condition(expressions.check(context.expression())),
        loopBody(context.statement()),
        scope.at(context));
  }

  @Override
  public Statement visitFor(StanParser.ForContext context) {
    if (context.expression().size() == 1) {
      return forEach(context);
    }
    Expression from = expressions.check(context.expression(0), Type.INT, "A loop's bound");
    Expression to = expressions.check(context.expression(1), Type.INT, "A loop's bound");
    Symbol counter = loopVariable(context, Type.INT);
    return new Statement.For(counter, from, to, bodyWith(counter, context), scope.at(context));
  }

  /** A counting loop over a copy of the container; a matrix is visited column by column. */
  private Statement forEach(StanParser.ForContext context) {
    Position position = scope.at(context);
    Expression container = expressions.check(context.expression(0));
    if (container.type().isScalar()) {
      throw container.position().fault("A loop runs over a container, or a range such as 1:N.");
    }
    if (container.type().equals(Type.MATRIX)) {
      container = calls.function("to_vector", List.of(container), position);
    }
    Symbol copy = scope.hidden("the loop's container", container.type());
    Symbol counter = scope.hidden("the loop's counter", Type.INT);
    Expression all = new Expression.Read(copy, position);
    Expression each =
        ExpressionChecker.indexed(
            all, List.of(new Expression.At(new Expression.Read(counter, position))), position);
    Symbol element = loopVariable(context, each.type());
    Statement body =
        new Block(
            List.of(new Statement.Let(element, each, position), bodyWith(element, context)),
            position);
    Expression first = new Expression.Literal(1, Type.INT, position);
    Expression last = calls.function("size", List.of(all), position);
    return new Block(
        List.of(
            new Statement.Let(copy, container, position),
            new Statement.For(counter, first, last, body, position)),
        position);
  }

  private Symbol loopVariable(StanParser.ForContext context, Type type) {
    return new Symbol(Scope.name(context.NAME().getSymbol()), type, scope.section());
  }

  private Statement bodyWith(Symbol variable, StanParser.ForContext context) {
    return scope.nested(
        () -> {
          scope.addReadOnly(variable, scope.at(context.NAME().getSymbol()));
          return loopBody(context.statement());
        });
  }

  private Statement loopBody(StanParser.StatementContext context) {
    openLoops++;
    Statement body = nested(context);
    openLoops--;
    return body;
  }

  @Override
  public Statement visitJump(StanParser.JumpContext context) {
    Position position = scope.at(context);
    String word = context.word.getText();
    if (openLoops == 0) {
      throw position.fault("'" + word + "' can only be used in a loop.");
    }
    return word.equals("break") ? new Statement.Break(position) : new Statement.Continue(position);
  }

  @Override
  public Statement visitReturn(StanParser.ReturnContext context) {
    Position position = scope.at(context);
    if (scope.function() == null) {
      throw position.fault("'return' can only be used in a function.");
    }
    Type result = Objects.requireNonNull(scope.function()).result();
    if (result.equals(Type.VOID) != (context.expression() == null)) {
      throw position.fault("This function is declared to return " + result + ".");
    }
    return new Statement.Return(
        context.expression() == null
            ? null
            : expressions.check(context.expression(), result, "The result"),
        position);
  }
}
