package dev.lowvar.graph;

import java.util.function.DoubleSupplier;

/** How to draw one random number, for {@link Graph#random}. It must be safe to share. */
@FunctionalInterface
public interface Draw {
  /**
   * Must end for any parameters, NaN too: it also runs at rejected points and in untaken branches.
   *
   * @param uniform this draw's own stream of numbers strictly between 0 and 1
   * @param parameters reused between calls; it may have more entries than were given
   */
  double sample(DoubleSupplier uniform, double[] parameters);
}
