package dev.lowvar.graph;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Rebuilds a graph from its inputs up, applying a rule to each node and keeping one copy of equal
 * nodes. What no root needs is dropped.
 */
final class Rewriter {
  /** Gives a node's replacement, or the node itself. */
  interface Rule {
    /**
     * The rule does not see the nodes that it makes.
     *
     * @param node on inputs that have been rewritten
     * @param original the node as it was, for a rule that looks at what its inputs used to be
     */
    Node apply(Node node, Node original, UnaryOperator<Node> rewritten);
  }

  /** Compares nodes by their operation and inputs, and constants by their values. */
  private record Key(Node node) {
    /** A long constant is hashed by about so many of its values. */
    private static final int SAMPLE = 64;

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key
          && node.operation.equals(key.node.operation)
          && Arrays.equals(node.inputs, key.node.inputs)
          && (!node.isConstant() || Arrays.equals(node.values(), key.node.values()));
    }

    @Override
    public int hashCode() {
      int hash = node.operation.hashCode();
      for (Node input : node.inputs) {
        hash = hash * 1_000_003 + input.hashCode();
      }
      for (int i = 0; node.isConstant() && i < node.size; i += 1 + node.size / SAMPLE) {
        hash = hash * 1_000_003 + Double.hashCode(node.values()[i]);
      }
      return hash;
    }
  }

  private final Map<Key, Node> copies = new HashMap<>();

  /** For nodes of the old graph. */
  private final Map<Node, Node> rewritten = new HashMap<>();

  private final Set<Node> kept = new HashSet<>();

  private Rewriter() {}

  static List<Node> apply(List<Node> roots, Rule rule) {
    Rewriter rewriter = new Rewriter();
    UnaryOperator<Node> lookUp = rewriter::rewritten;
    for (Node node : Order.of(roots)) {
      rewriter.rewritten.put(node, rewriter.keep(rule.apply(rebuilt(node, lookUp), node, lookUp)));
    }
    return roots.stream().map(lookUp).toList();
  }

  /** Puts other nodes in the place of some, also where those others use them. */
  static List<Node> substitute(List<Node> roots, Map<Node, Node> replacements) {
    if (replacements.isEmpty()) {
      return roots;
    }
    Rewriter rewriter = new Rewriter();
    UnaryOperator<Node> lookUp = rewriter::rewritten;
    Function<Node, Node[]> needs =
        node -> replacements.containsKey(node) ? new Node[] {replacements.get(node)} : node.inputs;
    for (Node node : Order.of(roots, unused -> true, needs)) {
      Node other = replacements.get(node);
      rewriter.rewritten.put(
          node, other == null ? rewriter.keep(rebuilt(node, lookUp)) : lookUp.apply(other));
    }
    return roots.stream().map(lookUp).toList();
  }

  static List<Node> share(List<Node> roots) {
    return apply(roots, (node, original, rewritten) -> node);
  }

  private Node rewritten(Node original) {
    return Objects.requireNonNull(rewritten.get(original));
  }

  /** The same operation on other inputs; the node itself if none has changed. */
  static Node rebuilt(Node node, UnaryOperator<Node> newInput) {
    Node[] inputs = node.inputs;
    for (int i = 0; i < inputs.length; i++) {
      Node input = newInput.apply(inputs[i]);
      if (!input.equals(inputs[i])) {
        inputs = inputs == node.inputs ? inputs.clone() : inputs;
        inputs[i] = input;
      }
    }
    return inputs == node.inputs ? node : node.operation.rebuild(inputs);
  }

  /** The one copy of a node, after the same for any new nodes beneath it. */
  private Node keep(Node node) {
    if (kept.contains(node)) {
      return node;
    }
    for (Node input : node.inputs) {
      if (!kept.contains(input)) {
        Map<Node, Node> fresh = new HashMap<>();
        for (Node part : Order.of(List.of(node), other -> !kept.contains(other))) {
          fresh.put(part, intern(rebuilt(part, other -> fresh.getOrDefault(other, other))));
        }
        return Objects.requireNonNull(fresh.get(node));
      }
    }
    return intern(node);
  }

  private Node intern(Node node) {
    boolean unique = node.operation instanceof Leaf && !node.isConstant();
    Node copy = unique ? null : copies.putIfAbsent(new Key(node), node);
    if (copy == null) {
      kept.add(node);
    }
    return copy == null ? node : copy;
  }
}
