package dev.lowvar.graph;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The requirements and prints of one part of a model, in order. */
public final class Requirements {
  public static final Requirements NONE = new Requirements(List.of());

  private final List<Requirement> all;

  Requirements(List<Requirement> all) {
    this.all = List.copyOf(all);
  }

  /** These, and then the others. */
  public Requirements and(Requirements others) {
    return new Requirements(Stream.concat(all.stream(), others.all.stream()).toList());
  }

  /** A scalar that is 1 where all hold, else 0. Computing it prints. It is no jump. */
  public Node hold() {
    Node met = Node.ZERO;
    double count = 0;
    for (Requirement requirement : all) {
      if (requirement.enforced()) {
        met = met.plus(requirement.holds().sum());
        count += requirement.holds().size;
      }
    }
    return met.equalTo(Node.constant(count)).smooth();
  }

  /** The first requirement that fails at a point. Slow: it compiles a program. */
  public Optional<Violation> firstViolation(
      Node input, double[] point, long seed, Runnable interrupt) {
    List<Node> met = all.stream().map(requirement -> requirement.holds().sum()).toList();
    double[] counts = Program.compile(input, Node.concat(met)).evaluate(point, seed, interrupt);
    return IntStream.range(0, counts.length)
        .filter(i -> counts[i] != all.get(i).holds().size)
        .mapToObj(all::get)
        .findFirst()
        .flatMap(
            failed ->
                failed.violation(
                    node -> Program.compile(input, node).evaluate(point, seed, interrupt)));
  }
}
