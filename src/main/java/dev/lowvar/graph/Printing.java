package dev.lowvar.graph;

import dev.lowvar.target.Batch;
import java.util.Arrays;

/** Prints all but its first input wherever the first is true. Its output is always 1. */
record Printing(Printer printer) implements Routine, Routine.Worker {
  @Override
  public Worker worker(int capacity, Runnable interrupt) {
    return this;
  }

  @Override
  public void forward(double[][] input, double[][] output, int points, boolean gradient) {
    Arrays.fill(output[0], 1);
    for (int p = 0; p < points && printer.wantsMore(); p++) {
      if (input[0][p] != 0) {
        printer.print(Arrays.copyOfRange(Batch.column(input, p), 1, input.length));
      }
    }
  }
}
