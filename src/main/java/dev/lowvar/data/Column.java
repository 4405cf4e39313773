package dev.lowvar.data;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A named array as the user gave it: a table's column, or a variable of Stan-layout JSON. Unlike a
 * {@link Variable} it may hold text and gaps. Its arrays are shared, and must not be changed.
 */
public final class Column {
  /** What the cells hold, gaps aside. */
  public enum Type {
    INTEGER,
    REAL,
    BOOLEAN,
    TEXT;

    /** The name used in replies. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private static final List<String> TRUTHS = List.of("false", "true");
  private static final int[] NO_LINES = {};

  private final String name;
  private final int[] shape;
  private final double[] values;
  private final List<String> levels;
  private final BitSet gaps;
  private final int[] lines;

  /**
   * An array of any rank.
   *
   * @param values row-major; for text, indices into {@code levels}; 0 at a gap
   * @param levels the distinct texts; empty for numbers
   * @param lines each row's line in the file; empty when it came from JSON
   */
  public Column(
      String name, int[] shape, double[] values, List<String> levels, BitSet gaps, int[] lines) {
    this.name = name;
    this.shape = shape;
    this.values = values;
    this.levels = List.copyOf(levels);
    this.gaps = gaps;
    this.lines = lines;
  }

  /** Numbers with no gaps, row-major. */
  public static Column of(String name, int[] shape, double[] values) {
    return new Column(name, shape, values, List.of(), new BitSet(), NO_LINES);
  }

  public String name() {
    return name;
  }

  /** The name by which a program refers to it: {@code body_mass_kg} for "body mass (kg)". */
  public String identifier() {
    return Names.identifier(name);
  }

  public int[] shape() {
    return shape;
  }

  /** For text, indices into {@link #levels}; for booleans, 0 and 1. */
  public double[] values() {
    return values;
  }

  public List<String> levels() {
    return levels;
  }

  public BitSet gaps() {
    return gaps;
  }

  int[] lines() {
    return lines;
  }

  public Type type() {
    if (!levels.isEmpty()) {
      return levels.equals(TRUTHS) ? Type.BOOLEAN : Type.TEXT;
    }
    return Arrays.stream(values).allMatch(Variable::isWhole) ? Type.INTEGER : Type.REAL;
  }

  /** One cell as the user would write it. */
  public String text(int index) {
    return levels.isEmpty() ? Places.number(values[index]) : levels.get((int) values[index]);
  }

  /** The first cell whose text is no number; -1 if there is none. */
  public int firstText() {
    return levels.isEmpty()
        ? -1
        : IntStream.range(0, values.length)
            .filter(i -> !gaps.get(i) && !Cells.looksNumeric(text(i)))
            .findFirst()
            .orElse(gaps.nextClearBit(0));
  }

  /** The numbers, or an error that names the first gap or text. */
  Variable variable(String usedAs, String pointer) {
    if (!levels.isEmpty() && !levels.equals(TRUTHS)) {
      int index = firstText();
      throw invalid(pointer, index, "is the text " + Places.quote(text(index)) + ", not a number.");
    }
    if (!gaps.isEmpty()) {
      throw invalid(
          pointer,
          gaps.nextSetBit(0),
          "is missing (empty, null or NA). Fill it in, or remove it from the data.");
    }
    return new Variable(usedAs, shape, values, pointer);
  }

  /** An error at one cell, to be thrown; the complaint follows the cell's name. */
  InvalidInput invalid(String pointer, int index, String complaint) {
    String place = Places.element(name, shape, index);
    @Nullable Integer line = lines.length == 0 ? null : Integer.valueOf(lines[index]);
    if (shape.length == 1) {
      String onLine = line == null ? "" : ", on line " + line + " of the file";
      place += " (row %s of column %s%s)".formatted(index + 1, Places.quote(name), onLine);
    }
    return new InvalidInput(Places.pointer(pointer, shape, index), place + " " + complaint);
  }
}
