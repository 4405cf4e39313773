package dev.lowvar.graph;

/** The facts that a node inherits from its inputs, as bits. */
final class Traits {
  static final int INPUT = 1;
  static final int RANDOM = 2;
  static final int JUMP = 4;

  private Traits() {}

  static int of(Leaf leaf) {
    return leaf == Leaf.INPUT ? INPUT : leaf == Leaf.SEED ? RANDOM : 0;
  }

  static int of(Operation operation, Node[] inputs) {
    int traits = 0;
    for (Node input : inputs) {
      traits |= input.traits;
    }
    return of(operation, inputs, traits);
  }

  /** The same, if the inputs had these traits between them. */
  static int of(Operation operation, Node[] inputs, int traits) {
    if (operation == Marker.SMOOTH) {
      return traits & ~JUMP;
    }
    return (traits & INPUT) != 0 && operation.jumps(inputs) ? traits | JUMP : traits;
  }
}
