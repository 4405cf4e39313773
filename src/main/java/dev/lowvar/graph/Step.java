package dev.lowvar.graph;

/** A piece of a running program. */
@FunctionalInterface
interface Step {
  void run(Frame frame);
}
