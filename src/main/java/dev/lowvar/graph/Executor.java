package dev.lowvar.graph;

import dev.lowvar.numeric.Blocks;
import dev.lowvar.numeric.Kernels;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Runs a {@link Program} on one thread, a block of points at a time. Once it has seen its largest
 * batch it allocates nothing. A point's outputs do not depend on its lane or on the batch's size.
 */
public final class Executor {
  private static final int WORK_TO_BIND_A_STEP = 1000;

  private final Program program;
  private final Frame frame;
  private final Kernels kernels;
  private final Activation activation;
  private final double work;
  private final double resizeWork;
  private int maxWidth;
  private double idleWork;

  Executor(Program program, Kernels kernels, Runnable interrupt) {
    this.program = program;
    this.kernels = kernels;
    activation = new Activation(program, kernels.blocks(), interrupt);
    frame = activation.frame;
    maxWidth = program.maxWidth(frame.blocks.lanes());
    work = program.work();
    resizeWork = WORK_TO_BIND_A_STEP * (double) program.sites().count();
  }

  /** For a program that draws no random numbers. */
  public void run(double[][] input, double[][] output, int points) {
    run(input, null, output, points);
  }

  /**
   * Fills {@code output[i][p]} from {@code input[j][p]} and {@code seeds[p]}, for p below points.
   */
  public void run(double[][] input, long @Nullable [] seeds, double[][] output, int points) {
    Blocks blocks = kernels.blocks();
    if (!blocks.equals(frame.blocks)) {
      frame.use(blocks);
      maxWidth = program.maxWidth(blocks.lanes());
    }
    for (int first = 0; first < points; first += maxWidth) {
      int count = Math.min(maxWidth, points - first);
      prepare(count);
      double[] memory = frame.memory;
      blocks.load(
          input,
          first,
          count,
          memory,
          frame.at(program.inputSlot),
          program.input.size,
          frame.width);
      for (int p = 0; program.random && p < count; p++) {
        memory[frame.at(program.seedSlot) + p] =
            Randomness.key(Objects.requireNonNull(seeds)[first + p]);
      }
      activation.run();
      blocks.store(memory, frame.at(0), program.outputSlots, frame.width, output, first, count);
    }
  }

  private void prepare(int points) {
    int width = Math.max(frame.blocks.lanes(), Integer.highestOneBit(2 * points - 1));
    frame.points = points;
    // Chains and solvers change their batches often, so narrow only once idle lanes have cost as
    // much.
    idleWork = width < frame.width ? idleWork + (frame.width - width) * work : 0;
    if (width > frame.width || idleWork > resizeWork || frame.misaligned()) {
      idleWork = 0;
      activation.resize(width);
    }
  }
}
