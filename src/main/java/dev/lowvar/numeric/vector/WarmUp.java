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
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * Runs each kernel until it stops allocating, which shows that the JIT has put its vectors in
 * registers. The shapes vary, because a branch first taken later would discard the compiled code.
 */
final class WarmUp {
  /** Of this thread's processor time, in case the JIT is off or lacks an instruction. */
  private static final long PATIENCE_NANOS = 12_000_000_000L;

  /**
   * Now and then the JIT leaves a few allocations in one kernel for good. That costs far less than
   * plain loops would, so the last few kernels get only this many more passes.
   */
  private static final int LAST_PASSES = 100;

  private static final int LAST_FEW = 3;
  private static final long PAUSE_NANOS = 20_000_000;
  private static final int SHAPES = 240;
  private static final int ROUNDS_TO_COMPILE = 28;
  private static final int ROWS = 4;
  private static final int REGION = 4 * LANES * ROWS;

  private final ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private final double[] memory = new double[4 * REGION];

  /**
   * Each loops for itself and so is called seldom. A caller that the JIT compiled first would take
   * the kernel into itself, and leave it slow for all others.
   */
  private final List<Runnable> pending = new ArrayList<>();

  private int shape;
  private int rows;
  private int width;

  WarmUp(Kernels kernels) {
    addProducts(kernels.blocks());
    addRows(kernels);
    addReductions(kernels.blocks());
    addCopies(kernels.blocks());
    addLoops();
  }

  /** Whether the kernels were compiled. */
  boolean run() {
    int passes = 0;
    // One by one at first: the longer the JIT's queue, the more calls it wants to see.
    for (int rounds = ROUNDS_TO_COMPILE; !pending.isEmpty() && passes < LAST_PASSES; rounds = 1) {
      passes += pending.size() <= LAST_FEW ? 1 : 0;
      for (Iterator<Runnable> kernels = pending.iterator(); kernels.hasNext(); ) {
        if (threads.getCurrentThreadCpuTime() > PATIENCE_NANOS) {
          return false;
        }
        if (compiles(kernels.next(), rounds)) {
          kernels.remove();
        }
      }
      LockSupport.parkNanos(PAUSE_NANOS);
    }
    return true;
  }

  private boolean compiles(Runnable kernel, int rounds) {
    for (int round = 0; round < rounds; round++) {
      Arrays.fill(memory, 0.5);
      long before = threads.getCurrentThreadAllocatedBytes();
      kernel.run();
      if (threads.getCurrentThreadAllocatedBytes() == before) {
        return true;
      }
    }
    return false;
  }

  /** Moves on to the next shape; false after the last. */
  private boolean next() {
    shape = (shape + 1) % SHAPES;
    rows = 1 + shape % ROWS;
    width = LANES << (shape % 3);
    return shape != 0;
  }

  private void addProducts(Blocks blocks) {
    double[] matrix = new double[REGION];
    double[] space = new double[10 * REGION];
    Panel panel = new Panel();
    pending.add(
        () -> {
          while (next()) {
            blocks.constantProduct(matrix, space, reshape(panel));
          }
        });
    pending.add(
        () -> {
          while (next()) {
            blocks.varyingProduct(space, reshape(panel));
          }
        });
  }

  private Panel reshape(Panel panel) {
    panel.rows = shape % 7 < 2 ? shape % 5 : 8 + shape % 11;
    panel.columns = shape % 5 < 2 ? 12 : rows - 1;
    panel.vectorStride = shape % 11 == 0 ? 2 * width : width;
    panel.resultStride = shape % 13 == 0 ? 2 * width : width;
    panel.width = width;
    panel.rowStride = shape % 4 == 1 ? 0 : 1;
    panel.add = shape % 2 == 0;
    return panel;
  }

  private void addRows(Kernels kernels) {
    double[] in = new double[ROWS * LANES];
    double[] out = new double[in.length];
    Arrays.setAll(in, i -> i == 1 ? 1e-30 : (i + 0.5) / in.length);
    double[][] table = new double[ROWS][in.length];
    double[][] sums = new double[ROWS][in.length];
    pending.add(
        () -> {
          while (next()) {
            kernels.normalQuantile(in, out, shape % in.length);
          }
        });
    pending.add(
        () -> {
          while (next()) {
            kernels.exp(in, out, shape % in.length);
          }
        });
    pending.add(
        () -> {
          while (next()) {
            kernels.log(in, out, shape % in.length);
          }
        });
    pending.add(
        () -> {
          while (next()) {
            kernels.multiplyAdd(
                table, table, sums, 1 + shape % 3, shape % 7 / 3, shape % in.length);
          }
        });
  }

  private void addReductions(Blocks blocks) {
    int[] indices = new int[ROWS];
    int a = REGION;
    int b = 2 * REGION;
    pending.add(
        () -> {
          while (next()) {
            blocks.recur(memory, a, 0, 0, b, shape % 7 < 3 ? -width : width, rows);
          }
        });
    pending.add(
        () -> {
          while (next()) {
            blocks.logistic(memory, 0, a, b, rows, width);
          }
        });
    pending.add(
        () -> {
          while (next()) {
            blocks.multiply(memory, 0, a, rows, width);
          }
        });
    pending.add(
        () -> {
          while (next()) {
            blocks.sum(memory, 0, 0, shape % 14, width);
          }
        });
    pending.add(
        () -> {
          while (next()) {
            blocks.dot(memory, 0, 0, 0, shape % 14, width);
          }
        });
    pending.add(
        () -> {
          while (next()) {
            blocks.chainDot(memory, 0, a, b, rows, width);
          }
        });
    pending.add(
        () -> {
          while (next()) {
            blocks.gather(memory, 0, a, indices, 0, rows, width);
          }
        });
    pending.add(
        () -> {
          while (next()) {
            blocks.scatter(memory, 0, a, indices, 0, rows, width);
          }
        });
    pending.add(
        () -> {
          while (next()) {
            blocks.spread(memory, a, memory, 0, rows, width);
          }
        });
    pending.add(
        () -> {
          while (next()) {
            blocks.clear(memory, 0, (rows - 1) * width);
          }
        });
    pending.add(
        () -> {
          while (next()) {
            Alignment.store(memory, 0, 0, 2 * rows);
          }
        });
  }

  private void addCopies(Blocks blocks) {
    double[][] table = new double[ROWS][4 * LANES];
    int[][] indices = {{}, {0}, {0, 0}, new int[ROWS]};
    pending.add(
        () -> {
          while (next()) {
            blocks.load(table, 0, shape % 7 == 0 ? 1 : width, memory, 0, rows - 1, width);
          }
        });
    pending.add(
        () -> {
          while (next()) {
            blocks.store(memory, 0, indices[rows - 1], width, table, 0, shape % 7 == 0 ? 1 : width);
          }
        });
  }

  private void addLoops() {
    Operands at = new Operands();
    at.result = REGION;
    for (Arithmetic operation : Arithmetic.values()) {
      Blocks.Loop loop = ArithmeticLoops.of(operation);
      if (loop != null) {
        pending.add(
            () -> {
              while (next()) {
                at.length = (rows - 1) * LANES;
                loop.run(memory, at);
              }
            });
      }
    }
  }
}
