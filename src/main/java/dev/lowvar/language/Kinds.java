package dev.lowvar.language;

import dev.lowvar.data.Spelling;
import dev.lowvar.language.Type.Base;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** The keywords that declare a variable. */
final class Kinds {
  private static final List<String> PLAIN =
      List.of("int", "real", "vector", "row_vector", "matrix", "void");
  private static final List<String> VECTORS =
      List.of("ordered", "positive_ordered", "simplex", "unit_vector", "sum_to_zero_vector");
  private static final List<String> SQUARE =
      List.of("cholesky_factor_corr", "cholesky_factor_cov", "corr_matrix", "cov_matrix");

  private Kinds() {}

  /** The keyword that a word was probably meant to be. */
  static Optional<String> nearest(String word) {
    return switch (word) {
      case "double", "float" -> Optional.of("real");
      case "integer", "bool" -> Optional.of("int");
      default ->
          Spelling.nearest(
              word,
              Stream.of(PLAIN, VECTORS, SQUARE, List.of("array")).flatMap(List::stream).toList());
    };
  }

  static String notAType(String word) {
    return "'"
        + word
        + "' is not a type."
        + nearest(word).map(k -> " Did you mean '" + k + "'?").orElse("");
  }

  static Base base(String kind) {
    if (isPlain(kind)) {
      return Base.valueOf(kind.toUpperCase(Locale.ROOT));
    }
    return VECTORS.contains(kind) ? Base.VECTOR : Base.MATRIX;
  }

  /** Whether the keyword puts no constraint on values. */
  static boolean isPlain(String kind) {
    return PLAIN.contains(kind);
  }

  /** Whether one size may stand for both rows and columns. */
  static boolean isSquare(String kind) {
    return SQUARE.contains(kind);
  }
}
