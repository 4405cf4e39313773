package dev.lowvar.library;

import dev.lowvar.graph.Routine;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * A routine that takes one point at a time, for algorithms that pivot or iterate.
 *
 * @param function may give an empty array for a failure, which becomes NaN
 */
record PointRoutine(double work, UnaryOperator<double[]> function, Pullback pullback)
    implements Routine {

  /** The adjoint of the input. */
  interface Pullback {
    double[] apply(double[] input, double[] output, double[] outputAdjoint);
  }

  /** A routine whose output is constant almost everywhere. */
  PointRoutine(double work, UnaryOperator<double[]> function) {
    this(work, function, (input, output, adjoint) -> new double[input.length]);
  }

  @Override
  public Worker worker(int capacity, Runnable interrupt) {
    return new Worker() {
      @Override
      public void forward(double[][] input, double[][] output, int points, boolean gradient) {
        for (int p = 0; p < points; p++) {
          interrupt.run();
          store(function.apply(column(input, p)), output, p);
        }
      }

      @Override
      public void reverse(
          double[][] input,
          double[][] output,
          double[][] outputAdjoint,
          double[][] inputAdjoint,
          int points) {
        for (int p = 0; p < points; p++) {
          interrupt.run();
          double[] result = column(output, p);
          double[] adjoint =
              Arrays.stream(result).anyMatch(Double::isNaN)
                  ? new double[0]
                  : pullback.apply(column(input, p), result, column(outputAdjoint, p));
          store(adjoint, inputAdjoint, p);
        }
      }
    };
  }

  private static double[] column(double[][] table, int point) {
    double[] column = new double[table.length];
    Arrays.setAll(column, i -> table[i][point]);
    return column;
  }

  private static void store(double[] column, double[][] table, int point) {
    for (int i = 0; i < table.length; i++) {
      table[i][point] = column.length == 0 ? Double.NaN : column[i];
    }
  }
}
