package dev.lowvar.data;

import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Pattern;

/** The words that mean the same in a cell of any file: gaps, and numbers that are not finite. */
public final class Cells {
  // "None" and "-" are left out: both are common names of a category.
  private static final Set<String> GAPS =
      Set.of("", "NA", "N/A", "n/a", "#N/A", "<NA>", "NULL", "null", "\\N");
  private static final Pattern NUMERIC =
      Pattern.compile("[-+\u2212]?[.,]?\\d[\\d.,' \u00a0\u202f]*+([eE][-+]?\\d++)?");

  private Cells() {}

  /** Whether this trimmed text stands for a missing value. */
  public static boolean isGap(String text) {
    return text.length() <= 4 && GAPS.contains(text);
  }

  /** Reads NaN, Inf and Infinity, signed and in any case. */
  public static OptionalDouble nonFinite(String text) {
    return switch (text.length() > 9 ? "" : text.toLowerCase(Locale.ROOT)) {
      case "nan", "+nan", "-nan" -> OptionalDouble.of(Double.NaN);
      case "inf", "+inf", "infinity", "+infinity" -> OptionalDouble.of(Double.POSITIVE_INFINITY);
      case "-inf", "-infinity" -> OptionalDouble.of(Double.NEGATIVE_INFINITY);
      default -> OptionalDouble.empty();
    };
  }

  /** Whether a person would take it for a number, in any convention. */
  public static boolean looksNumeric(String text) {
    return NUMERIC.matcher(text).matches() || nonFinite(text).isPresent();
  }
}
