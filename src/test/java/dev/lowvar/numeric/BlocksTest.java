package dev.lowvar.numeric;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.lowvar.numeric.vector.VectorKernels;
import java.util.Arrays;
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
