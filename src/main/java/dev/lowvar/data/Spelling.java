package dev.lowvar.data;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Finds the name that a user probably meant. */
public final class Spelling {
  private static final int LONGEST_NAME = 200;

  private Spelling() {}

  /** A sentence to append, such as {@code " Did you mean 'seed'?"}; empty when nothing is near. */
  public static String suggestion(String given, Collection<String> known) {
    return nearest(given, known).map(name -> " Did you mean '" + name + "'?").orElse("");
  }

  /** The closest known name, if it is within a typing slip or two. */
  public static Optional<String> nearest(String given, Collection<String> known) {
    if (given.length() > LONGEST_NAME) {
      return Optional.empty();
    }
    int allowed = Math.min(given.length() - 1, Math.max(2, given.length() / 3));
    return known.stream()
        .filter(name -> name.length() <= LONGEST_NAME && distance(given, name) <= allowed)
        .min(
            Comparator.<String>comparingInt(name -> distance(given, name))
                .thenComparing(name -> name));
  }

  /** Edit distance that ignores case and counts a swap of neighbours as one edit. */
  private static int distance(String first, String second) {
    String a = first.toLowerCase(Locale.ROOT);
    String b = second.toLowerCase(Locale.ROOT);
    int[][] edits = new int[a.length() + 1][b.length() + 1];
    for (int i = 0; i <= a.length(); i++) {
      for (int j = 0; j <= b.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replace = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replace, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
        if (i > 1
            && j > 1
            && a.charAt(i - 1) == b.charAt(j - 2)
            && a.charAt(i - 2) == b.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
        }
      }
    }
    return edits[a.length()][b.length()];
  }
}
