package dev.lowvar.graph;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lowvar.numeric.Kernels;
import dev.lowvar.numeric.vector.VectorKernels;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Want;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;

/** What every compiled model must satisfy. */
final class Checks {
  /** Cold at first, and compiled as the tests go on. */
  static final Kernels VECTOR = new VectorKernels();

  private Checks() {}

  static Node data(long seed, int size) {
    return Node.constant(new SplittableRandom(seed).doubles(size, -1, 1).toArray());
  }

  static CompiledModel compile(int dimension, UnaryOperator<Node> density) {
    Node position = Node.input(dimension);
    return new CompiledModel(
        position, density.apply(position), Requirements.NONE, Node.constant(), () -> {});
  }

  static Batch points(int dimension, int count) {
    Batch batch = new Batch(dimension, 0, count);
    for (int p = 0; p < count; p++) {
      batch.setPoint(p, data(p, dimension).values());
    }
    return batch;
  }

  static Batch at(CompiledModel model, double... point) {
    Batch batch = new Batch(point.length, 0, 1);
    batch.setPoint(0, point);
    model.evaluator(() -> {}).evaluate(batch, Want.DENSITY_AND_GRADIENT);
    return batch;
  }

  /**
   * Checks the value against the same formula folded on constants, which meets no rewrite or
   * schedule; the gradient against differences of that; and the bits on every path.
   */
  static void check(int dimension, UnaryOperator<Node> density) {
    CompiledModel model = compile(dimension, density);
    Batch batch = points(dimension, 19);
    model.evaluator(VECTOR, () -> {}).evaluate(batch, Want.DENSITY_AND_GRADIENT);
    double[] point = batch.point(17);
    double value = density.apply(Node.constant(point)).value();
    assertTrue(Double.isFinite(value));
    assertEquals(value, batch.logDensity[17], 1e-11 * (1 + Math.abs(value)));
    for (int j = 0; j < dimension; j += 1 + dimension / 16) {
      double slope = (shifted(density, point, j, 1e-5) - shifted(density, point, j, -1e-5)) / 2e-5;
      assertEquals(
          slope,
          batch.gradient[j][17],
          1e-6 * (1 + Math.abs(slope)) + 1e-9 * Math.abs(value),
          "coordinate " + j);
    }
    Batch alone = new Batch(dimension, 0, 1);
    alone.setPoint(0, point);
    for (Kernels kernels : List.of(Kernels.plain(), VECTOR)) {
      Evaluator evaluator = model.evaluator(kernels, () -> {});
      for (Want want : List.of(Want.DENSITY, Want.DENSITY_AND_GRADIENT)) {
        evaluator.evaluate(alone, want);
        assertEquals(batch.logDensity[17], alone.logDensity[0]);
      }
      assertArrayEquals(batch.gradientAt(17), alone.gradientAt(0));
    }
  }

  private static double shifted(UnaryOperator<Node> density, double[] point, int j, double step) {
    double[] moved = point.clone();
    moved[j] += step;
    return density.apply(Node.constant(moved)).value();
  }
}
