package dev.lowvar.target;

import dev.lowvar.data.Field;
import java.util.List;
import java.util.Optional;

/**
 * A posterior on unconstrained space, with the quantities to report. Safe to share among threads.
 */
public interface Target {
  /** The number of unconstrained coordinates; 0 for a pure simulation. */
  int dimension();

  /** The quantities that the request keeps, in the order of {@link Batch#quantities}. */
  List<Quantity> quantities();

  /**
   * A new evaluator.
   *
   * @param interrupt called every few milliseconds of a long evaluation; it throws to end it
   */
  Evaluator evaluator(Runnable interrupt);

  default Batch batch(int capacity) {
    return new Batch(dimension(), quantities().size(), capacity);
  }

  /**
   * False when the density may jump inside its support, as with a branch on a parameter. The score
   * then need not have mean 0. Edges of the support are not covered: those show as rejected points.
   */
  boolean continuous();

  /** Why the normalising constant is no model evidence, such as a flat prior; else empty. */
  Optional<String> evidenceObstacle();

  /** Roughly the arithmetic operations in one value and gradient, counted from the model alone. */
  double work();

  /** Whether a point far from the posterior may cost very much more, as it does an ODE solver. */
  default boolean iterative() {
    return false;
  }

  /** Roughly the heap that one evaluator holds. */
  long evaluatorBytes();

  /**
   * Unconstrains the parameter values in a request's {@code init}.
   *
   * @return NaN at each coordinate that was not given
   */
  double[] unconstrain(Field init);

  /** A point in the user's terms, such as {@code mu = 0.3, sigma = 1.2}, cut short if long. */
  String describe(double[] point);

  /** Why the density is not finite at this point: the statement at fault and what to change. */
  String explainRejection(double[] point);

  /** What the model has printed so far, bounded in length. */
  default List<String> log() {
    return List.of();
  }

  /**
   * Does the work, but keeps what it prints out of the log until the action returned is run. So
   * work that is shared among threads can be logged in a fixed order.
   */
  default Runnable withholdingLog(Runnable work) {
    work.run();
    return () -> {};
  }

  /** What was assumed in reading the model and its data, such as the coding of a response. */
  default List<String> notes() {
    return List.of();
  }
}
