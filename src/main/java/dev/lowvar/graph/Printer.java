package dev.lowvar.graph;

/** Receives the values of a {@link Graph#print}, on any thread. */
@FunctionalInterface
public interface Printer {
  void print(double[] values);

  /** False once the log is full, which makes printing nearly free. */
  default boolean wantsMore() {
    return true;
  }
}
