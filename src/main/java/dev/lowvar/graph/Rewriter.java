package dev.lowvar.graph;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Rebuilds a graph from its inputs up, applying a rule to each node and keeping one copy of equal
 * nodes. What no root needs is dropped.
 */
final class Rewriter {
  private record Key(Operation operation, List<Node> inputs) {}

  private record Values(Node constant) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Values values
          && Arrays.equals(constant.values(), values.constant.values());
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(constant.values());
    }
  }

  private final Map<Object, Node> copies = new HashMap<>();
  private final Map<Node, Node> rewritten = new HashMap<>();
  private final UnaryOperator<Node> rule;

  private Rewriter(UnaryOperator<Node> rule) {
    this.rule = rule;
  }

  /** The rule sees nodes whose inputs it has seen. It does not see the nodes that it makes. */
  static List<Node> apply(List<Node> roots, UnaryOperator<Node> rule) {
    Rewriter rewriter = new Rewriter(rule);
    for (Node node : Order.of(roots)) {
      rewriter.rewritten.put(node, rewriter.rewrite(node));
    }
    return roots.stream().map(rewriter.rewritten::get).toList();
  }

  /** Puts other nodes in the place of some, also where those others use them. */
  static List<Node> substitute(List<Node> roots, Map<Node, Node> replacements) {
    if (replacements.isEmpty()) {
      return roots;
    }
    Rewriter rewriter = new Rewriter(node -> node);
    Function<Node, Node[]> needs =
        node -> replacements.containsKey(node) ? new Node[] {replacements.get(node)} : node.inputs;
    for (Node node : Order.of(roots, unused -> true, needs)) {
      Node other = replacements.get(node);
      rewriter.rewritten.put(
          node,
          other == null
              ? rewriter.rewrite(node)
              : Objects.requireNonNull(rewriter.rewritten.get(other)));
    }
    return roots.stream().map(rewriter.rewritten::get).toList();
  }

  static List<Node> share(List<Node> roots) {
    return apply(roots, node -> node);
  }

  private Node rewrite(Node node) {
    if (node.isConstant()) {
      return copies.computeIfAbsent(new Values(node), unused -> node);
    }
    if (node.operation instanceof Leaf) {
      return node;
    }
    Node[] inputs = new Node[node.inputs.length];
    Arrays.setAll(inputs, i -> rewritten.get(node.inputs[i]));
    return copies.computeIfAbsent(
        new Key(node.operation, Arrays.asList(inputs)),
        unused ->
            rule.apply(Arrays.equals(inputs, node.inputs) ? node : node.operation.rebuild(inputs)));
  }
}
