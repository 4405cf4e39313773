package dev.lowvar.library;

import dev.lowvar.language.Type;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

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
    List<String> written = declarations(text).stream().map(Signature::typeOf).toList();
    Predicate<List<Type>> fits = arguments(text);
    if (!returned.endsWith("T")) {
      Type result = type(returned);
      return of(text, types -> fits.test(types) ? Optional.of(result) : Optional.empty());
    }
    return of(
        text,
        types ->
            fits.test(types)
                ? shared(written, types).map(t -> new Type(t.base(), t.depth() + depth(returned)))
                : Optional.empty());
  }

  /** A signature whose types follow a rule of its own. */
  static Signature of(String text, Function<List<Type>, Optional<Type>> typing) {
    return new Signature(
        nameOf(text.substring(0, text.indexOf('('))),
        text,
        declarations(text).stream().map(Signature::nameOf).toList(),
        typing);
  }

  /** A signature whose result type follows a rule of its own. */
  static Signature returning(String text, Function<List<Type>, Type> result) {
    Predicate<List<Type>> fits = arguments(text);
    return of(text, types -> Optional.of(types).filter(fits).map(result));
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

  private static Predicate<List<Type>> arguments(String text) {
    int generic = text.indexOf(") for ");
    String bound = generic < 0 ? "any" : text.substring(generic + ") for ".length());
    List<Predicate<Type>> patterns =
        declarations(text).stream()
            .map(Signature::typeOf)
            .map(type -> pattern(type.equals("T") ? bound : type))
            .toList();
    return types ->
        types.size() == patterns.size()
            && IntStream.range(0, types.size()).allMatch(i -> patterns.get(i).test(types.get(i)));
  }

  /** The type to which all arguments marked T promote. */
  private static Optional<Type> shared(List<String> written, List<Type> types) {
    List<Type> marked =
        IntStream.range(0, types.size())
            .filter(i -> written.get(i).equals("T"))
            .mapToObj(types::get)
            .toList();
    return marked.stream()
        .filter(wanted -> marked.stream().allMatch(type -> type.promotesTo(wanted)))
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
