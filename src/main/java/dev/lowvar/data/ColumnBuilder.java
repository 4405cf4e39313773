package dev.lowvar.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Collects the cells of a {@link Column}. One cell of text makes the whole column text. */
public final class ColumnBuilder {
  private final Map<String, Integer> levels = new LinkedHashMap<>();
  private final BitSet gaps = new BitSet();
  private final BitSet texts = new BitSet();
  private double[] values;
  private int size;
  private long textWeight;

  /** With the exact number of cells as its capacity, it never copies them. */
  public ColumnBuilder(int capacity) {
    values = new double[capacity];
  }

  public int size() {
    return size;
  }

  /** Roughly the heap that its distinct texts take, counted in cells of 8 bytes. */
  public long textWeight() {
    return textWeight;
  }

  /** Roughly the heap that one more distinct text takes, in the same unit. */
  public static int weight(String text) {
    return 12 + text.length() / 8;
  }

  public void number(double value) {
    if (size == values.length) {
      values = Arrays.copyOf(values, size + size / 4 + 4);
    }
    values[size++] = value;
  }

  public void gap() {
    gaps.set(size);
    number(0);
  }

  public void text(String text) {
    texts.set(size);
    int known = levels.size();
    number(level(text));
    textWeight += levels.size() > known ? weight(text) : 0;
  }

  /** The column; the builder is spent. {@code lines} is as in {@link Column}. */
  public Column build(String name, int[] shape, int[] lines) {
    if (size < values.length) {
      values = Arrays.copyOf(values, size);
    }
    for (int i = 0; i < size && !levels.isEmpty(); i++) {
      if (!texts.get(i) && !gaps.get(i)) {
        values[i] = level(Places.number(values[i]));
      }
    }
    List<String> found = new ArrayList<>(levels.keySet());
    if (!found.isEmpty() && found.stream().allMatch(ColumnBuilder::isTruth)) {
      for (int i = gaps.nextClearBit(0); i < size; i = gaps.nextClearBit(i + 1)) {
        values[i] = found.get((int) values[i]).equalsIgnoreCase("true") ? 1 : 0;
      }
      found = List.of("false", "true");
    }
    return new Column(name, shape, values, found, gaps, lines);
  }

  private int level(String text) {
    return levels.computeIfAbsent(text, unused -> levels.size());
  }

  private static boolean isTruth(String text) {
    return text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false");
  }
}
