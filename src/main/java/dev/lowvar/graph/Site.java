package dev.lowvar.graph;

import java.util.List;

/** A node, with the places of its result and inputs. */
record Site(Node node, Place result, List<Place> inputs) {
  double work() {
    return node.operation.work(node);
  }

  Place input(int index) {
    return inputs.get(index);
  }
}
