package dev.lowvar.language;

import dev.lowvar.data.Spelling;
import dev.lowvar.language.Type.Base;
import dev.lowvar.language.grammar.StanParser;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Types declarations, in the syntax {@code array[N] real x} and the older {@code real x[N]}. */
record DeclarationChecker(Scope scope, ExpressionChecker expressions) {
  private static final List<String> BOUNDS = List.of("lower", "upper", "offset", "multiplier");

  /** Each variable's declaration, followed by its assignment if it has one. */
  List<Statement> check(StanParser.DeclarationContext context, boolean local) {
    StanParser.TypeContext type = context.type();
    String kind = type.TYPE().getText();
    Position position = scope.at(context);
    if (context.signature() != null) {
      throw position.fault("Functions are defined at the top of the functions block.");
    }
    if (kind.equals("void")) {
      throw position.fault("A variable cannot be void.");
    }
    if (local && (!Kinds.isPlain(kind) || !type.bound().isEmpty())) {
      throw position.fault(
          "A local variable cannot be constrained. Declare it as a plain "
              + new Type(Kinds.base(kind), 0)
              + ".");
    }
    boolean continuous =
        scope.section() == Section.PARAMETERS || scope.section() == Section.TRANSFORMED_PARAMETERS;
    if (!local && continuous && kind.equals("int")) {
      throw position.fault(
          "Parameters cannot be integers. Sum the discrete unknown out with log_sum_exp().");
    }
    List<Statement> statements = new ArrayList<>();
    for (int i = 0; i < context.declarator().size(); i++) {
      StanParser.DeclaratorContext declarator = context.declarator(i);
      List<Expression> sizes = sizes(type.outer);
      sizes.addAll(sizes(declarator.indexes()));
      Type declared = new Type(Kinds.base(kind), sizes.size());
      sizes.addAll(ownSizes(type, kind));
      Map<String, Expression> bounds = bounds(type, kind, declared);
      Position at = scope.at(context.NAME(i).getSymbol());
      Symbol symbol = scope.declare(context.NAME(i).getSymbol(), declared);
      statements.add(new Statement.Declare(symbol, kind, sizes, bounds, at));
      if (declarator.expression() != null) {
        Expression value =
            expressions.check(
                declarator.expression(), declared, "The value of '" + symbol.name() + "'");
        statements.add(new Statement.Assign(new Expression.Read(symbol, at), value, false, at));
      }
    }
    return statements;
  }

  private List<Expression> ownSizes(StanParser.TypeContext type, String kind) {
    List<Expression> sizes = sizes(type.inner);
    int rank = Kinds.base(kind).rank();
    boolean square = Kinds.isSquare(kind) && (sizes.size() == 1 || !kind.endsWith("_cov"));
    if (sizes.size() != (square ? 1 : rank)) {
      String form =
          rank == 0 ? "array[N] " + kind : kind + (square || rank == 1 ? "[N]" : "[M, N]");
      throw scope.at(type).fault("Write the sizes as in '" + form + " x'.");
    }
    return square ? List.of(sizes.get(0), sizes.get(0)) : sizes;
  }

  private List<Expression> sizes(StanParser.@Nullable IndexesContext context) {
    List<Expression> sizes = new ArrayList<>();
    if (context != null) {
      for (StanParser.IndexContext index : context.index()) {
        if (index.from == null || index.colon != null) {
          throw scope.at(context).fault("A declaration needs one size for each dimension.");
        }
        sizes.add(expressions.check(index.from, Type.INT, "A size"));
      }
    }
    return sizes;
  }

  private Map<String, Expression> bounds(StanParser.TypeContext type, String kind, Type declared) {
    Map<String, Expression> bounds = new LinkedHashMap<>();
    for (StanParser.BoundContext bound : type.bound()) {
      String name = bound.NAME().getText();
      Position position = scope.at(bound);
      if (!BOUNDS.contains(name)) {
        throw position.fault(
            "Expected lower, upper, offset or multiplier." + Spelling.suggestion(name, BOUNDS));
      }
      if (!Kinds.isPlain(kind) || (declared.isIntegral() && !isLimit(name))) {
        throw position.fault("The type " + kind + " takes no " + name + ".");
      }
      if (bounds.keySet().stream().anyMatch(b -> b.equals(name) || isLimit(b) != isLimit(name))) {
        throw position.fault("Give lower and upper, or offset and multiplier, each at most once.");
      }
      Expression value = expressions.check(bound.term());
      Type scalar = declared.isIntegral() ? Type.INT : Type.REAL;
      boolean perElement = value.type().equals(new Type(declared.base(), 0));
      Type wanted = value.type().isScalar() ? scalar : perElement ? value.type() : declared;
      bounds.put(name, expressions.convert(value, wanted, "The " + name + " bound"));
    }
    return bounds;
  }

  private static boolean isLimit(String bound) {
    return bound.equals("lower") || bound.equals("upper");
  }

  /** The type of a function's argument or result. */
  static Type unsized(StanParser.TypeContext type, Scope scope) {
    String kind = type.TYPE().getText();
    int depth = 0;
    boolean plain = Kinds.isPlain(kind) && type.bound().isEmpty();
    for (StanParser.IndexesContext dimensions : type.indexes()) {
      depth += dimensions.index().size();
      plain &= dimensions.getText().matches("\\[,*]") && Kinds.base(kind) != Base.VOID;
    }
    if (!plain) {
      throw scope
          .at(type)
          .fault("A function's types have no sizes or constraints: write vector or array[] real.");
    }
    return new Type(Kinds.base(kind), depth);
  }
}
