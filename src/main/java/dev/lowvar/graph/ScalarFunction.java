package dev.lowvar.graph;

import java.util.List;

/** A function of a few numbers, for {@link Node#apply}. It must be pure and safe to share. */
public interface ScalarFunction {
  /** The array is reused between calls. */
  double apply(double[] arguments);

  /**
   * The derivative by one argument, built of nodes; {@link Node#ZERO} if there is none. It is asked
   * for only where needed, and may be infinite or NaN where the result is not used.
   */
  Node partial(int argument, List<Node> arguments, Node result);

  /** Whether the function is discontinuous. */
  default boolean jumps() {
    return false;
  }
}
