package dev.lowvar.numeric;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lowvar.numeric.vector.VectorKernels;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.special.Erf;
import org.junit.jupiter.api.Test;

class KernelsTest {
  private final Kernels best = new VectorKernels();

  /** Edge cases, then arbitrary bit patterns, then the ranges where exp and log do their work. */
  static double[] wholeRange(int count) {
    SplittableRandom random = new SplittableRandom(1);
    DoubleStream edges =
        DoubleStream.of(
                0,
                1,
                0.5,
                2,
                Double.MIN_VALUE,
                Double.MIN_NORMAL,
                Double.MAX_VALUE,
                Double.POSITIVE_INFINITY,
                Double.NaN,
                709.782712893384,
                745.1332191019411,
                708.4,
                36,
                Math.sqrt(0.5),
                0x1p53,
                0x1p-53)
            .flatMap(x -> DoubleStream.of(x, Math.nextUp(x), Math.nextDown(x)))
            .flatMap(x -> DoubleStream.of(x, -x));
    DoubleStream bulk =
        random
            .longs(count)
            .mapToDouble(Double::longBitsToDouble)
            .flatMap(
                x ->
                    DoubleStream.of(
                        x,
                        random.nextDouble(-750, 750),
                        random.nextDouble(-3, 3),
                        random.nextDouble() * Double.MIN_NORMAL));
    return DoubleStream.concat(edges, bulk).toArray();
  }

  @Test
  void elementaryFunctionsMatchStrictMath() {
    assertUlps(1, StrictMath::exp, Elementary::exp);
    assertUlps(2, StrictMath::expm1, Elementary::expm1);
    assertUlps(2, StrictMath::log, Elementary::log);
    assertUlps(2, StrictMath::log1p, Elementary::log1p);
    assertUlps(3, x -> x > 40 ? x : StrictMath.log1p(StrictMath.exp(x)), Elementary::log1pExp);
    assertUlps(
        4, x -> x < -40 ? StrictMath.exp(x) : 1 / (1 + StrictMath.exp(-x)), Elementary::invLogit);
    assertUlps(
        4,
        x -> Math.abs(x) > 708 ? 0 : 1 / (1 + StrictMath.exp(Math.abs(x))),
        x -> Math.abs(x) > 708 && Math.abs(x) < 709 ? 0 : Elementary.logisticTail(x));
  }

  @Test
  void everyVectorKernelGetsCompiled() {
    Kernels.best().warmUp();
    assertTrue(Kernels.best().blocks().lanes() > 1);
  }

  @Test
  void normalQuantileInvertsTheCdf() {
    for (double z = -37; z < 0; z += 0.01) {
      assertEquals(z, NormalQuantile.of(Erf.erfc(-z / Math.sqrt(2)) / 2), 2e-14 * (1 - z));
    }
    assertEquals(1.959963984540054, NormalQuantile.of(0.975), 1e-15);
    assertEquals(Double.NEGATIVE_INFINITY, NormalQuantile.of(0));
    assertEquals(Double.POSITIVE_INFINITY, NormalQuantile.of(1));
    assertEquals(Double.NaN, NormalQuantile.of(1.1));
  }

  @Test
  void vectorRowsHaveTheBitsOfScalarCode() {
    assertTrue(best.lanes() > 1);
    double[] x = wholeRange(2001);
    double[] y = new double[x.length];
    best.exp(x, y, x.length);
    assertArrayEquals(DoubleStream.of(x).map(Elementary::exp).toArray(), y);
    best.log(x, y, x.length);
    assertArrayEquals(DoubleStream.of(x).map(Elementary::log).toArray(), y);
    double[] expected = DoubleStream.of(x).map(NormalQuantile::of).toArray();
    best.normalQuantile(x, x, x.length);
    assertArrayEquals(expected, x);
  }

  @Test
  void multiplyAddIsOneChainAnEntryAtEveryShape() {
    SplittableRandom random = new SplittableRandom(2);
    for (Kernels kernels : new Kernels[] {best, Kernels.plain()}) {
      for (int n = 0; n <= 42; n++) {
        int m = 1 + n % 7;
        int k = n % 5;
        double[][] a = table(random, m, k);
        double[][] b = table(random, k, n);
        double[][] c = table(random, m + 1, n + 3);
        double[][] expected = new double[m + 1][];
        for (int i = 0; i <= m; i++) {
          expected[i] = c[i].clone();
          for (int at = 0; i < m && at < k * n; at++) {
            expected[i][at % n] = Math.fma(a[i][at / n], b[at / n][at % n], expected[i][at % n]);
          }
        }
        kernels.multiplyAdd(a, b, c, m, k, n);
        assertArrayEquals(expected, c);
      }
    }
  }

  private static double[][] table(SplittableRandom random, int rows, int columns) {
    double[][] table = new double[rows][];
    for (int i = 0; i < rows; i++) {
      table[i] = random.doubles(columns, -1, 1).toArray();
    }
    return table;
  }

  private static void assertUlps(int ulps, DoubleUnaryOperator exact, DoubleUnaryOperator ours) {
    for (double x : wholeRange(50_000)) {
      double expected = exact.applyAsDouble(x);
      double tolerance = Double.isFinite(expected) ? ulps * Math.ulp(expected) : 0;
      assertEquals(expected, ours.applyAsDouble(x), tolerance, () -> "at " + x);
    }
  }
}
