package dev.lowvar.graph;

import dev.lowvar.graph.Loop.Lag;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Sorts a loop's lags by the {@link Traits} that their values will have. All results of one {@link
 * Scan} have the same, so a lag would cease to be constant or smooth in the scan of one that reads
 * it.
 */
final class Tiers {
  private final Loop loop;

  /** So far, for the placeholders and the nodes that vary. */
  private final Map<Node, Integer> traits = new HashMap<>();

  /** For the nodes that vary, the traits of all the lags that they read. */
  private final Map<Node, Integer> read = new HashMap<>();

  private Tiers(Loop loop) {
    this.loop = loop;
  }

  /** In an order in which none reads a later one. */
  static Collection<List<Lag>> of(Loop loop, List<Lag> lags) {
    Tiers tiers = new Tiers(loop);
    lags.forEach(lag -> tiers.raise(lag, lag.initial().traits));
    List<Node> order = Order.of(lags.stream().map(Lag::source).toList(), loop::varies);
    for (boolean raised = true; raised; ) {
      raised = false;
      order.forEach(tiers::update);
      for (Lag lag : lags) {
        // A lag that smooths the jump of another must still come after it.
        int others = tiers.read.getOrDefault(lag.source(), 0);
        raised |= tiers.raise(lag, tiers.traits(lag.source()) | others);
      }
    }
    Map<Integer, List<Lag>> sorted = new TreeMap<>();
    for (Lag lag : lags) {
      sorted.computeIfAbsent(tiers.traits(lag.placeholder()), unused -> new ArrayList<>()).add(lag);
    }
    return sorted.values();
  }

  private int traits(Node node) {
    return traits.getOrDefault(node, node.traits);
  }

  /** Returns whether any of the traits is new. */
  private boolean raise(Lag lag, int more) {
    int before = traits.getOrDefault(lag.placeholder(), 0);
    traits.put(lag.placeholder(), before | more);
    read.put(lag.placeholder(), before | more);
    return (before | more) != before;
  }

  private void update(Node node) {
    if (node.operation instanceof Leaf) {
      traits.computeIfAbsent(node, defined -> loop.stack(defined).traits);
      return;
    }
    int inherited = 0;
    int ofLags = 0;
    for (Node input : node.inputs) {
      inherited |= traits(input);
      ofLags |= read.getOrDefault(input, 0);
    }
    traits.put(node, Traits.of(node.operation, node.inputs, inherited));
    read.put(node, ofLags);
  }
}
