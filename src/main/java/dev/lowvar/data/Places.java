package dev.lowvar.data;

import java.util.Arrays;
import java.util.stream.Collectors;

/** How elements and values are written in messages. */
public final class Places {
  private static final int LONGEST_ECHO = 60;

  private Places() {}

  /** The user's own text in quotes, cut short if long. */
  public static String quote(String text) {
    return "'"
        + (text.length() <= LONGEST_ECHO ? text : text.substring(0, LONGEST_ECHO) + "...")
        + "'";
  }

  /** A number as a user would write it, with no {@code .0} on a whole one. */
  public static String number(double value) {
    return Variable.isWhole(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Double.toString(value);
  }

  static String element(String name, int[] shape, int index) {
    return shape.length == 0
        ? name
        : Arrays.stream(indices(shape, index))
            .mapToObj(i -> String.valueOf(i + 1))
            .collect(Collectors.joining(",", name + "[", "]"));
  }

  /** The pointer to an inline element. A dataset's elements have none, so its own is kept. */
  static String pointer(String array, int[] shape, int index) {
    return array.endsWith("/target/dataset") || array.isEmpty()
        ? array
        : Arrays.stream(indices(shape, index))
            .mapToObj(i -> "/" + i)
            .collect(Collectors.joining("", array, ""));
  }

  private static int[] indices(int[] shape, int index) {
    int[] indices = new int[shape.length];
    int rest = index;
    for (int k = shape.length - 1; k >= 0; k--) {
      indices[k] = rest % shape[k];
      rest /= shape[k];
    }
    return indices;
  }
}
