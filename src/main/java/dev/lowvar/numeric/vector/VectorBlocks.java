package dev.lowvar.numeric.vector;

import static dev.lowvar.numeric.vector.Lanes.LANES;
import static dev.lowvar.numeric.vector.Lanes.SPECIES;
import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static jdk.incubator.vector.DoubleVector.zero;

import dev.lowvar.numeric.Arithmetic;
import dev.lowvar.numeric.Blocks;
import dev.lowvar.numeric.Panel;

/** {@link Blocks} on the Vector API. */
final class VectorBlocks extends Blocks {
  private static final boolean MANY_REGISTERS = LANES >= 8;

  @Override
  public int lanes() {
    return LANES;
  }

  @Override
  public int alignedStart(double[] memory, int current) {
    return Alignment.find(memory, current);
  }

  @Override
  public Loop loop(Arithmetic operation) {
    Loop loop = ArithmeticLoops.of(operation);
    return loop != null ? loop : super.loop(operation);
  }

  @Override
  public void spread(double[] values, int first, double[] memory, int to, int rows, int width) {
    int shift = Integer.numberOfTrailingZeros(width);
    for (int i = 0; i < rows * width; i += LANES) {
      broadcast(SPECIES, values[first + (i >> shift)]).intoArray(memory, to + i);
    }
  }

  @Override
  public void clear(double[] memory, int to, int length) {
    for (int i = 0; i < length; i += LANES) {
      zero(SPECIES).intoArray(memory, to + i);
    }
  }

  @Override
  public void load(
      double[][] table, int first, int count, double[] memory, int to, int rows, int width) {
    if (count % LANES != 0) {
      super.load(table, first, count, memory, to, rows, width);
      return;
    }
    for (int p = 0; p < count; p += LANES) {
      for (int i = 0; i < rows; i++) {
        fromArray(SPECIES, table[i], first + p).intoArray(memory, to + i * width + p);
      }
    }
  }

  @Override
  public void store(
      double[] memory, int from, int[] indices, int width, double[][] table, int first, int count) {
    if (count % LANES != 0) {
      super.store(memory, from, indices, width, table, first, count);
      return;
    }
    for (int p = 0; p < count; p += LANES) {
      for (int i = 0; i < indices.length; i++) {
        fromArray(SPECIES, memory, from + indices[i] * width + p).intoArray(table[i], first + p);
      }
    }
  }

  @Override
  public void sum(double[] memory, int to, int from, int rows, int width) {
    for (int p = 0; p < width; p += LANES) {
      VectorSums.sum(memory, to + p, from + p, rows, width);
    }
  }

  @Override
  public void dot(double[] memory, int to, int a, int b, int rows, int width) {
    for (int p = 0; p < width; p += LANES) {
      VectorSums.dot(memory, to + p, a + p, b + p, rows, width);
    }
  }

  @Override
  public void chainDot(double[] memory, int to, int a, int b, int rows, int width) {
    for (int p = 0; p < width; p += LANES) {
      VectorSums.chainDot(memory, to + p, a + p, b + p, rows, width);
    }
  }

  @Override
  public void logistic(double[] memory, int to, int from, int slopes, int rows, int width) {
    for (int p = 0; p < width; p += LANES) {
      VectorSums.logistic(memory, to + p, from + p, slopes + p, rows, width);
    }
  }

  @Override
  public void multiply(double[] memory, int to, int from, int rows, int width) {
    for (int p = 0; p < width; p += LANES) {
      VectorSums.multiply(memory, to + p, from + p, rows, width);
    }
  }

  @Override
  public void recur(double[] memory, int to, int a, int aStride, int b, int stride, int steps) {
    for (int p = 0; p < Math.abs(stride); p += 2 * LANES) {
      VectorSums.recur(memory, to + p, a + p, aStride, b + p, stride, steps);
    }
  }

  @Override
  public void gather(
      double[] memory, int to, int from, int[] indices, int first, int rows, int width) {
    int shift = Integer.numberOfTrailingZeros(width);
    for (int i = 0; i < rows * width; i += LANES) {
      int source = from + (indices[first + (i >> shift)] << shift) + (i & (width - 1));
      fromArray(SPECIES, memory, source).intoArray(memory, to + i);
    }
  }

  @Override
  public void scatter(
      double[] memory, int to, int from, int[] indices, int first, int rows, int width) {
    int shift = Integer.numberOfTrailingZeros(width);
    for (int i = 0; i < rows * width; i += LANES) {
      int target = to + (indices[first + (i >> shift)] << shift) + (i & (width - 1));
      fromArray(SPECIES, memory, target)
          .add(fromArray(SPECIES, memory, from + i))
          .intoArray(memory, target);
    }
  }

  @Override
  public void constantProduct(double[] matrix, double[] memory, Panel at) {
    int first = tallBlocks(matrix, memory, at);
    int p = 0;
    for (; p + 4 * LANES <= at.width; p += 4 * LANES) {
      int i = first;
      for (; MANY_REGISTERS && i + 4 <= at.rows; i += 4) {
        LargeProducts.fourByFour(matrix, memory, at, i, p);
      }
      for (; !MANY_REGISTERS && i + 2 <= at.rows; i += 2) {
        LargeProducts.twoByFour(matrix, memory, at, i, p);
      }
      for (; i < at.rows; i++) {
        LargeProducts.oneByFour(matrix, memory, at, i, p);
      }
    }
    for (; p + 2 * LANES <= at.width; p += 2 * LANES) {
      for (int i = first; i < at.rows; i += 4) {
        VectorProducts.fourByTwo(matrix, memory, at, i, p);
      }
    }
    for (int i = first; p < at.width && i < at.rows; i += 4) {
      VectorProducts.fourByOne(matrix, memory, at, i, p);
    }
  }

  /** Does the rows that blocks of more than four can, and returns their number. */
  private static int tallBlocks(double[] matrix, double[] memory, Panel at) {
    int i = 0;
    if (at.vectorStride == at.width && at.resultStride == at.width) {
      if (MANY_REGISTERS && at.rowStride == 1 && at.width == TallProducts.WIDTH) {
        for (; i + 12 <= at.rows; i += 12) {
          for (int p = 0; p < at.width; p += 2 * LANES) {
            TallProducts.twelveByTwo(matrix, memory, at, i, p);
          }
        }
      }
      for (; MANY_REGISTERS && at.width == 2 * LANES && i + 8 <= at.rows; i += 8) {
        NarrowProducts.eightByTwo(matrix, memory, at, i);
      }
      for (; at.width == LANES && i + 8 <= at.rows; i += 8) {
        NarrowProducts.eightByOne(matrix, memory, at, i);
      }
    }
    return i;
  }

  @Override
  public void varyingProduct(double[] memory, Panel at) {
    for (int i = 0; i < at.rows; i += 4) {
      for (int p = 0; p < at.width; p += LANES) {
        VectorProducts.varying(memory, at, i, p);
      }
    }
  }
}
