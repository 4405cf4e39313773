package dev.lowvar.graph;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Decides which long sums are taken a {@link Stretch} of rows at a time, and which nodes are then
 * made in pieces only. How a sum is divided depends on what lies beneath it alone, so its bits do
 * not depend on what else a program computes.
 */
final class Division {
  /** A stretch has from this many rows to twice as many, which stay in the second-level cache. */
  private static final int ROWS = 1000;

  /** Shorter nodes are faster whole than made twice. */
  static final int FEWEST_ROWS = 4 * ROWS;

  /** Each has steps of its own. Those of more would crowd the cache, so the stretches triple. */
  private static final int FEW_STRETCHES = 16;

  private static final int MAX_STRETCHES = 2048;

  /** The share of a stretch by which it may overlap the next. */
  private static final double MAX_OVERLAP = 0.25;

  private static final int MAX_EXCERPTS = 32;

  /** A node's cut, with what holds for it and all the nodes that it follows. */
  private record Extent(Cut cut, int stretches, double drift, boolean tiles) {}

  private final Map<Node, Extent> extents = new HashMap<>();
  private final Set<Node> whole = new HashSet<>();
  private final Set<Node> followed = new HashSet<>();
  private final Map<Node, Integer> excerpts = new HashMap<>();

  /**
   * @param order every node but the constants, with its inputs before it
   * @param keptWhole the outputs, at least
   */
  Division(List<Node> order, List<Node> keptWhole) {
    order.forEach(this::measure);
    whole.addAll(keptWhole);
    for (int i = order.size() - 1; i >= 0; i--) {
      passOn(order.get(i));
    }
  }

  /** Whether a node is a sum that is taken in stretches. */
  boolean isDivided(Node node) {
    Extent extent = extents.get(node);
    return extent != null
        && isSink(node)
        && extent.stretches * ROWS >= FEWEST_ROWS
        && !extent.tiles;
  }

  boolean inPieces(Node node) {
    return !node.isConstant() && followed.contains(node) && !whole.contains(node);
  }

  /** Whether a node is a few rows of one that is made in pieces. */
  boolean isExcerpt(Node node) {
    return isShortSlice(node) && inPieces(node.inputs[0]);
  }

  Cut cut(Node node) {
    return Objects.requireNonNull(extents.get(node)).cut;
  }

  /** A power of two, and at least that of each node that this one follows. */
  int stretches(Node node) {
    return Objects.requireNonNull(extents.get(node)).stretches;
  }

  private static boolean isSink(Node node) {
    return node.operation.flow(node) == Operation.Flow.SINK;
  }

  private static boolean isShortSlice(Node node) {
    return node.operation instanceof Slice && node.size <= Schedule.TILE_ROWS;
  }

  private void measure(Node node) {
    if (node.size > Schedule.TILE_ROWS || Schedule.tiledRows(node) > 0) {
      Cut.ways(node).stream()
          .map(cut -> extent(node, cut))
          .filter(Objects::nonNull)
          .findFirst()
          .ifPresent(extent -> extents.put(node, extent));
    }
  }

  static int stretchesOf(int rows) {
    int few = Math.min(FEW_STRETCHES, rows / ROWS);
    int many = Math.min(MAX_STRETCHES, rows / (3 * ROWS));
    return Integer.highestOneBit(Math.max(1, Math.max(few, many)));
  }

  /** Null unless its rows can be made in pieces. */
  private @Nullable Extent followable(Node node) {
    return isSink(node) ? null : extents.get(node);
  }

  private @Nullable Extent extent(Node node, Cut cut) {
    int stretches = stretchesOf(cut.rows());
    double drift = 0;
    boolean tiles = cut.tiles();
    for (int i = 0; i < node.inputs.length; i++) {
      if (cut.follows().test(i) && !node.inputs[i].isConstant()) {
        Extent input = followable(node.inputs[i]);
        if (input == null) {
          return null;
        }
        stretches = Math.max(stretches, input.stretches);
        drift = Math.max(drift, input.drift);
        tiles &= input.tiles;
      }
    }
    drift += cut.drift();
    boolean near = (drift + 1.0 / cut.rows()) * stretches <= MAX_OVERLAP;
    return near ? new Extent(cut, stretches, drift, tiles) : null;
  }

  /** Says how a node needs its inputs, once all its users have said how they need it. */
  private void passOn(Node node) {
    if (excerpts.getOrDefault(node, 0) > (followed.contains(node) ? MAX_EXCERPTS : 0)) {
      whole.add(node);
    }
    if (isShortSlice(node)) {
      excerpts.merge(node.inputs[0], 1, Integer::sum);
      return;
    }
    if (node.operation instanceof Leg leg) {
      for (int i = 0; i < node.inputs.length; i++) {
        Node input = node.inputs[i];
        boolean cut = leg.scan().body.varies(i) && followable(input) != null;
        (cut ? followed : whole).add(input);
      }
      return;
    }
    boolean cut = isDivided(node) || inPieces(node);
    for (int i = 0; i < node.inputs.length; i++) {
      (cut && cut(node).follows().test(i) ? followed : whole).add(node.inputs[i]);
    }
  }
}
