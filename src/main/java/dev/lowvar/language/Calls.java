package dev.lowvar.language;

import dev.lowvar.data.InvalidInput;
import dev.lowvar.data.Spelling;
import dev.lowvar.language.Expression.Cast;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds the function or operator that a call means. */
final class Calls {
  /** Bounds the search among the types of a formula's data. */
  private static final int MOST_READINGS = 256;

  private final Scope scope;
  private final Signatures builtIn;
  private final Overloads own;

  Calls(Scope scope, Signatures builtIn, List<UserFunction> functions) {
    this.scope = scope;
    this.builtIn = builtIn;
    this.own = new Overloads(functions);
  }

  boolean exists(String name) {
    return own.has(name) || builtIn.names().contains(name);
  }

  Expression operator(String symbol, List<Expression> operands, Position position) {
    List<Expression> given = operands;
    if (scope.isFormula()
        && (symbol.equals("/")
            || (symbol.equals("*") && operands.stream().allMatch(Calls::isData)))) {
      given = operands.stream().<Expression>map(e -> new Cast(e, e.type().promoted())).toList();
    }
    Optional<Expression> call = resolve(symbol, given, position);
    // A formula may raise a vector to a power, or divide by one: neither has a second meaning.
    if (call.isEmpty() && scope.isFormula() && (symbol.equals("^") || symbol.equals("/"))) {
      call = resolve("." + symbol, given, position);
    }
    List<Type> types = types(operands);
    return call.orElseThrow(
        () ->
            position.fault(
                "The operator %s does not apply to %s.%s"
                    .formatted(symbol, UserFunction.list(types), Advice.operator(symbol, types))));
  }

  Expression function(String written, List<Expression> arguments, Position position) {
    if ((written.equals("target") || written.equals("get_lp")) && arguments.isEmpty()) {
      checkAllowed("target()", "_lp", position);
      return new Expression.CurrentTarget(position);
    }
    String name = currentName(written);
    if (!exists(name)) {
      throw unknownFunction(written, position);
    }
    checkAllowed(name, name.substring(Math.max(0, name.lastIndexOf('_'))), position);
    return resolve(name, arguments, position)
        .orElseThrow(() -> mismatch(name, types(arguments), position));
  }

  /** Constants are always kept, so {@code _lupdf} is {@code _lpdf}. */
  private String currentName(String name) {
    return exists(name) ? name : name.replaceFirst("_lup([dm]f)$", "_lp$1");
  }

  /** The function behind {@code ~ distribution(...)}. */
  Optional<String> density(String distribution) {
    return Stream.of("_lpdf", "_lpmf", "_log")
        .map(suffix -> distribution + suffix)
        .filter(name -> name.endsWith("_log") ? own.has(name) : exists(name))
        .findFirst();
  }

  String densityAdvice(String name) {
    return density(name).map(full -> " Did you mean '" + full + "'?").orElse("");
  }

  InvalidInput unknownDistribution(String name, Position position) {
    String suffix = "_lu?p[dm]f$";
    List<String> known =
        names().stream()
            .filter(full -> full.endsWith("_lpdf") || full.endsWith("_lpmf"))
            .map(full -> full.replaceFirst(suffix, ""))
            .toList();
    return position.fault(
        Unsupported.explain(name + "_lpdf")
            .orElse(
                "There is no distribution '%s'.%s"
                    .formatted(name, Spelling.suggestion(name.replaceFirst(suffix, ""), known))));
  }

  InvalidInput unknownVariable(String name, Position position) {
    String advice =
        exists(name) ? " To call the function, write " + name + "(...)." : scope.suggestion(name);
    return position.fault("There is no variable '" + name + "'." + advice);
  }

  private InvalidInput unknownFunction(String name, Position position) {
    String advice = densityAdvice(name.replaceFirst("_lu?p[dm]f$", ""));
    return position.fault(
        Unsupported.explain(name)
            .orElse(
                "There is no function '%s'.%s"
                    .formatted(
                        name, advice.isEmpty() ? Spelling.suggestion(name, names()) : advice)));
  }

  private List<String> names() {
    return Stream.concat(builtIn.names().stream(), own.names()).toList();
  }

  private InvalidInput mismatch(String name, List<Type> types, Position position) {
    List<String> known =
        Stream.concat(own.describe(name), builtIn.describe(name).stream()).toList();
    return position.fault(
        "%s cannot take %s.%s".formatted(name, UserFunction.list(types), Advice.signatures(known)));
  }

  private void checkAllowed(String name, String suffix, Position position) {
    List<Section> sections =
        switch (suffix) {
          case "_rng" -> List.of(Section.TRANSFORMED_DATA, Section.GENERATED_QUANTITIES);
          case "_lp" -> List.of(Section.TRANSFORMED_PARAMETERS, Section.MODEL);

          default -> List.of();
        };
    if (scope.isFormula() && !sections.isEmpty()) {
      if (!suffix.equals("_rng") || scope.section() == Section.MODEL) {
        throw position.fault(name + " cannot be used in this expression.");
      }
    } else if (!sections.isEmpty() && !scope.within(suffix, sections.toArray(Section[]::new))) {
      throw position.fault(
          "%s can only be used in %s, or in a function whose name ends in %s."
              .formatted(
                  name,
                  String.join(" or ", sections.stream().map(Section::toString).toList()),
                  suffix));
    }
  }

  private Optional<Expression> resolve(String name, List<Expression> arguments, Position position) {
    for (List<Expression> reading : readings(arguments)) {
      List<Type> types = types(reading);
      Optional<UserFunction> function = own.best(name, types, position);
      Optional<Type> result = builtIn.resultType(name, types);
      if (function.isPresent()
          && (result.isEmpty()
              || function.get().parameterTypes().equals(types)
              || builtIn.resultType(name, function.get().parameterTypes()).equals(result))) {
        return Optional.of(new Expression.UserCall(function.get(), reading, position));
      }
      if (result.isPresent()) {
        return Optional.of(new Expression.Call(name, reading, result.get(), position));
      }
    }
    return Optional.empty();
  }

  /** The arguments as they are, and then with ever more of them read as another type. */
  private List<List<Expression>> readings(List<Expression> arguments) {
    List<List<Expression>> readings = new ArrayList<>(List.of(arguments));
    for (int i = 0; scope.isFormula() && i < arguments.size(); i++) {
      int earlier = readings.size();
      for (Type type : otherTypes(arguments.get(i))) {
        for (int j = 0; j < earlier && readings.size() < MOST_READINGS; j++) {
          List<Expression> reading = new ArrayList<>(readings.get(j));
          reading.set(i, new Cast(arguments.get(i), type));
          readings.add(reading);
        }
      }
    }
    readings.sort(
        Comparator.comparingLong(r -> r.stream().filter(e -> e.type().isIntegral()).count()));
    return readings;
  }

  /** What else a formula's operand may be read as, since its variables have no declared types. */
  List<Type> otherTypes(Expression operand) {
    Type type = operand.type();
    List<Type> others = new ArrayList<>();
    if (scope.isFormula() && !type.isIntegral()) {
      if (type.base().rank() > 0) {
        others.add(new Type(Type.Base.REAL, type.rank()));
      }
      if (type.equals(Type.MATRIX)) {
        others.add(Type.VECTOR.array());
      }
      if (isData(operand)) {
        others.add(new Type(Type.Base.INT, type.rank()));
      }
    }
    return others;
  }

  private static boolean isData(Expression expression) {
    return expression.symbols().allMatch(symbol -> symbol.section().isData());
  }

  boolean takesFunction(String name) {
    return !own.has(name) && builtIn.takesFunction(name);
  }

  Expression higherOrder(
      String name, String callback, List<Expression> arguments, Position position) {
    String callee = currentName(callback);
    if (!own.has(callee)) {
      throw position.fault(
          "The first argument of %s must name a function of the functions block.%s"
              .formatted(name, Spelling.suggestion(callback, own.names().toList())));
    }

    Signatures.HigherOrderCall call =
        builtIn
            .higherOrderCall(name, types(arguments))
            .orElseThrow(() -> mismatch(name, types(arguments), position));
    UserFunction function =
        own.best(callee, call.callbackArguments(), position)
            .filter(f -> f.result().equals(call.callbackResult()))
            .filter(f -> !callee.endsWith("_rng") && !callee.endsWith("_lp"))
            .orElseThrow(
                () ->
                    position.fault(
                        "With these arguments, %s needs a plain function %s %s%s."
                            .formatted(
                                name,
                                call.callbackResult(),
                                callee,
                                UserFunction.list(call.callbackArguments()))));
    return new Expression.HigherOrder(name, function, arguments, call.result(), position);
  }

  private static List<Type> types(List<Expression> expressions) {
    return expressions.stream().map(Expression::type).toList();
  }
}
