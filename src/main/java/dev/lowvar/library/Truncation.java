package dev.lowvar.library;

import dev.lowvar.graph.Node;
import dev.lowvar.numeric.special.Logs;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The factor that makes a truncated distribution integrate to 1. */
final class Truncation {
  private Truncation() {}

  static Node logFactor(
      Call call, Univariate family, Optional<Value> lower, Optional<Value> upper) {
    int count = call.commonSize(IntStream.range(0, call.arguments().size()).toArray());
    if (count == 0) {
      return Node.ZERO;
    }
    Node from = lower.map(Value::node).orElse(Nodes.NEGATIVE_INFINITY);
    Node to = upper.map(Value::node).orElse(Nodes.INFINITY);
    call.demand(from.size() == 1 && to.size() == 1, "the bounds of a truncation must be scalars");
    call.subject(0).between(from, to);
    boolean discrete = family.support().discrete();
    List<Node> start = at(call, discrete ? from.minus(1) : from);
    List<Node> end = at(call, to);
    Node below = family.logTail(Side.LOWER, end);
    Node above = family.logTail(Side.UPPER, start);
    if (lower.isEmpty() || upper.isEmpty()) {
      return Total.over(count).minus(lower.isEmpty() ? below : above).sum();
    }
    // Subtracting within the nearer tail keeps the digits of an interval that lies far out.
    Node mass =
        Maths.piecewise(
            above.less(Node.constant(-Logs.LOG_TWO)),
            Maths.logDiffExp(above, family.logTail(Side.UPPER, end)),
            Maths.logDiffExp(below, family.logTail(Side.LOWER, start)));
    return Total.over(count).minus(mass).sum();
  }

  private static List<Node> at(Call call, Node variate) {
    List<Node> arguments = new ArrayList<>(call.arguments().stream().map(Value::node).toList());
    arguments.set(0, variate);
    return arguments;
  }
}
