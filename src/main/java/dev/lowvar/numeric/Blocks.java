package dev.lowvar.numeric;

import java.util.Arrays;

/**
 * The kernels of the batch evaluator, as plain loops. They work inside one array of rows; a row has
 * one number for each of {@code width} points, a power of two and at least {@link #lanes}. No
 * kernel mixes points, and the vector subclass gives the same bits.
 */
public class Blocks {
  /** One elementwise operation. A class, because a virtual call is cheaper than an interface's. */
  public abstract static class Loop {
    public abstract void run(double[] memory, Operands at);
  }

  public int lanes() {
    return 1;
  }

  /**
   * The index, below {@link #lanes}, from which vectors run fastest in this array. It overwrites
   * the first 2 {@link #lanes} numbers.
   *
   * @param current kept unless another is clearly better
   */
  public int alignedStart(double[] memory, int current) {
    return 0;
  }

  public Loop loop(Arithmetic operation) {
    return new Loop() {
      @Override
      public void run(double[] memory, Operands at) {
        for (int i = 0; i < at.length; i++) {
          memory[at.result + i] =
              operation.apply(
                  memory[at.a + (i & at.aMask)],
                  memory[at.b + (i & at.bMask)],
                  memory[at.c + (i & at.cMask)]);
        }
      }
    };
  }

  /** Fills each of {@code rows} rows with one of the values from {@code first} on. */
  public void spread(double[] values, int first, double[] memory, int to, int rows, int width) {
    for (int i = 0; i < rows; i++) {
      Arrays.fill(memory, to + i * width, to + (i + 1) * width, values[first + i]);
    }
  }

  public void clear(double[] memory, int to, int length) {
    Arrays.fill(memory, to, to + length, 0);
  }

  /**
   * Copies {@code count} points, from {@code first} on, of each row of a table to rows in memory.
   */
  public void load(
      double[][] table, int first, int count, double[] memory, int to, int rows, int width) {
    for (int i = 0; i < rows; i++) {
      System.arraycopy(table[i], first, memory, to + i * width, count);
    }
  }

  /** The reverse of {@link #load}, where row i of the table is row {@code indices[i]} in memory. */
  public void store(
      double[] memory, int from, int[] indices, int width, double[][] table, int first, int count) {
    for (int i = 0; i < indices.length; i++) {
      System.arraycopy(memory, from + indices[i] * width, table[i], first, count);
    }
  }

  /**
   * Adds {@code rows} rows to the row at {@code to}. Whole fours of rows go to four partial sums,
   * so that the processor need not wait for each addition; the rest follow in order.
   */
  public void sum(double[] memory, int to, int from, int rows, int width) {
    reduce(memory, to, rows, width, (i, sum) -> sum + memory[from + i]);
  }

  /** As {@link #sum}, for the products of the rows at {@code a} and {@code b}. */
  public void dot(double[] memory, int to, int a, int b, int rows, int width) {
    reduce(memory, to, rows, width, (i, sum) -> Math.fma(memory[a + i], memory[b + i], sum));
  }

  /** As {@link #dot}, but in order, and a zero of {@code a} adds nothing, whatever it meets. */
  public void chainDot(double[] memory, int to, int a, int b, int rows, int width) {
    for (int i = 0; i < rows * width; i++) {
      int sum = to + (i & (width - 1));
      memory[sum] = Math.fma(memory[a + i], memory[a + i] == 0 ? 0 : memory[b + i], memory[sum]);
    }
  }

  /**
   * Multiplies 1 + q, for the row q at {@code to}, by 1 + exp(-|x|) for each of at most 1,000 rows
   * x. Adds each max(x, 0) to the row after q, and writes the inverse logit of x to a row of {@code
   * slopes}. A NaN reaches q and its slope.
   */
  public void logistic(double[] memory, int to, int from, int slopes, int rows, int width) {
    for (int p = 0; p < width; p++) {
      // The product of the larger probabilities, and 1 less that product to full precision.
      double kept = 1;
      double lost = 0;
      for (int i = p; i < rows * width; i += width) {
        double x = memory[from + i];
        boolean negative = Double.doubleToRawLongBits(x) < 0;
        double small = Elementary.logisticTail(x);
        lost = Math.fma(kept, small, lost);
        kept *= 1 - small;
        memory[to + width + p] += negative ? 0 : x;
        memory[slopes + i] = negative ? small : 1 - small;
      }
      memory[to + p] = (memory[to + p] + lost) / kept;
    }
  }

  /**
   * Multiplies the row at {@code to} by each row's significand, and adds its biased exponent to the
   * row after that. The product becomes NaN unless each number is positive, finite and normal.
   */
  public void multiply(double[] memory, int to, int from, int rows, int width) {
    for (int i = 0; i < rows * width; i++) {
      int product = to + (i & (width - 1));
      long bits = Double.doubleToRawLongBits(memory[from + i]);
      long exponent = bits >>> 52;
      double significand = Double.longBitsToDouble((bits & Series.FRACTION_BITS) | Series.ONE_BITS);
      memory[product] *= exponent > 0 && exponent < 2047 ? significand : Double.NaN;
      memory[product + width] += (double) exponent;
    }
  }

  /**
   * Sets each of the {@code steps} rows after that at {@code to} to the one before, times the next
   * row from {@code a} on, plus the next after {@code b}.
   *
   * @param stride the width, or minus the width to run backwards
   */
  public void recur(double[] memory, int to, int a, int aStride, int b, int stride, int steps) {
    for (int p = 0; p < Math.abs(stride); p++) {
      double x = memory[to + p];
      for (int t = 1; t <= steps; t++) {
        x = Math.fma(x, memory[a + (t - 1) * aStride + p], memory[b + t * stride + p]);
        memory[to + t * stride + p] = x;
      }
    }
  }

  /** Sets row i of {@code to} to row {@code indices[first + i]} of {@code from}. */
  public void gather(
      double[] memory, int to, int from, int[] indices, int first, int rows, int width) {
    for (int i = 0; i < rows; i++) {
      System.arraycopy(memory, from + indices[first + i] * width, memory, to + i * width, width);
    }
  }

  /** Adds row i of {@code from} to row {@code indices[first + i]} of {@code to}. */
  public void scatter(
      double[] memory, int to, int from, int[] indices, int first, int rows, int width) {
    for (int i = 0; i < rows; i++) {
      int target = to + indices[first + i] * width;
      for (int p = 0; p < width; p++) {
        memory[target + p] += memory[from + i * width + p];
      }
    }
  }

  private interface Term {
    double addTo(int index, double sum);
  }

  private static void reduce(double[] memory, int to, int rows, int width, Term term) {
    for (int p = 0; p < width; p++) {
      double sum0 = memory[to + p];
      double sum1 = 0;
      double sum2 = 0;
      double sum3 = 0;
      int i = p;
      for (; i < (rows & -4) * width; i += 4 * width) {
        sum0 = term.addTo(i, sum0);
        sum1 = term.addTo(i + width, sum1);
        sum2 = term.addTo(i + 2 * width, sum2);
        sum3 = term.addTo(i + 3 * width, sum3);
      }
      sum0 = (sum0 + sum1) + (sum2 + sum3);
      for (; i < rows * width; i += width) {
        sum0 = term.addTo(i, sum0);
      }
      memory[to + p] = sum0;
    }
  }

  /** A product whose matrix is the same at every point. */
  public void constantProduct(double[] matrix, double[] memory, Panel at) {
    product(matrix, false, memory, at);
  }

  /** A product whose matrix lies in memory too. */
  public void varyingProduct(double[] memory, Panel at) {
    product(memory, true, memory, at);
  }

  /** Four rows at a time, to overlap their chains; past the edge the last row is computed again. */
  private static void product(double[] matrix, boolean varying, double[] memory, Panel at) {
    for (int i0 = 0; i0 < at.rows; i0 += 4) {
      int i1 = Math.min(i0 + 1, at.rows - 1);
      int i2 = Math.min(i0 + 2, at.rows - 1);
      int i3 = Math.min(i0 + 3, at.rows - 1);
      for (int p = 0; p < at.width; p++) {
        double sum0 = varying ? memory[at.start + i0 * at.startStride + p] : 0;
        double sum1 = varying ? memory[at.start + i1 * at.startStride + p] : 0;
        double sum2 = varying ? memory[at.start + i2 * at.startStride + p] : 0;
        double sum3 = varying ? memory[at.start + i3 * at.startStride + p] : 0;
        for (int j = 0; j < at.columns; j++) {
          double x = memory[at.vector + j * at.vectorStride + p];
          int column = at.matrix + j * at.columnStride + (varying ? p : 0);
          sum0 = Math.fma(matrix[column + i0 * at.rowStride], x, sum0);
          sum1 = Math.fma(matrix[column + i1 * at.rowStride], x, sum1);
          sum2 = Math.fma(matrix[column + i2 * at.rowStride], x, sum2);
          sum3 = Math.fma(matrix[column + i3 * at.rowStride], x, sum3);
        }
        if (at.add && !varying) {
          sum0 += memory[at.result + i0 * at.resultStride + p];
          sum1 += memory[at.result + i1 * at.resultStride + p];
          sum2 += memory[at.result + i2 * at.resultStride + p];
          sum3 += memory[at.result + i3 * at.resultStride + p];
        }
        memory[at.result + i0 * at.resultStride + p] = sum0;
        memory[at.result + i1 * at.resultStride + p] = sum1;
        memory[at.result + i2 * at.resultStride + p] = sum2;
        memory[at.result + i3 * at.resultStride + p] = sum3;
      }
    }
  }
}
