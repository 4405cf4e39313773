package dev.lowvar.lowering;

import dev.lowvar.graph.Executor;
import dev.lowvar.graph.Gradient;
import dev.lowvar.graph.Node;
import dev.lowvar.graph.Program;
import dev.lowvar.graph.Routine;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Applies one iteration to a batch of states until no point is active. Its input is the state, the
 * values that the iteration only reads, and a seed.
 */
final class Repetition implements Routine {
  static final int MAX_ITERATIONS = 100_000;

  /** The row of the state that says whether a point needs another iteration. */
  static final int ACTIVE = 0;

  /** The row that says whether it has met every requirement so far. */
  static final int VALID = 1;

  /** A guess, for {@link #work}. */
  private static final int USUAL_ITERATIONS = 20;

  private final Node input;
  private final Node next;
  private final int stateSize;
  private final int inputSize;
  private final Program forward;
  private @Nullable Program backward;

  /**
   * From one iteration.
   *
   * @param input the state, the values that are only read, and room for the state's adjoint
   * @param next the state afterwards; unchanged at a point that is not active
   */
  Repetition(Node input, Node next) {
    this.input = input;
    this.next = next;
    stateSize = next.size();
    inputSize = input.size() - stateSize;
    forward = Program.compile(input, next);
  }

  int stateSize() {
    return stateSize;
  }

  boolean isRandom() {
    return next.isRandom();
  }

  @Override
  public boolean iterative() {
    return true;
  }

  @Override
  public double work() {
    return USUAL_ITERATIONS * forward.work();
  }

  private synchronized Program backward() {
    if (backward == null) {
      Node adjoint = Gradient.pullBack(next, input.slice(inputSize, stateSize), input);
      backward = Program.compile(input, adjoint.slice(0, inputSize));
    }
    return backward;
  }

  @Override
  public Worker worker(int capacity, Runnable interrupt) {
    return new Repeater(capacity, interrupt);
  }

  private final class Repeater implements Worker {
    private final Runnable interrupt;
    private final Executor step;
    private final double[][] rows;
    private final double[][] results;
    private final long[] seeds;
    private @Nullable Executor stepBack;
    private int iterations;

    Repeater(int capacity, Runnable interrupt) {
      this.interrupt = interrupt;
      step = forward.executor(interrupt);
      rows = new double[input.size()][capacity];
      results = new double[inputSize][capacity];
      seeds = new long[capacity];
    }

    @Override
    public void forward(double[][] given, double[][] output, int points, boolean gradient) {
      copy(given, rows, 0, inputSize, points);
      for (int p = 0; p < points; p++) {
        seeds[p] = Pointwise.seed(given[inputSize][p]);
      }
      for (iterations = 0; iterations < MAX_ITERATIONS && anyActive(points); iterations++) {
        advance(points);
      }
      for (int p = 0; p < points; p++) {
        rows[VALID][p] = rows[ACTIVE][p] == 0 ? rows[VALID][p] : 0;
      }
      copy(rows, output, 0, stateSize, points);
    }

    private boolean anyActive(int points) {
      for (int p = 0; p < points; p++) {
        if (rows[ACTIVE][p] != 0) {
          return true;
        }
      }
      return false;
    }

    private void advance(int points) {
      interrupt.run();
      step.run(rows, seeds, results, points);
      copy(results, rows, 0, stateSize, points);
      for (int p = 0; p < points; p++) {
        seeds[p]++;
      }
    }

    @Override
    public void reverse(
        double[][] given, double[][] output, double[][] adjoint, double[][] sum, int points) {
      copy(adjoint, rows, inputSize, stateSize, points);
      undo(given, iterations, sum, points);
      copy(Arrays.copyOfRange(rows, inputSize, rows.length), sum, 0, stateSize, points);
    }

    /**
     * Pulls the adjoint back through some iterations from a state. Halving keeps only a logarithmic
     * number of states (Griewank 1992).
     */
    private void undo(double[][] start, int count, double[][] sum, int points) {
      if (count == 0) {
        return;
      }
      copy(start, rows, 0, stateSize, points);
      if (count == 1) {
        pullBack(sum, points);
        return;
      }
      for (int i = 0; i < count / 2; i++) {
        advance(points);
      }
      double[][] middle = new double[stateSize][points];
      copy(rows, middle, 0, stateSize, points);
      undo(middle, count - count / 2, sum, points);
      undo(start, count / 2, sum, points);
    }

    private void pullBack(double[][] sum, int points) {
      if (stepBack == null) {
        stepBack = backward().executor(interrupt);
      }
      stepBack.run(rows, seeds, results, points);
      copy(results, rows, inputSize, stateSize, points);
      for (int i = stateSize; i < inputSize; i++) {
        for (int p = 0; p < points; p++) {
          sum[i][p] += results[i][p];
        }
      }
    }

    private static void copy(double[][] from, double[][] to, int at, int count, int points) {
      for (int i = 0; i < count; i++) {
        System.arraycopy(from[i], 0, to[at + i], 0, points);
      }
    }
  }
}
