package dev.lowvar.lowering;

import dev.lowvar.graph.Loop;
import dev.lowvar.graph.Node;
import java.util.ArrayList;
import java.util.List;

/** The values that a loop's iterations pass on, as the state of one recurrence. */
final class Carried {
  private static final int MAX_LAGS = 512;

  private final Loop loop;
  private final List<Loop.Lag> lags = new ArrayList<>();

  Carried(Loop loop) {
    this.loop = loop;
  }

  void add(Loop.Lag lag) {
    if (lags.size() == MAX_LAGS) {
      throw new Unmappable();
    }
    lags.add(lag);
  }

  void define(Node placeholder, Node values) {
    loop.define(placeholder, values);
  }

  void solve(List<Node> terms) {
    if (!lags.isEmpty()) {
      loop.recur(lags, terms);
    }
  }
}
