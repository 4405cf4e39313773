package dev.lowvar.lowering;

import dev.lowvar.graph.Loop;
import dev.lowvar.graph.Node;
import java.util.ArrayList;
import java.util.List;

/** The values that a loop's iterations pass on, as the state of one recurrence. */
final class Carried {
  private final Loop loop;
  private final int mostLags;
  private final List<Loop.Lag> lags = new ArrayList<>();

  Carried(Loop loop, int mostLags) {
    this.loop = loop;
    this.mostLags = mostLags;
  }

  void add(Loop.Lag lag) {
    if (lags.size() == mostLags) {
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
