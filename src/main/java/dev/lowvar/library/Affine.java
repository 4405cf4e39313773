package dev.lowvar.library;

import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Node;
import java.util.List;

/** An offset and a multiplier, which change the scale of sampling but constrain nothing. */
record Affine(Node offset, Node multiplier) implements Constraint {
  @Override
  public int freeSize(List<Integer> shape) {
    return Value.count(shape);
  }

  @Override
  public Transformed constrain(CallSite site, Node free, List<Integer> shape) {
    Domain.FINITE.require(new Subject(site, "The offset", -1, Nodes.vector(offset), 0));
    Domain.POSITIVE.require(new Subject(site, "The multiplier", -1, Nodes.vector(multiplier), 0));
    return new Transformed(
        multiplier.times(free).plus(offset), Total.over(free.size()).plus(multiplier.log()).sum());
  }

  @Override
  public Node unconstrain(Graph graph, Node elements, List<Integer> shape) {
    return elements.minus(offset).divide(multiplier);
  }

  @Override
  public void check(CallSite site, String name, Value value, double tolerance) {}
}
