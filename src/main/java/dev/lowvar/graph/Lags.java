package dev.lowvar.graph;

import dev.lowvar.graph.Loop.Lag;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Makes a {@link Scan} of the part of a loop's body that passes values on. What does not depend on
 * them is computed beforehand, for all iterations at once.
 */
final class Lags {
  /** Of one step. */
  private static final int MAX_OPERANDS = 4096;

  private final Loop loop;
  private final List<Lag> lags;

  /** The nodes that depend on a placeholder, in order. */
  private final List<Node> step = new ArrayList<>();

  /** The other nodes that they read or that are passed on, constants apart. */
  private final Set<Node> operands = new LinkedHashSet<>();

  Lags(Loop loop, List<Lag> lags) {
    this.loop = loop;
    this.lags = lags;
    List<Node> sources = lags.stream().map(Lag::source).toList();
    Set<Node> dependent = new HashSet<>(lags.stream().map(Lag::placeholder).toList());
    for (Node node : Order.of(sources, loop::varies)) {
      if (Arrays.stream(node.inputs).anyMatch(dependent::contains)) {
        dependent.add(node);
        step.add(node);
        operands.addAll(List.of(node.inputs));
      }
    }
    operands.addAll(sources);
    operands.removeIf(node -> node.isConstant() || dependent.contains(node));
    if (operands.stream().mapToLong(Node::size).sum() > MAX_OPERANDS) {
      throw new TooLarge("One step of this loop has more than " + MAX_OPERANDS + " operands.");
    }
  }

  /** Defines the placeholders and sources in the loop. */
  void solve(List<Node> wanted, int count, Runnable interrupt) {
    List<Node> inputs = new ArrayList<>(lags.stream().map(Lag::initial).toList());
    List<Node> extras = worthKeeping(wanted);
    // The step may declare an operand's jump to be the seam of a piecewise formula.
    boolean smooth = !jumps(extras, operands.stream().filter(o -> values(o).jumps()).toList());
    for (Node operand : operands) {
      Node values = values(operand);
      inputs.add(smooth && values.jumps() ? values.smooth() : values);
    }
    Scan scan = new Scan(body(extras), count, false, interrupt);
    Node all = scan.rebuild(inputs.toArray(Node[]::new));
    int output = 0;
    for (Lag lag : lags) {
      loop.define(lag, Marker.COLUMN.rebuild(scan.column(all, output++)));
    }
    for (Node extra : extras) {
      loop.define(extra, Marker.COLUMN.rebuild(scan.column(all, output++)));
    }
  }

  private Node values(Node operand) {
    return loop.varies(operand) ? loop.stack(operand) : operand;
  }

  /**
   * The scalars that the step makes from vectors and that are wanted later, such as a filter's
   * normalising constant. To make them again would take those vectors for all iterations.
   */
  private List<Node> worthKeeping(List<Node> wanted) {
    Set<Node> fromVectors = new HashSet<>();
    for (Node node : step) {
      if (node.size > 1 || Arrays.stream(node.inputs).anyMatch(fromVectors::contains)) {
        fromVectors.add(node);
      }
    }
    Set<Node> sources = Set.copyOf(lags.stream().map(Lag::source).toList());
    Predicate<Node> kept = node -> node.size == 1 && fromVectors.contains(node);
    return Order.of(
            wanted,
            node -> loop.varies(node) && !sources.contains(node),
            node -> kept.test(node) ? new Node[0] : node.inputs)
        .stream()
        .filter(kept)
        .toList();
  }

  private Body body(List<Node> extras) {
    Map<Node, Node> inner = new HashMap<>();
    List<Body.Operand> leaves = new ArrayList<>();
    for (Node operand : operands) {
      Node leaf = Node.input(operand.size);
      inner.put(operand, leaf);
      leaves.add(new Body.Operand(leaf, loop.varies(operand)));
    }
    lags.forEach(lag -> inner.put(lag.placeholder(), Node.input(1)));
    UnaryOperator<Node> inside = node -> inner.getOrDefault(node, node);
    step.forEach(node -> inner.put(node, Rewriter.rebuilt(node, inside)));
    List<Body.State> states = new ArrayList<>();
    for (Lag lag : lags) {
      Node leaf = inside.apply(lag.placeholder());
      states.add(new Body.State(leaf, inside.apply(lag.source()), lag.initial().size, true));
    }
    return new Body(states, leaves, extras.stream().map(inside).toList(), jumps(extras, List.of()));
  }

  /** Whether a source or an extra jumps, if just these operands do. */
  private boolean jumps(List<Node> extras, List<Node> given) {
    Set<Node> jumping = new HashSet<>(given);
    for (Node node : step) {
      int inherited = Arrays.stream(node.inputs).anyMatch(jumping::contains) ? Traits.JUMP : 0;
      if ((Traits.of(node.operation, node.inputs, Traits.INPUT | inherited) & Traits.JUMP) != 0) {
        jumping.add(node);
      }
    }
    return Stream.concat(lags.stream().map(Lag::source), extras.stream())
        .anyMatch(jumping::contains);
  }
}
