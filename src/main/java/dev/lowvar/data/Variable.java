package dev.lowvar.data;

import java.util.Arrays;
import java.util.stream.Collectors;

/** A named array of numbers with no gaps. Its arrays are shared, and must not be changed. */
public final class Variable {
  private final String name;
  private final int[] shape;
  private final double[] values;
  private final String pointer;

  /**
   * An array of any rank.
   *
   * @param values row-major: the last index runs fastest, as in JSON
   * @param pointer where in the request it came from
   */
  public Variable(String name, int[] shape, double[] values, String pointer) {
    if (size(shape) != values.length) {
      throw new IllegalArgumentException(name + " does not fill " + Arrays.toString(shape));
    }
    this.name = name;
    this.shape = shape;
    this.values = values;
    this.pointer = pointer;
  }

  public String name() {
    return name;
  }

  /** Empty for a scalar. For {@code []} it is {@code {0}}; see {@link #fits}. */
  public int[] shape() {
    return shape;
  }

  public double[] values() {
    return values;
  }

  public String pointer() {
    return pointer;
  }

  /** Whether every value is a whole number, however large and however it was written. */
  public boolean whole() {
    return Arrays.stream(values).allMatch(Variable::isWhole);
  }

  /** Whether it has the declared shape. JSON cannot show sizes past a 0, so any empty one fits. */
  public boolean fits(int... declared) {
    return Arrays.equals(shape, declared) || (values.length == 0 && size(declared) == 0);
  }

  /** This variable with the declared shape, or an error that gives declared and found sizes. */
  public Variable shaped(int... declared) {
    // R's JSON writers box scalars as [1], or unbox vectors of one element; neither is ambiguous.
    if (!fits(declared) && !(values.length == 1 && size(declared) == 1)) {
      throw new InvalidInput(
          pointer,
          "'%s' is declared %s, but the data has it %s."
              .formatted(name, describe(declared), describe(shape)));
    }
    return new Variable(name, declared, values, pointer);
  }

  /** The values as ints, or an error that names the first that is none. */
  public int[] ints() {
    int[] ints = new int[values.length];
    for (int i = 0; i < ints.length; i++) {
      ints[i] = (int) values[i];
      if (ints[i] != values[i]) {
        throw invalid(
            i,
            isWhole(values[i])
                ? "is out of range for an int (-2147483648 to 2147483647); declare it real"
                : "must be an integer");
      }
    }
    return ints;
  }

  /** An error at one element, to be thrown: "y[4] is 10.7, but" and then the complaint. */
  public InvalidInput invalid(int index, String complaint) {
    return new InvalidInput(
        Places.pointer(pointer, shape, index),
        "%s is %s, but %s.".formatted(elementName(index), Places.number(values[index]), complaint));
  }

  /** Such as {@code y[4]} or {@code m[1,2]}, for a 0-based index into {@link #values}. */
  public String elementName(int index) {
    return Places.element(name, shape, index);
  }

  static boolean isWhole(double value) {
    return value == Math.rint(value) && Double.isFinite(value);
  }

  /** The number of elements, as a double so that no declared shape overflows it. */
  private static double size(int[] shape) {
    return Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  private static String describe(int[] shape) {
    return shape.length == 0
        ? "as a single number"
        : Arrays.stream(shape)
            .mapToObj(String::valueOf)
            .collect(Collectors.joining(" x ", "with size ", ""));
  }
}
