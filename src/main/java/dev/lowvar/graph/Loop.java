package dev.lowvar.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * A loop whose body is recorded once, with {@link #index} in place of the counter, and then spread
 * over all iterations, so that it costs as many nodes as its vectorised form. Stack the results,
 * commit, and close; closing without a commit drops the body's requirements and prints. Nodes that
 * depend on the index mean nothing once the loop is closed.
 */
public final class Loop implements AutoCloseable {
  /**
   * A placeholder that has the value which a scalar {@code source} had some iterations earlier.
   *
   * @param initial its values until then; their number is the lag
   */
  public record Lag(Node placeholder, Node initial, Node source) {}

  private final Graph graph;
  private final Node index;
  private final int count;
  private final Map<Node, Node> stacked = new HashMap<>();
  private final int firstRequirement;
  private boolean committed;

  Loop(Graph graph, Node index, int count, int firstRequirement) {
    this.graph = graph;
    this.index = index;
    this.count = count;
    this.firstRequirement = firstRequirement;
    stacked.put(index, Node.range(count));
  }

  /** A scalar that runs from 0 to count - 1. */
  public Node index() {
    return index;
  }

  /** A scalar whose values are given later, by {@link #define} or {@link #recur}. */
  public Node placeholder() {
    return new Node(Leaf.INPUT, 1, index.loopDepth, null);
  }

  /** Gives a placeholder its value in each iteration. */
  public void define(Node placeholder, Node values) {
    stacked.put(placeholder, values);
  }

  /**
   * Defines placeholders whose sources may depend on any of them.
   *
   * @param wanted nodes that will be stacked; only the speed depends on this
   */
  public void recur(List<Lag> lags, List<Node> wanted) {
    for (List<Lag> tier : Tiers.of(this, lags)) {
      Dependence dependence = new Dependence(this, tier);
      dependence.solveSingly(this::solveWithoutScan);
      for (List<Lag> group : dependence.groups()) {
        new Lags(this, group).solve(wanted, count, graph.interrupt);
      }
    }
  }

  private boolean solveWithoutScan(Lag lag, boolean readsItself) {
    Node series = null;
    if (!readsItself) {
      series = Node.concat(lag.initial, stack(lag.source));
    } else if (lag.initial.size == 1) {
      series = LinearState.solve(this, lag.placeholder, lag.initial, lag.source);
    }
    if (series != null) {
      define(lag, series);
    }
    return series != null;
  }

  /** The series has the initial values, and then the source in each iteration. */
  void define(Lag lag, Node series) {
    define(lag.placeholder, series.slice(0, count));
    if (varies(lag.source)) {
      stacked.putIfAbsent(lag.source, series.slice(lag.initial.size, count));
    }
  }

  /** Whether a node differs between the iterations of this loop, the innermost open one. */
  public boolean varies(Node node) {
    return node.loopDepth == index.loopDepth;
  }

  /** The node's values in iteration 0, then in iteration 1, and so on. */
  public Node stack(Node node) {
    if (!varies(node)) {
      return Segments.tile(node, count);
    }
    for (Node next :
        Order.of(List.of(node), input -> varies(input) && !stacked.containsKey(input))) {
      Node[] inputs = next.inputs.clone();
      boolean[] varying = new boolean[inputs.length];
      for (int i = 0; i < inputs.length; i++) {
        varying[i] = varies(inputs[i]);
        inputs[i] = stacked.getOrDefault(inputs[i], inputs[i]);
      }
      TooLarge.product(count, next.size);
      stacked.put(next, next.operation.stack(next, new Iterations(count, inputs, varying)));
    }
    return Objects.requireNonNull(stacked.get(node));
  }

  /** The elementwise sum of a node over the iterations. */
  public Node sum(Node node) {
    if (!varies(node)) {
      return node.times(count);
    }
    Node all = stack(node);
    return node.size == 1 ? all.sum() : Matrices.transpose(all, count, node.size).sums(node.size);
  }

  /**
   * Spreads the body's requirements and prints over the iterations.
   *
   * @throws Violation.Certain if one fails whatever the inputs are
   */
  public void commit() {
    for (Requirement requirement : graph.removeFrom(firstRequirement)) {
      graph.add(stack(requirement));
    }
    committed = true;
  }

  @Override
  public void close() {
    if (!committed) {
      graph.removeFrom(firstRequirement);
    }
    graph.closeLoop();
  }

  private Requirement stack(Requirement requirement) {
    Node holds = requirement.holds();
    boolean repeated = varies(holds);
    List<Node> witnesses = new ArrayList<>();
    for (Node witness : requirement.witnesses()) {
      if (!repeated) {
        witnesses.add(varies(witness) ? stack(witness).slice(0, witness.size) : witness);
      } else {
        witnesses.add(
            witness.size == 1 && !varies(witness) ? witness : stack(witness.broadcast(holds.size)));
      }
    }
    return new Requirement(
        repeated ? stack(holds) : holds,
        requirement.enforced(),
        requirement.width(),
        requirement.tag(),
        witnesses);
  }
}
