package dev.lowvar.graph;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/** A list of positions that compares by value. */
final class Indices {
  final int[] values;
  private int hash;

  Indices(int[] values) {
    this.values = values;
  }

  static Indices of(long size, IntUnaryOperator position) {
    int[] values = new int[TooLarge.check(size)];
    Arrays.setAll(values, position);
    return new Indices(values);
  }

  int size() {
    return values.length;
  }

  /** These positions {@code count} times, each time {@code stride} further on. */
  Indices stack(int count, int stride) {
    int size = values.length;
    return of((long) count * size, i -> i / size * stride + values[i % size]);
  }

  /** The elements of a node at these positions. */
  Node from(Node source) {
    return new Gather(this).rebuild(source);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Indices indices && Arrays.equals(values, indices.values);
  }

  @Override
  public int hashCode() {
    if (hash == 0) {
      hash = Arrays.hashCode(values);
    }
    return hash;
  }
}
