package dev.lowvar.graph;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * Orders a graph's nodes into stages. Long nodes of one length that feed each other row by row
 * share a stage, which runs a tile of rows at a time: a likelihood and its gradient then take one
 * pass over the data, inside the cache.
 */
final class Schedule {
  static final int TILE_ROWS = 64;

  /**
   * Nodes that run together, in order.
   *
   * @param rows the length that is cut into tiles; 0 if the nodes run whole
   */
  record Stage(int rows, List<Node> nodes) {}

  /** A stage runs after those of lower levels, and after those of its level with fewer rows. */
  private record Key(int level, int rows) {}

  private final Map<Node, Integer> levels = new HashMap<>();

  private Schedule() {}

  /** Computes each list of nodes before it starts on the next. */
  static List<Stage> of(List<List<Node>> phases) {
    List<Stage> stages = new ArrayList<>();
    Set<Node> done = new HashSet<>();
    for (List<Node> roots : phases) {
      List<Node> order = Order.of(roots, node -> !node.isConstant() && !done.contains(node));
      stages.addAll(stages(order));
      done.addAll(order);
    }
    return stages;
  }

  private static List<Stage> stages(List<Node> order) {
    Schedule schedule = new Schedule();
    order.forEach(schedule::placeEarly);
    schedule.delaySources(order);
    Map<Key, Stage> stages =
        new TreeMap<>(Comparator.comparingInt(Key::level).thenComparingInt(Key::rows));
    for (Node node : order) {
      Key key = new Key(schedule.level(node), tiledRows(node));
      stages.computeIfAbsent(key, k -> new Stage(k.rows, new ArrayList<>())).nodes.add(node);
    }
    return stages.values().stream()
        .map(stage -> new Stage(stage.rows, LogisticSums.pairUp(stage.nodes)))
        .toList();
  }

  /** The length over which a node runs in tiles, or 0. */
  static int tiledRows(Node node) {
    int rows =
        switch (node.operation.flow(node)) {
          case WHOLE -> 0;
          case THROUGH, SOURCE -> node.size;
          case SINK -> node.inputs[node.inputs.length - 1].size;
        };
    return rows > TILE_ROWS ? rows : 0;
  }

  static boolean writesTiles(Node node) {
    return tiledRows(node) > 0 && node.operation.flow(node) != Operation.Flow.SINK;
  }

  static boolean readsTiles(Node node, int input) {
    int rows = tiledRows(node);
    return rows > 0
        && node.inputs[input].size == rows
        && node.operation.flow(node) != Operation.Flow.SOURCE
        && !node.operation.readsConstant(input);
  }

  private int level(Node node) {
    return levels.getOrDefault(node, 0);
  }

  /** 1 if the node must wait until the stage of this input has ended. */
  private static int wait(Node node, int input) {
    Node source = node.inputs[input];
    return tiledRows(source) == 0 || (writesTiles(source) && readsTiles(node, input)) ? 0 : 1;
  }

  private void placeEarly(Node node) {
    int level = 0;
    for (int i = 0; i < node.inputs.length; i++) {
      if (levels.containsKey(node.inputs[i])) {
        level = Math.max(level, level(node.inputs[i]) + wait(node, i));
      }
    }
    levels.put(node, level);
  }

  /** Moves each maker of tiles up to its first user, where it need not be stored. */
  private void delaySources(List<Node> order) {
    Map<Node, Integer> latest = new HashMap<>();
    for (int at = order.size() - 1; at >= 0; at--) {
      Node node = order.get(at);
      if (latest.containsKey(node)) {
        levels.put(node, latest.get(node));
      }
      for (int i = 0; i < node.inputs.length; i++) {
        if (writesTiles(node.inputs[i])) {
          latest.merge(node.inputs[i], level(node) - wait(node, i), Math::min);
        }
      }
    }
  }
}
