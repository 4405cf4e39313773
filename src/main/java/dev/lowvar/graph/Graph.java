package dev.lowvar.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * Records what a model does besides computing {@link Node}s: requirements, prints, random draws,
 * calls and loops. For one thread.
 */
public final class Graph {
  final Runnable interrupt;
  private final List<Requirement> requirements = new ArrayList<>();
  private final List<Node> loopIndices = new ArrayList<>();
  private Node mask = Node.ONE;
  private Node seed = Leaf.POINT_SEED;
  private int draws;

  /** The interrupt is called while a routine runs on constants. */
  public Graph(Runnable interrupt) {
    this.interrupt = interrupt;
  }

  public Graph() {
    this(() -> {});
  }

  /** The scalar condition under which the code being recorded runs; at first, 1. */
  public Node mask() {
    return mask;
  }

  /** Requirements and prints recorded from now on apply only where this scalar is true. */
  public void setMask(Node mask) {
    this.mask = mask;
  }

  /**
   * Rejects each point at which the mask is true and an element of the condition is not.
   *
   * @param tag identifies the requirement in a {@link Violation}
   * @param witnesses values to report with it, each of size 1 or of the condition's size
   * @throws Violation.Certain if it fails whatever the inputs are
   */
  public void require(Node condition, Object tag, Node... witnesses) {
    add(new Requirement(wherever(condition), true, condition.size, tag, List.of(witnesses)));
  }

  /**
   * As {@link #require}, for a condition whose failure makes the density NaN or negative infinity
   * by itself. It is computed only to explain a rejection, so it costs nothing.
   */
  public void expect(Node condition, Object tag, Node... witnesses) {
    add(new Requirement(wherever(condition), false, condition.size, tag, List.of(witnesses)));
  }

  private Node wherever(Node condition) {
    return mask.select(condition.truth(), Node.ONE);
  }

  /** Prints where the mask is true: now if all is constant, else with the requirements. */
  public void print(Node values, Printer printer) {
    Node everyTime = mask;
    for (Node index : loopIndices) {
      everyTime = everyTime.and(index.equalTo(index));
    }
    Node printed = call(new Printing(printer), Node.concat(everyTime, values), 1);
    add(new Requirement(printed, true, 1, printer, List.of()));
  }

  /** Hands over the requirements and prints recorded since the last call, outside any loop. */
  public Requirements takeRequirements() {
    return new Requirements(removeFrom(0));
  }

  /**
   * Draws {@code size} independent numbers. Each depends only on the point's seed, its parameters,
   * the draws recorded before it, its element and its iteration.
   *
   * @param parameters each of size 1 or {@code size}
   */
  public Node random(Draw draw, int size, Node... parameters) {
    Node key = Randomness.split(seed, Node.constant(draws++));
    for (Node index : loopIndices) {
      key = Randomness.split(key, index);
    }
    return Randomness.draw(draw, Randomness.split(key, Node.range(size)), parameters);
  }

  /** From now on draws come from this seed, so those with constant parameters are constants. */
  public void useFixedSeed(long fixed) {
    seed = Node.constant(Randomness.key(fixed));
  }

  /** From now on draws come from each point's own seed, as they do at first. */
  public void usePointSeeds() {
    seed = Leaf.POINT_SEED;
  }

  /** The {@code size} outputs of a routine. It runs whatever the mask, and now on a constant. */
  public Node call(Routine routine, Node input, int size) {
    return new Call(routine, 1, size, interrupt).rebuild(input);
  }

  /** Opens a loop of {@code count} independent iterations, at least one. */
  public Loop loop(int count) {
    Node index = new Node(Leaf.LOOP_INDEX, 1, loopIndices.size() + 1, null);
    Loop loop = new Loop(this, index, count, requirements.size());
    loopIndices.add(index);
    return loop;
  }

  /** The body's results for index 0 to count - 1, one after another. */
  public Node map(int count, UnaryOperator<Node> body) {
    try (Loop loop = loop(count)) {
      Node results = loop.stack(body.apply(loop.index()));
      loop.commit();
      return results;
    }
  }

  void add(Requirement requirement) {
    Node holds = requirement.holds();
    if (holds.isConstant() && Constants.allAre(holds, 1)) {
      return;
    }
    if (holds.isConstant()) {
      Function<Node, double[]> known =
          node ->
              (node.isConstant() ? node : Node.constant(Double.NaN).broadcast(node.size)).values();
      throw new Violation.Certain(requirement.violation(known).orElseThrow());
    }
    requirements.add(requirement);
  }

  List<Requirement> removeFrom(int first) {
    List<Requirement> tail = requirements.subList(first, requirements.size());
    List<Requirement> removed = List.copyOf(tail);
    tail.clear();
    return removed;
  }

  void closeLoop() {
    loopIndices.remove(loopIndices.size() - 1);
  }
}
