package dev.lowvar.lowering;

import dev.lowvar.graph.Loop;
import dev.lowvar.graph.Node;
import java.util.ArrayList;
import java.util.List;

/** The values that a loop's iterations pass on, as the state of one recurrence. */
final class Carried {
  private static final int MAX_STATE = 512;

  private final Loop loop;
  private final List<Node> state = new ArrayList<>();
  private final List<Node> first = new ArrayList<>();
  private final List<Node> next = new ArrayList<>();

  Carried(Loop loop) {
    this.loop = loop;
  }

  /**
   * Makes a placeholder the value that {@code source} had some iterations earlier.
   *
   * @param initial its values until then; their number is the lag
   */
  void add(Node placeholder, Node initial, Node source) {
    if (state.size() + initial.size() > MAX_STATE) {
      throw new Unmappable();
    }
    state.add(placeholder);
    for (int i = 1; i < initial.size(); i++) {
      Node waiting = loop.placeholder();
      state.add(waiting);
      next.add(waiting);
    }
    next.add(source);
    first.add(initial);
  }

  void define(Node placeholder, Node values) {
    loop.define(placeholder, values);
  }

  void solve() {
    if (!state.isEmpty()) {
      loop.recur(state, Node.concat(first), Node.concat(next));
    }
  }
}
