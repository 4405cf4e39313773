package dev.lowvar.graph;

/** The inputs of a node in a loop: stacked over the iterations where they vary, else as before. */
final class Iterations {
  final int count;
  private final Node[] inputs;
  private final boolean[] varying;

  Iterations(int count, Node[] inputs, boolean[] varying) {
    this.count = count;
    this.inputs = inputs;
    this.varying = varying;
  }

  boolean varies(int input) {
    return varying[input];
  }

  Node get(int input) {
    return inputs[input];
  }

  /** An input for every iteration, whether it varies or not. */
  Node stacked(int input) {
    return varying[input] ? inputs[input] : Segments.tile(inputs[input], count);
  }

  /** The operands of an elementwise operation whose result has this size in one iteration. */
  Node[] elementwise(int size) {
    Node[] operands = new Node[inputs.length];
    for (int i = 0; i < operands.length; i++) {
      if (!varying[i]) {
        operands[i] = inputs[i].size == 1 ? inputs[i] : stacked(i);
      } else {
        operands[i] = inputs[i].size == count ? Segments.repeatEach(inputs[i], size) : inputs[i];
      }
    }
    return operands;
  }
}
