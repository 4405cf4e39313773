package dev.lowvar.graph;

/** The identity, with a note for the analyses. Compiling removes it. */
enum Marker implements Operation {
  SMOOTH,
  DETACH,
  /** No rewrite looks through it. */
  PINNED,
  /** Its adjoint is added up before it is passed on to the node of which it is a part. */
  COLUMN,
  /** Its adjoint goes to a second input, which is the same function but for rounding. */
  REROUTE;

  @Override
  public Node rebuild(Node... inputs) {
    Node input = inputs[0];
    return input.isConstant() ? input : new Node(this, input.size, inputs);
  }

  @Override
  public Node stack(Node node, Iterations inputs) {
    return rebuild(inputs.get(0));
  }

  @Override
  public void pullBack(Node node, Node adjoint, Adjoints adjoints) {
    if (this != DETACH) {
      adjoints.add(node.inputs[node.inputs.length - 1], adjoint);
    }
  }

  @Override
  public Step step(Site site) {
    throw new IllegalStateException("Markers are removed before a program runs.");
  }
}
