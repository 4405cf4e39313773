package dev.lowvar.graph;

/** The identity, with a note for the analyses. Compiling removes it. */
enum Marker implements Operation {
  SMOOTH,
  DETACH;

  @Override
  public Node rebuild(Node... inputs) {
    Node input = inputs[0];
    return input.isConstant() ? input : new Node(this, input.size, input);
  }

  @Override
  public Node stack(Node node, Iterations inputs) {
    return rebuild(inputs.get(0));
  }

  @Override
  public void pullBack(Node node, Node adjoint, Adjoints adjoints) {
    if (this == SMOOTH) {
      adjoints.add(node.inputs[0], adjoint);
    }
  }

  @Override
  public Step step(Site site) {
    throw new IllegalStateException("Markers are removed before a program runs.");
  }
}
