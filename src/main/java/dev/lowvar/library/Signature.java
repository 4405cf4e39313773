package dev.lowvar.library;

import dev.lowvar.language.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * One way to call a function.
 *
 * @param text as users read it
 * @param typing the result's type, if the arguments fit
 */
record Signature(
    String name,
    String text,
    List<String> parameters,
    Function<List<Type>, Optional<Type>> typing) {

  /**
   * Reads text such as {@code T head(T x, int n) for vector/row_vector/array}. A slash separates
   * alternatives, all arguments marked T share one type, and {@link #pattern} lists the names for
   * families of types.
   */
  static Signature of(String text) {
    String returned = typeOf(text.substring(0, text.indexOf('(')));
    int generic = text.indexOf(") for ");
    Predicate<Type> bound = pattern(generic < 0 ? "any" : text.substring(generic + 6));
    List<String> written = declarations(text).stream().map(Signature::typeOf).toList();
    List<Predicate<Type>> patterns =
        written.stream().map(type -> type.equals("T") ? bound : pattern(type)).toList();
    return of(
        text,
        types -> {
          if (types.size() != patterns.size()) {
            return Optional.empty();
          }
          List<Type> shared = new ArrayList<>();
          for (int i = 0; i < types.size(); i++) {
            if (!patterns.get(i).test(types.get(i))) {
              return Optional.empty();
            }
            if (written.get(i).equals("T")) {
              shared.add(types.get(i));
            }
          }
          return returned.endsWith("T")
              ? common(shared).map(t -> new Type(t.base(), t.depth() + depth(returned)))
              : Optional.of(type(returned));
        });
  }

  /** A signature whose types follow a rule of its own. */
  static Signature of(String text, Function<List<Type>, Optional<Type>> typing) {
    return new Signature(
        nameOf(text.substring(0, text.indexOf('('))),
        text,
        declarations(text).stream().map(Signature::nameOf).toList(),
        typing);
  }

  /** This signature with its result type changed according to the arguments. */
  Signature returning(Function<List<Type>, Type> result) {
    return new Signature(
        name, text, parameters, types -> typing.apply(types).map(fits -> result.apply(types)));
  }

  /** The type of an elementwise function of scalars and containers of one shape. */
  static Optional<Type> elementwise(List<Type> types) {
    Type result = Type.REAL;
    for (Type type : types) {
      if (result.isScalar() || (!type.isIntegral() && !type.isScalar())) {
        result = type.promoted();
      }
    }
    for (Type type : types) {
      boolean integers = type.isIntegral() && type.rank() == result.rank();
      if (type.equals(Type.VOID) || !(type.isScalar() || integers || type.equals(result))) {
        return Optional.empty();
      }
    }
    return Optional.of(result);
  }

  private static Optional<Type> common(List<Type> types) {
    return types.stream()
        .filter(wanted -> types.stream().allMatch(type -> type.promotesTo(wanted)))
        .findFirst();
  }

  private static Predicate<Type> pattern(String text) {
    int slash = text.indexOf('/');
    if (slash >= 0) {
      return pattern(text.substring(0, slash)).or(pattern(text.substring(slash + 1)));
    }
    return switch (text) {
      case "any" -> type -> !type.equals(Type.VOID);
      case "array" -> Type::isArray;
      case "ints" -> pattern("int/array[] int");
      case "reals" -> pattern("real/sequence");
      case "sequence" -> pattern("array[] real/vector/row_vector");
      case "vectors" -> pattern("vector/row_vector/array[] vector/array[] row_vector");
      default -> {
        Type wanted = type(text);
        yield type -> type.promotesTo(wanted);
      }
    };
  }

  private static Type type(String text) {
    return new Type(Type.Base.valueOf(nameOf(text).toUpperCase(Locale.ROOT)), depth(text));
  }

  private static int depth(String type) {
    return type.indexOf(']') - type.indexOf('[');
  }

  private static List<String> declarations(String text) {
    String list = text.substring(text.indexOf('(') + 1, text.indexOf(')')).replace(" | ", ", ");
    return list.isEmpty() ? List.of() : Arrays.asList(list.replace(", ", ";").split(";", -1));
  }

  private static String typeOf(String declaration) {
    return declaration.substring(0, declaration.lastIndexOf(' '));
  }

  private static String nameOf(String declaration) {
    return declaration.substring(declaration.lastIndexOf(' ') + 1);
  }
}
