package dev.lowvar.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Collects the contributions to each node's adjoint. Those to a part of a node are kept apart until
 * all are in, so that reading a vector element by element costs no more than reading it whole.
 */
final class Adjoints {
  private record Piece(int from, Node values) {
    int end() {
      return from + values.size;
    }
  }

  private static final class Contributions {
    Node whole = Node.ZERO;
    final List<Piece> pieces = new ArrayList<>();
    final List<Indices> positions = new ArrayList<>();
    final List<Node> scattered = new ArrayList<>();
  }

  private final Set<Node> active = new HashSet<>();
  private final Map<Node, Contributions> contributions = new HashMap<>();

  Adjoints(List<Node> order, List<Node> inputs) {
    active.addAll(inputs);
    for (Node node : order) {
      for (Node operand : node.inputs) {
        if (active.contains(operand)) {
          active.add(node);
          break;
        }
      }
    }
  }

  /** Whether a node depends on an input. */
  boolean wants(Node node) {
    return active.contains(node);
  }

  boolean has(Node node) {
    return contributions.containsKey(node);
  }

  void add(Node node, Node adjoint) {
    if (counts(node, adjoint)) {
      Contributions to = of(node);
      to.whole = to.whole.plus(adjoint);
    }
  }

  /** As {@link #add}, for an operand that may have been repeated. */
  void addElementwise(Node operand, Node adjoint) {
    add(operand, operand.size == 1 ? Derivatives.linear(adjoint, Node::sum) : adjoint);
  }

  void addAt(Node node, int from, Node adjoint) {
    if (counts(node, adjoint)) {
      of(node).pieces.add(new Piece(from, adjoint));
    }
  }

  void addAt(Node node, Indices positions, Node adjoint) {
    if (positions.size() >= node.size) {
      add(node, Derivatives.linear(adjoint, new Scatter(positions, node.size)::rebuild));
    } else if (counts(node, adjoint)) {
      of(node).positions.add(positions);
      of(node).scattered.add(adjoint);
    }
  }

  /** The finished adjoint, of the node's size. */
  Node take(Node node) {
    Contributions all = of(node);
    contributions.remove(node);
    Node total = all.whole;
    if (!all.pieces.isEmpty()) {
      total = total.plus(assemble(all.pieces, node.size));
    }
    if (!all.scattered.isEmpty()) {
      int[] positions = all.positions.stream().flatMapToInt(p -> Arrays.stream(p.values)).toArray();
      total = total.plus(Node.concat(all.scattered).scatter(positions, node.size));
    }
    return total.broadcast(node.size);
  }

  private boolean counts(Node node, Node adjoint) {
    return wants(node) && !Constants.allAre(adjoint, 0);
  }

  private Contributions of(Node node) {
    return contributions.computeIfAbsent(node, unused -> new Contributions());
  }

  /** Sums the pieces as layers, in each of which no two overlap. */
  private static Node assemble(List<Piece> pieces, int size) {
    List<Piece> remaining = new ArrayList<>(pieces);
    remaining.sort(Comparator.comparingInt(Piece::from).thenComparingInt(Piece::end));
    Node total = Node.ZERO;
    while (!remaining.isEmpty()) {
      List<Piece> overlapping = new ArrayList<>();
      List<Node> layer = new ArrayList<>();
      Piece last = new Piece(0, Node.constant());
      for (Piece piece : remaining) {
        if (piece.from == last.from && piece.end() == last.end()) {
          last = new Piece(last.from, last.values.plus(piece.values));
        } else if (piece.from < last.end()) {
          overlapping.add(piece);
        } else {
          Collections.addAll(layer, last.values, Node.ZERO.broadcast(piece.from - last.end()));
          last = piece;
        }
      }
      Collections.addAll(layer, last.values, Node.ZERO.broadcast(size - last.end()));
      total = total.plus(Node.concat(layer));
      remaining = overlapping;
    }
    return total;
  }
}
