package dev.lowvar.graph;

/** The nodes that have no inputs. */
enum Leaf implements Operation {
  CONSTANT,
  INPUT,
  SEED,
  LOOP_INDEX;

  /** The key of each point's random numbers. */
  static final Node POINT_SEED = new Node(SEED, 1, 0, null);

  @Override
  public Node rebuild(Node... inputs) {
    throw new IllegalStateException("A leaf has no inputs.");
  }

  @Override
  public Step step(Site site) {
    throw new IllegalStateException(
        "A node depends on an input that its program does not have: " + this);
  }

  @Override
  public double work(Node node) {
    return 0;
  }
}
