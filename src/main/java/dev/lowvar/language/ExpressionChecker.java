package dev.lowvar.language;

import dev.lowvar.language.Expression.At;
import dev.lowvar.language.Expression.Cast;
import dev.lowvar.language.Expression.Conditional;
import dev.lowvar.language.Expression.Index;
import dev.lowvar.language.Expression.Literal;
import dev.lowvar.language.Expression.Range;
import dev.lowvar.language.Type.Base;
import dev.lowvar.language.grammar.StanBaseVisitor;
import dev.lowvar.language.grammar.StanParser;
import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.ParserRuleContext;
import org.jspecify.annotations.Nullable;

/** Types expressions. */
final class ExpressionChecker extends StanBaseVisitor<Expression> {
  /** A chain such as {@code a + b + c} is as deep as it is long. */
  static final int MAX_DEPTH = 1000;

  private final Scope scope;
  private final Calls calls;
  private int depth;

  ExpressionChecker(Scope scope, Calls calls) {
    this.scope = scope;
    this.calls = calls;
  }

  Expression check(ParserRuleContext context) {
    if (++depth > MAX_DEPTH) {
      throw Syntax.tooDeep(scope.at(context));
    }
    Expression expression = context.accept(this);
    depth--;
    if (expression.type().equals(Type.VOID)) {
      throw expression.position().fault("This function is void, so it has no value to use.");
    }
    return expression;
  }

  List<Expression> checkAll(List<? extends ParserRuleContext> contexts) {
    List<Expression> checked = new ArrayList<>();
    for (ParserRuleContext context : contexts) {
      checked.add(check(context));
    }
    return checked;
  }

  /** An expression of the wanted type; {@code role} starts the complaint if it has another. */
  Expression check(ParserRuleContext context, Type wanted, String role) {
    return convert(check(context), wanted, role);
  }

  Expression convert(Expression expression, Type wanted, String role) {
    Type found = expression.type();
    if (found.equals(wanted)) {
      return expression;
    }
    if (found.promotesTo(wanted) || calls.otherTypes(expression).contains(wanted)) {
      return new Cast(expression, wanted);
    }
    throw expression
        .position()
        .fault(
            "%s must be %s, but this is %s.%s"
                .formatted(role, wanted, found, Advice.conversion(found, wanted)));
  }

  Expression condition(Expression expression) {
    return expression.type().isScalar() ? expression : convert(expression, Type.INT, "A condition");
  }

  @Override
  public Expression visitArithmetic(StanParser.ArithmeticContext context) {
    return context.term().accept(this);
  }

  @Override
  public Expression visitRelation(StanParser.RelationContext context) {
    Position position = scope.at(context.op);
    List<Expression> sides = checkAll(context.expression());
    String operator = context.op.getText();
    if (!operator.equals("&&") && !operator.equals("||")) {
      return calls.operator(operator, sides, position);
    }
    Expression left = condition(sides.get(0));
    Expression no = new Literal(0, Type.INT, position);
    Expression right = calls.operator("!=", List.of(condition(sides.get(1)), no), position);
    return operator.equals("&&")
        ? new Conditional(left, right, no, position)
        : new Conditional(left, new Literal(1, Type.INT, position), right, position);
  }

  @Override
  public Expression visitConditional(StanParser.ConditionalContext context) {
    List<Expression> parts = checkAll(context.expression());
    List<Expression> sides = alike(parts.subList(1, 3), "Like the other side of ':', this side");
    return new Conditional(
        condition(parts.get(0)), sides.get(0), sides.get(1), scope.at(context.op));
  }

  /** Promotes all to the type of the first, or to its real form if any is real. */
  private List<Expression> alike(List<Expression> elements, String role) {
    Type first = elements.get(0).type();
    Type common = elements.stream().allMatch(e -> e.type().isIntegral()) ? first : first.promoted();
    return elements.stream().map(element -> convert(element, common, role)).toList();
  }

  @Override
  public Expression visitUnary(StanParser.UnaryContext context) {
    Expression operand = check(context.term());
    String operator = context.op.getText();
    return operator.equals("+")
        ? operand
        : calls.operator(operator, List.of(operand), scope.at(context.op));
  }

  @Override
  public Expression visitBinary(StanParser.BinaryContext context) {
    List<Expression> sides = List.of(check(context.term(0)), check(context.term(1)));
    return calls.operator(context.op.getText(), sides, scope.at(context.op));
  }

  @Override
  public Expression visitIndexed(StanParser.IndexedContext context) {
    Expression base = check(context.term());
    List<Index> indexes = new ArrayList<>();
    for (StanParser.IndexContext index : context.indexes().index()) {
      indexes.add(
          index.colon == null && index.from != null
              ? at(check(index.from))
              : new Range(end(index.from), end(index.to)));
    }
    return indexed(base, indexes, base.position());
  }

  private Index at(Expression index) {
    return new At(
        convert(index, index.type().rank() == 1 ? Type.INT.array() : Type.INT, "An index"));
  }

  private @Nullable Expression end(@Nullable ParserRuleContext context) {
    return context == null ? null : check(context, Type.INT, "The end of a range");
  }

  static Expression indexed(Expression base, List<Index> indexes, Position position) {
    Type type = base.type();
    if (indexes.size() > type.rank()) {
      throw position.fault(
          "Too many indexes: this is %s, which takes %d, but it has %d."
              .formatted(type, type.rank(), indexes.size()));
    }
    boolean[] kept = new boolean[type.rank()];
    int depth = 0;
    for (int i = 0; i < kept.length; i++) {
      kept[i] =
          i >= indexes.size() || !(indexes.get(i) instanceof At at) || at.value().type().isArray();
      depth += kept[i] && i < type.depth() ? 1 : 0;
    }
    Base left = type.base();
    if (left == Base.MATRIX && kept[type.depth()] != kept[type.depth() + 1]) {
      left = kept[type.depth()] ? Base.VECTOR : Base.ROW_VECTOR;
    } else if (left.rank() > 0 && !kept[type.depth()]) {
      left = Base.REAL;
    }
    if (base instanceof Expression.Indexed inner
        && inner.type().rank() + inner.indexes().size() == inner.base().type().rank()) {
      // x[i][j] is x[i, j], which needs no copy of x[i].
      List<Index> joined = new ArrayList<>(inner.indexes());
      joined.addAll(indexes);
      return new Expression.Indexed(inner.base(), joined, new Type(left, depth), position);
    }
    return new Expression.Indexed(base, indexes, new Type(left, depth), position);
  }

  @Override
  public Expression visitNamed(StanParser.NamedContext context) {
    String name = Scope.name(context.getStart());
    Position position = scope.at(context);
    StanParser.ArgumentsContext arguments = context.arguments();
    if (arguments == null) {
      return new Expression.Read(
          scope.find(name).orElseThrow(() -> calls.unknownVariable(name, position)), position);
    }
    if (arguments.bar != null && !name.matches(".*_(lu?p[dm]f|l?c?cdf)")) {
      throw position.fault(
          "Only densities and distribution functions take '|'." + calls.densityAdvice(name));
    }
    List<StanParser.ExpressionContext> given = arguments.expression();
    if (calls.takesFunction(name) && !given.isEmpty()) {
      List<Expression> rest = checkAll(given.subList(1, given.size()));
      return calls.higherOrder(name, given.get(0).getText(), rest, position);
    }
    return calls.function(name, checkAll(given), position);
  }

  @Override
  public Expression visitLiteral(StanParser.LiteralContext context) {
    Position position = scope.at(context);
    if (context.STRING() != null) {
      throw position.fault(
          "Text in quotes can only be printed. Put an unusual name between backticks.");
    }
    double value = Double.parseDouble(context.getText().replace("_", ""));
    boolean integer = context.INTEGER() != null;
    if (integer && value > Integer.MAX_VALUE && !scope.isFormula()) {
      throw position.fault("An int is at most 2147483647. Add '.0' to make this a real.");
    }
    return new Literal(
        value, integer && value <= Integer.MAX_VALUE ? Type.INT : Type.REAL, position);
  }

  @Override
  public Expression visitParenthesised(StanParser.ParenthesisedContext context) {
    if (context.expression().size() > 1) {
      throw scope.at(context).fault(SyntaxFaults.NO_TUPLES);
    }
    return check(context.expression(0));
  }

  @Override
  public Expression visitArray(StanParser.ArrayContext context) {
    List<Expression> elements = alike(checkAll(context.expression()), "Every element");
    return new Expression.Stack(elements, elements.get(0).type().array(), scope.at(context));
  }

  @Override
  public Expression visitRow(StanParser.RowContext context) {
    List<Expression> elements = checkAll(context.expression());
    boolean scalars = elements.isEmpty() || elements.get(0).type().isScalar();
    Type each = scalars ? Type.REAL : Type.ROW_VECTOR;
    return new Expression.Stack(
        elements.stream().map(element -> convert(element, each, "Every element")).toList(),
        scalars ? Type.ROW_VECTOR : Type.MATRIX,
        scope.at(context));
  }
}
