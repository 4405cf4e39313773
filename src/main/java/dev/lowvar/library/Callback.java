package dev.lowvar.library;

import dev.lowvar.graph.Graph;
import java.util.List;

/** A user's function, as handed to an ODE solver or to {@code reduce_sum}. */
@FunctionalInterface
public interface Callback {
  /**
   * Records one call of the function. It may be asked for several.
   *
   * @param graph takes the body's requirements and loops; for a solver it is a new one, with a mask
   *     of 1 and no open loop
   * @param arguments of the types that {@link Library#higherOrderCall} gave
   */
  Value apply(Graph graph, List<Value> arguments);
}
