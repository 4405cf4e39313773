package dev.lowvar.graph;

import dev.lowvar.numeric.Panel;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One point's matrix, copied out of a frame. Large matrices are worked on a point at a time, with
 * vectors along their rows: many points' matrices side by side would not fit the cache. All sheets
 * of a step lie in the frame's workspace.
 */
final class Sheet {
  /** From this order on, the copying pays. */
  static final int LARGE = 40;

  /** Rows are padded to whole blocks, of the same width on every processor. */
  private static final int BLOCK = 32;

  /** The rows that one kernel call makes. */
  static final int BAND = 4;

  final int rows;
  final int columns;
  final int stride;

  private final int start;
  private final Panel panel = new Panel();

  /** It lies after another sheet, or first. */
  Sheet(int rows, int columns, @Nullable Sheet previous) {
    this.rows = rows;
    this.columns = columns;
    // One more cache line, or all rows of a column might compete for one place in the cache.
    stride = (columns + BLOCK - 1) / BLOCK * BLOCK + 8;
    start = previous == null ? 0 : previous.end();
  }

  /** After the rows come {@link #BAND} more, for sums. */
  int end() {
    return at(rows + BAND, 0);
  }

  int at(int row, int column) {
    return start + row * stride + column;
  }

  /** Reads the row-major matrix whose first number is at an address, or its transpose. */
  void read(Frame frame, int from, boolean transpose) {
    double[] work = frame.workspace(end());
    Arrays.fill(work, start, end(), 0);
    int outer = transpose ? columns : rows;
    int inner = transpose ? rows : columns;
    for (int i = 0; i < outer; i++) {
      for (int j = 0; j < inner; j++) {
        work[transpose ? at(j, i) : at(i, j)] = frame.memory[from + (i * inner + j) * frame.width];
      }
    }
  }

  /** Writes every entry, or the transpose. */
  void write(Frame frame, int to, boolean transpose) {
    double[] work = frame.workspace(end());
    int outer = transpose ? columns : rows;
    int inner = transpose ? rows : columns;
    for (int i = 0; i < outer; i++) {
      for (int j = 0; j < inner; j++) {
        frame.memory[to + (i * inner + j) * frame.width] = work[transpose ? at(j, i) : at(i, j)];
      }
    }
  }

  /** Indices from one up to another, which is left out. */
  record Range(int from, int to) {
    int size() {
      return to - from;
    }
  }

  /**
   * Sets the rows from {@code target} on to a[i, k] b[k, j], summed over k, for the whole blocks
   * that cover j.
   */
  void multiply(
      Frame frame, int target, Sheet a, boolean transposeA, Sheet b, Range i, Range k, Range j) {
    double[] work = frame.workspace(end());
    panel.rows = i.size();
    panel.columns = k.size();
    panel.width = BLOCK;
    panel.matrix = transposeA ? a.at(k.from, i.from) : a.at(i.from, k.from);
    panel.rowStride = transposeA ? 1 : a.stride;
    panel.columnStride = transposeA ? a.stride : 1;
    panel.vectorStride = b.stride;
    panel.resultStride = stride;
    for (int column = j.from / BLOCK * BLOCK; column < j.to; column += BLOCK) {
      panel.vector = b.at(k.from, column);
      panel.result = at(target, column);
      frame.blocks.constantProduct(work, work, panel);
    }
    frame.spend(2.0 * i.size() * k.size() * j.size() / frame.width);
  }

  /**
   * Turns this symmetric matrix, of which the upper triangle is read, into U with U'U equal to it.
   */
  void factor(Frame frame) {
    double[] work = frame.workspace(end());
    for (int first = 0; first < rows; first += BAND) {
      int last = Math.min(rows, first + BAND);
      multiply(
          frame,
          rows,
          this,
          true,
          this,
          new Range(first, last),
          new Range(0, first),
          new Range(first, columns));
      for (int i = first; i < last; i++) {
        Range right = new Range(i, columns);
        subtract(work, i, 1, rows + i - first, right);
        for (int k = first; k < i; k++) {
          subtract(work, i, work[at(k, i)], k, right);
        }
        double diagonal = Math.sqrt(work[at(i, i)]);
        scale(work, i, 1 / diagonal, right);
        work[at(i, i)] = diagonal;
        Arrays.fill(work, at(i, 0), at(i, i), 0);
      }
    }
  }

  /**
   * Turns this matrix B into X with L X = B, or with L' X = B.
   *
   * @param lowerOnly for L': whether the lower triangle of X is enough
   */
  void solve(Frame frame, Sheet lower, boolean transposed, boolean lowerOnly) {
    double[] work = frame.workspace(end());
    for (int done = 0; done < rows; done += BAND) {
      int count = Math.min(BAND, rows - done);
      Range band =
          transposed ? new Range(rows - done - count, rows - done) : new Range(done, done + count);
      Range wanted = new Range(0, lowerOnly ? band.to : columns);
      multiply(
          frame,
          rows,
          lower,
          transposed,
          this,
          band,
          transposed ? new Range(band.to, rows) : new Range(0, done),
          wanted);
      for (int step = 0; step < count; step++) {
        int i = transposed ? band.to - 1 - step : band.from + step;
        subtract(work, i, 1, rows + i - band.from, wanted);
        for (int back = 1; back <= step; back++) {
          int k = transposed ? i + back : i - back;
          subtract(work, i, work[transposed ? lower.at(k, i) : lower.at(i, k)], k, wanted);
        }
        scale(work, i, 1 / work[lower.at(i, i)], wanted);
      }
    }
  }

  private void subtract(double[] work, int row, double factor, int other, Range j) {
    for (int column = j.from; column < j.to; column++) {
      work[at(row, column)] -= factor * work[at(other, column)];
    }
  }

  private void scale(double[] work, int row, double factor, Range j) {
    for (int column = j.from; column < j.to; column++) {
      work[at(row, column)] *= factor;
    }
  }
}
