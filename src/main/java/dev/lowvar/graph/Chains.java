package dev.lowvar.graph;

import dev.lowvar.numeric.Arithmetic;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * Finds, among the scalars of an unrolled loop, long chains in which each is linear in the one
 * before, as in autoregressions . Each becomes one {@link Recurrence}, whose coefficients no longer
 * depend on each other and can be {@link Packs packed}.
 */
final class Chains {
  private static final int MIN_LINKS = 24;

  /** How much deeper than its start a chain's coefficients may lie. */
  private static final int SLACK = 16;

  /** A node that is linear in {@code previous}, ending a chain of this length from this depth. */
  private record Link(Node node, Node previous, Node side, int length, int startDepth) {}

  private final Map<Node, Integer> users;
  private final Map<Node, Integer> depths = new HashMap<>();
  private final Map<Node, Link> links = new LinkedHashMap<>();
  private final Map<Node, Node> replacements = new HashMap<>();

  private Chains(List<Node> order, List<Node> roots) {
    users = Order.users(order, roots);
    for (Node node : order) {
      depths.put(node, 1 + Arrays.stream(node.inputs).mapToInt(this::depth).max().orElse(0));
      if (node.size == 1
          && !node.jumps()
          && !node.isRandom()
          && node.operation instanceof Elementwise elementwise) {
        link(node, elementwise.kind());
      }
    }
  }

  static List<Node> roll(List<Node> roots) {
    Chains chains = new Chains(Order.of(roots, node -> !node.isConstant()), roots);
    chains.links.values().stream()
        .filter(link -> link.length >= MIN_LINKS)
        .sorted(Comparator.comparingInt(link -> -link.length))
        .toList()
        .forEach(chains::claim);
    return Rewriter.substitute(roots, chains.replacements);
  }

  private int depth(Node node) {
    return depths.getOrDefault(node, 0);
  }

  private void link(Node node, Arithmetic kind) {
    Node a = node.inputs[0];
    Node b = node.inputs[node.inputs.length - 1];
    boolean first = depth(a) > depth(b);
    if (isVariance(node)) {
      link(node, a.inputs[0], Node.ONE);
    } else if (kind == Arithmetic.NEGATE) {
      link(node, a, Node.ONE);
    } else if (kind == Arithmetic.ADD
        || kind == Arithmetic.SUBTRACT
        || kind == Arithmetic.MULTIPLY
        || (kind == Arithmetic.DIVIDE && first)) {
      link(node, first ? a : b, first ? b : a);
    }
  }

  private void link(Node node, Node previous, Node side) {
    Link before = links.get(previous);

    links.put(
        node,
        before != null && depth(side) <= before.startDepth + SLACK
            ? new Link(node, previous, side, before.length + 1, before.startDepth)
            : new Link(node, previous, side, 1, depth(previous)));
  }

  /** The square of a root that has another use, which keeps the NaN of a negative argument. */
  private boolean isVariance(Node node) {
    Node root = node.inputs[0];
    return Elementwise.isSquare(node)
        && Elementwise.is(root, Arithmetic.SQRT)
        && users.getOrDefault(root, 0) > 1;
  }

  /** Takes the links up to this one that no longer chain has taken. */
  private void claim(Link last) {
    Deque<Link> chain = new ArrayDeque<>();
    int deepestSide = 0;
    for (Link link = links.remove(last.node);
        link != null;
        link = link.length > 1 ? links.remove(link.previous) : null) {
      chain.push(link);
      deepestSide = Math.max(deepestSide, depth(link.side));
    }
    // No coefficient can depend on a node that is deeper than itself.
    while (!chain.isEmpty() && depth(chain.element().node) <= deepestSide) {
      chain.pop();
    }
    if (chain.size() >= MIN_LINKS) {
      replace(List.copyOf(chain));
    }
  }

  /** Composes the links between those whose value is needed elsewhere. */
  private void replace(List<Link> chain) {
    List<Node> needed = new ArrayList<>();
    List<Node> factors = new ArrayList<>();
    List<Node> addends = new ArrayList<>();
    Linear step = new Linear();
    for (int i = 0; i < chain.size(); i++) {
      Link link = chain.get(i);
      if (!isVariance(link.node)) {
        step.then(link.node, link.previous, link.side);
      }
      Node next = i + 1 < chain.size() ? chain.get(i + 1).node : null;
      if (next == null
          || isVariance(next)
          || users.getOrDefault(link.node, 0) > 1
          || step.isFullBefore(next)) {
        needed.add(link.node);
        factors.add(step.factor);
        addends.add(step.addend);
        step = new Linear();
      }
    }
    if (needed.size() > 1) {
      // The first step is often cut short, so it stays as it is and the other factors can be equal.
      addends.set(0, needed.get(0));
      Node all =
          new Recurrence(false)
              .rebuild(Node.concat(factors.subList(1, factors.size())), Node.concat(addends));
      for (int t = 1; t < needed.size(); t++) {
        replacements.put(needed.get(t), all.element(t));
      }
    }
  }

  /** The function x -> factor x + addend. */
  private static final class Linear {
    private Node factor = Node.ONE;
    private Node addend = Node.ZERO;

    /** A step takes one product, or its factor would be a chain itself and might overflow. */
    boolean isFullBefore(Node next) {
      boolean scaled = !Constants.allMatch(factor, x -> Math.abs(x) == 1);
      return scaled
          && !Elementwise.is(next, Arithmetic.ADD)
          && !Elementwise.is(next, Arithmetic.SUBTRACT);
    }

    void then(Node node, Node previous, Node side) {
      boolean subtracts = Elementwise.is(node, Arithmetic.SUBTRACT);
      if (Elementwise.is(node, Arithmetic.ADD) || (subtracts && node.inputs[0].equals(previous))) {
        addend = subtracts ? addend.minus(side) : addend.plus(side);
        return;
      }
      UnaryOperator<Node> scale =
          Elementwise.is(node, Arithmetic.MULTIPLY)
              ? x -> x.times(side)
              : Elementwise.is(node, Arithmetic.DIVIDE) ? x -> x.divide(side) : Node::negate;
      factor = scale.apply(factor);
      addend = addend.equals(Node.ZERO) ? addend : scale.apply(addend);
      addend = subtracts ? addend.plus(side) : addend;
    }
  }
}
