package dev.lowvar.graph;

/** A primitive, with its rules. Equal operations on the same inputs give the same values. */
interface Operation {
  /** How an operation can be run a tile of rows at a time. */
  enum Flow {
    /** It cannot. */
    WHOLE,
    /** Each row of the result needs only that row of the inputs, and the scalar inputs. */
    THROUGH,
    /** Rows of the result can be made separately, from whole inputs. */
    SOURCE,
    /** The rows of the last input can be added to the result separately. */
    SINK
  }

  /** This operation on these inputs, folded or simplified where possible. */
  Node rebuild(Node... inputs);

  /** A node's values for all the iterations of a loop. */
  default Node stack(Node node, Iterations inputs) {
    throw new UnsupportedOperationException("A gradient cannot be taken inside a loop.");
  }

  /** Passes a node's adjoint on to its inputs. */
  default void pullBack(Node node, Node adjoint, Adjoints adjoints) {
    throw new UnsupportedOperationException("There is no second derivative of " + this);
  }

  /** The code that computes a node, for one thread. */
  Step step(Site site);

  default Flow flow(Node node) {
    return Flow.WHOLE;
  }

  /** Whether the step reads this input, a constant, from the node instead of from memory. */
  default boolean readsConstant(int input) {
    return false;
  }

  /** The rows that the step needs after those of its result. */
  default int scratch(Node node) {
    return 0;
  }

  /** Roughly the arithmetic operations at one point. */
  default double work(Node node) {
    return Math.max(node.size, node.inputs[0].size);
  }

  default boolean jumps(Node[] inputs) {
    return false;
  }
}
