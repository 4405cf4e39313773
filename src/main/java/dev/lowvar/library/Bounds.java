package dev.lowvar.library;

import static dev.lowvar.library.Maths.piecewise;

import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Node;
import java.util.List;

/** Lower and upper bounds. Where they are constant, the cases that do not apply fold away. */
record Bounds(Node lower, Node upper) implements Constraint {
  @Override
  public int freeSize(List<Integer> shape) {
    return Value.count(shape);
  }

  @Override
  public Transformed constrain(CallSite site, Node free, List<Integer> shape) {
    if (free.size() == 0) {
      return new Transformed(free, Node.ZERO);
    }
    if (!Nodes.isAlways(lower, Double.NEGATIVE_INFINITY)
        && !Nodes.isAlways(upper, Double.POSITIVE_INFINITY)) {
      new Subject(site, "The lower bound", -1, Nodes.vector(lower), 0)
          .require(lower.less(upper), "below the upper bound, {}", "", upper);
    }
    Node width = upper.minus(lower);
    Node inside = lower.plus(width.times(free.invLogit()));
    Node logSlope = width.log().plus(free).minus(free.log1pExp().times(2));
    return new Transformed(
        choose(inside, lower.plus(free.exp()), upper.minus(free.exp()), free),
        choose(logSlope, free, free, Node.ZERO).sum());
  }

  @Override
  public Node unconstrain(Graph graph, Node elements, List<Integer> shape) {
    Node above = elements.minus(lower).log();
    Node below = upper.minus(elements).log();
    return choose(above.minus(below), above, below, elements);
  }

  @Override
  public void check(CallSite site, String name, Value value, double tolerance) {
    new Subject(site, name, -1, value, tolerance).between(lower, upper);
  }

  private Node choose(Node both, Node onlyLower, Node onlyUpper, Node neither) {
    Node hasUpper = upper.equalTo(Nodes.INFINITY).not();
    return piecewise(
        lower.equalTo(Nodes.NEGATIVE_INFINITY),
        piecewise(hasUpper, onlyUpper, neither),
        piecewise(hasUpper, both, onlyLower));
  }
}
