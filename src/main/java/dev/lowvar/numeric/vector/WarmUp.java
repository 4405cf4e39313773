package dev.lowvar.numeric.vector;

import static dev.lowvar.numeric.vector.Lanes.LANES;

import com.sun.management.ThreadMXBean;
import dev.lowvar.numeric.Arithmetic;
import dev.lowvar.numeric.Blocks;
import dev.lowvar.numeric.Kernels;
import dev.lowvar.numeric.Operands;
import dev.lowvar.numeric.Panel;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;

/**
 * Runs each kernel until it stops allocating, which shows that the JIT has put its vectors in
 * registers. The shapes vary, because a branch first taken later would discard the compiled code.
 */
final class WarmUp {
  /** In case the JIT is off or starved. */
  private static final long PATIENCE_NANOS = 8_000_000_000L;

  private static final long PAUSE_NANOS = 10_000_000;
  private static final int SHAPES = 240;
  private static final int ROWS = 5;
  private static final int REGION = 4 * LANES * ROWS;

  private final double[] memory = new double[4 * REGION];
  private final List<IntConsumer> pending = new ArrayList<>();

  WarmUp(Kernels kernels) {
    addProducts(kernels.blocks());
    addRows(kernels);
    addReductions(kernels.blocks());
    addLoops();
  }

  void run() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long start = System.nanoTime();
    while (!pending.isEmpty()
        && System.nanoTime() - start < PATIENCE_NANOS
        && !Thread.currentThread().isInterrupted()) {
      pending.removeIf(
          kernel -> {
            Arrays.fill(memory, 0.5);
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int shape = 0; shape < SHAPES; shape++) {
              kernel.accept(shape);
            }
            return threads.getCurrentThreadAllocatedBytes() == before;
          });
      // Leaves the processor to the compiler.
      LockSupport.parkNanos(PAUSE_NANOS);
    }
  }

  private static int rows(int shape) {
    return shape % ROWS;
  }

  private static int width(int shape) {
    return LANES << (shape % 3);
  }

  private void addProducts(Blocks blocks) {
    double[] matrix = new double[REGION];
    Panel panel = new Panel();
    panel.result = REGION;
    IntConsumer reshape =
        shape -> {
          panel.rows = 1 + shape / 15 % 6;
          panel.columns = rows(shape);
          panel.width = width(shape);
        };
    pending.add(reshape.andThen(shape -> blocks.constantProduct(matrix, memory, panel)));
    pending.add(reshape.andThen(shape -> blocks.varyingProduct(memory, panel)));
  }

  private void addRows(Kernels kernels) {
    double[] in = new double[ROWS * LANES];
    double[] out = new double[in.length];
    Arrays.setAll(in, i -> i == 1 ? 1e-30 : (i + 0.5) / in.length);
    double[][] table = new double[ROWS][in.length];
    double[][] sums = new double[ROWS][in.length];
    pending.add(shape -> kernels.normalQuantile(in, out, shape % in.length));
    pending.add(shape -> kernels.exp(in, out, shape % in.length));
    pending.add(shape -> kernels.log(in, out, shape % in.length));
    pending.add(
        shape ->
            kernels.multiplyAdd(table, table, sums, 1 + shape / 48, shape % 3, shape % in.length));
  }

  private void addReductions(Blocks blocks) {
    int[] indices = new int[ROWS];
    int a = REGION;
    int b = 2 * REGION;
    pending.add(shape -> blocks.logistic(memory, 0, a, b, rows(shape), width(shape)));
    pending.add(shape -> blocks.multiply(memory, 0, a, rows(shape), width(shape)));
    pending.add(shape -> blocks.sum(memory, 0, a, rows(shape), width(shape)));
    pending.add(shape -> blocks.dot(memory, 0, a, b, rows(shape), width(shape)));
    pending.add(shape -> blocks.chainDot(memory, 0, a, b, rows(shape), width(shape)));
    pending.add(shape -> blocks.gather(memory, 0, a, indices, 0, rows(shape), width(shape)));
    pending.add(shape -> blocks.scatter(memory, 0, a, indices, 0, rows(shape), width(shape)));
    pending.add(shape -> blocks.spread(memory, a, memory, 0, rows(shape), width(shape)));
    pending.add(shape -> blocks.clear(memory, 0, rows(shape) * width(shape)));
    pending.add(shape -> Alignment.store(memory, 0, 0, 8 * rows(shape)));
  }

  private void addLoops() {
    Operands at = new Operands();
    at.result = REGION;
    for (Arithmetic operation : Arithmetic.values()) {
      Blocks.Loop loop = ArithmeticLoops.of(operation);
      if (loop != null) {
        pending.add(
            shape -> {
              at.length = rows(shape) * LANES;
              loop.run(memory, at);
            });
      }
    }
  }
}
