package dev.lowvar.graph;

/**
 * A computation outside the graph, such as an ODE solver, for {@link Graph#call}. It sees many
 * points at once: {@code input[i][p]} is element i at point p. Inside a {@link Loop} each iteration
 * counts as a point. A point's results must depend on that point alone.
 */
public interface Routine {
  /**
   * State for one call site on one thread.
   *
   * @param capacity the length of every row, and so the most points in a call
   * @param interrupt to be called every few milliseconds
   */
  Worker worker(int capacity, Runnable interrupt);

  /** Roughly the arithmetic operations at one point. */
  default double work() {
    return 10_000;
  }

  /** Whether it steps until some condition holds, which at a wild point may take very long. */
  default boolean iterative() {
    return false;
  }

  /** Runs a routine. Inputs may be NaN or nonsense; give NaN at a point that fails. */
  interface Worker {
    /** Fills the output. If {@code gradient}, {@link #reverse} follows with the same points. */
    void forward(double[][] input, double[][] output, int points, boolean gradient);

    /** Adds the output's adjoint times the Jacobian to {@code inputAdjoint}, which starts at 0. */
    default void reverse(
        double[][] input,
        double[][] output,
        double[][] outputAdjoint,
        double[][] inputAdjoint,
        int points) {
      throw new UnsupportedOperationException("This routine has no gradient.");
    }
  }
}
