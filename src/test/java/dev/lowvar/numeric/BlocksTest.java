package dev.lowvar.numeric;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.lowvar.numeric.vector.VectorKernels;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class BlocksTest {
  private static final int WIDTH = 32;
  private static final double[] VALUES = KernelsTest.wholeRange(1000);
  private static final int LENGTH = VALUES.length / WIDTH * WIDTH;

  private interface Use {
    void run(Blocks blocks, double[] memory);
  }

  /** Four regions, each with the whole range of doubles in its own order. */
  private static void assertSameBits(String name, Use use) {
    double[] plain = new double[4 * LENGTH];
    Arrays.setAll(plain, i -> VALUES[(i + i / LENGTH * (i % 7)) % LENGTH]);
    double[] vector = plain.clone();
    use.run(new Blocks(), plain);
    use.run(new VectorKernels().blocks(), vector);
    assertArrayEquals(plain, vector, name);
  }

  @Test
  void elementwiseLoops() {
    for (Arithmetic operation : Arithmetic.values()) {
      Operands at = new Operands();
      at.length = LENGTH;
      at.a = LENGTH;
      at.b = 2 * LENGTH;
      at.c = 3 * LENGTH;
      for (int mask : new int[] {-1, WIDTH - 1}) {
        at.bMask = mask;
        assertSameBits(
            operation.name(), (blocks, memory) -> blocks.loop(operation).run(memory, at));
      }
    }
  }

  /** Small whole numbers, whose sums and products are exact in any order. */
  private static double[] integers(long seed, int length) {
    return new SplittableRandom(seed).ints(length, -99, 100).asDoubleStream().toArray();
  }

  private static void assertGives(double[] expected, Use use) {
    for (Blocks blocks : List.of(new Blocks(), new VectorKernels().blocks())) {
      double[] memory = integers(1, expected.length);
      use.run(blocks, memory);
      assertArrayEquals(expected, memory);
    }
  }

  @Test
  void sumsOfEveryLength() {
    for (int rows = 0; rows < 14; rows++) {
      int n = rows;
      Use sums =
          (blocks, memory) -> {
            blocks.sum(memory, 0, 2 * WIDTH, n, WIDTH);
            blocks.dot(memory, WIDTH, 2 * WIDTH, 3 * WIDTH, n, WIDTH);
          };
      double[] expected = integers(1, 16 * WIDTH);
      for (int i = 0; i < rows * WIDTH; i++) {
        expected[i % WIDTH] += expected[2 * WIDTH + i];
        expected[WIDTH + i % WIDTH] += expected[2 * WIDTH + i] * expected[3 * WIDTH + i];
      }
      assertGives(expected, sums);
      assertSameBits(rows + " rows", sums);
    }
  }

  /** Each size of register block, and each number of rows that it can leave over. */
  @Test
  void constantProductsOfEveryShape() {
    double[] matrix = integers(2, 27 * 3);
    for (int shape = 0; shape < 27 * 4 * 8; shape++) {
      Panel at = new Panel();
      boolean transposed = (shape & 1) != 0;
      at.add = (shape & 2) != 0;
      at.width = 8 << (shape / 8 % 4);
      at.rows = 1 + shape / 32;
      at.columns = 3;
      at.rowStride = transposed ? 1 : at.columns;
      at.columnStride = transposed ? at.rows : 1;
      at.vectorStride = at.width + (shape & 4);
      at.resultStride = at.vectorStride;
      at.result = at.columns * at.vectorStride;
      double[] expected = integers(1, 32 * at.vectorStride);
      for (int i = 0; i < at.rows; i++) {
        for (int p = 0; p < at.width; p++) {
          int to = at.result + i * at.resultStride + p;
          expected[to] = at.add ? expected[to] : 0;
          for (int j = 0; j < at.columns; j++) {
            expected[to] +=
                matrix[i * at.rowStride + j * at.columnStride] * expected[j * at.vectorStride + p];
          }
        }
      }
      assertGives(expected, (blocks, memory) -> blocks.constantProduct(matrix, memory, at));
    }
  }

  @Test
  void copiesTouchOnlyTheirPoints() {
    for (int count = 1; count <= WIDTH; count++) {
      int n = count;
      double[] expected = integers(1, 3 * WIDTH);
      System.arraycopy(expected, 2 * WIDTH, expected, 0, count);
      assertGives(
          expected,
          (blocks, memory) -> {
            double[][] table = new double[1][3 + n];
            blocks.store(memory, WIDTH, new int[] {1}, WIDTH, table, 3, n);
            blocks.load(table, 3, n, memory, 0, 1, WIDTH);
          });
    }
  }

  @Test
  void reductions() {
    assertSameBits(
        "logistic",
        (blocks, memory) -> blocks.logistic(memory, 0, LENGTH, 2 * LENGTH, LENGTH / WIDTH, WIDTH));
    for (int at = 0; at < LENGTH - 2 * WIDTH; at += 3 * WIDTH) {
      int a = LENGTH + at;
      assertSameBits(
          "sums at " + at,
          (blocks, memory) -> {
            blocks.clear(memory, 0, 8 * WIDTH);
            blocks.sum(memory, 0, a, 2, WIDTH);
            blocks.dot(memory, WIDTH, a, a + LENGTH, 2, WIDTH);
            blocks.chainDot(memory, 2 * WIDTH, a, a + LENGTH, 2, WIDTH);
            blocks.logistic(memory, 3 * WIDTH, a, 2 * LENGTH, 2, WIDTH);
            blocks.spread(new double[] {1}, 0, memory, 5 * WIDTH, 1, WIDTH);
            blocks.multiply(memory, 5 * WIDTH, a, 2, WIDTH);
          });
    }
  }
}
