package dev.lowvar.language;

import dev.lowvar.language.Type.Base;
import java.util.List;
import java.util.Locale;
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

  /** For suggestions. */
  static List<String> names() {
    return Stream.of(PLAIN, VECTORS, SQUARE, List.of("array")).flatMap(List::stream).toList();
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
