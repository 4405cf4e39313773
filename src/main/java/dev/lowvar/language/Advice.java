package dev.lowvar.language;

import dev.lowvar.language.Type.Base;
import java.util.List;

/** Suggestions for the usual type faults. Each is empty or starts with a space. */
final class Advice {
  private static final int MOST_SIGNATURES = 6;

  private Advice() {}

  static String conversion(Type found, Type wanted) {
    if (found.equals(wanted.promoted())) {
      return " Declare it int, or convert it with to_int().";
    }
    if (isVector(found) && isVector(wanted)) {
      return " Transpose it with '.";
    }
    if (found.rank() == 1 && wanted.rank() == 1) {
      return " Convert it with to_" + (wanted.isArray() ? "array_1d" : wanted) + "().";
    }
    if (found.isScalar() && wanted.rank() > 0) {
      return " Repeat it with rep_" + (wanted.isArray() ? "array" : wanted) + "().";
    }
    return wanted.isScalar() && found.rank() > 0 ? " Index it, or add it up with sum()." : "";
  }

  static String operator(String symbol, List<Type> types) {
    if (symbol.matches("[<>=!]=?")) {
      return " Compare one element at a time, as in x[1] > 0.";
    }
    if (types.stream().anyMatch(Type::isArray)) {
      return " Arrays have no arithmetic: convert with to_vector(), or use a loop.";
    }
    if (List.of("*", "/", "^").contains(symbol)) {
      return " Write '." + symbol + "' to work element by element.";
    }
    if (types.contains(Type.VECTOR) && types.contains(Type.ROW_VECTOR)) {
      return " Transpose one side with '.";
    }
    return symbol.equals("%") ? " Use fmod() for reals." : "";
  }

  static String signatures(List<String> known) {
    List<String> shown = known.subList(0, Math.min(known.size(), MOST_SIGNATURES));
    return " It takes: " + String.join("; ", shown) + (shown.size() < known.size() ? "; ..." : ".");
  }

  private static boolean isVector(Type type) {
    return !type.isArray() && (type.base() == Base.VECTOR || type.base() == Base.ROW_VECTOR);
  }
}
