package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;

/** A long node as another times a scalar, so that scalars can be multiplied among themselves. */
record Scaled(Node core, Node scale) {
  /** From this size on, a few scalar operations are worth one pass over a node. */
  static final int LONG = 8;

  static Scaled of(Node node) {
    if (node.size >= LONG && Elementwise.is(node, Arithmetic.NEGATE)) {
      return new Scaled(node.inputs[0], Node.constant(-1));
    }
    if (node.size >= LONG && Elementwise.is(node, Arithmetic.MULTIPLY)) {
      for (int i = 0; i < 2; i++) {
        if (node.inputs[i].size == 1) {
          return new Scaled(node.inputs[1 - i], node.inputs[i]);
        }
      }
    }
    return new Scaled(node, Node.ONE);
  }

  /** Leaves in the core any factor that may be the zero of an untaken branch. */
  static Scaled ofAdjoint(Node node) {
    if (node.size >= LONG && Elementwise.is(node, Arithmetic.CHAIN) && node.inputs[1].size == 1) {
      return new Scaled(node.inputs[0], node.inputs[1]);
    }
    Scaled scaled = of(node);
    return scaled.scale.isConstant() ? scaled : new Scaled(node, Node.ONE);
  }

  boolean isPlain() {
    return scale.equals(Node.ONE);
  }
}
