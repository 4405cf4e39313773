package dev.lowvar.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * A condition that every accepted point meets.
 *
 * @param holds ones and zeros
 * @param enforced false if a failure rejects the point unaided, so that this only explains it
 * @param width the size of the condition in one iteration of the loops around it
 * @param witnesses each of size 1, or of the size of {@code holds}
 */
record Requirement(Node holds, boolean enforced, int width, Object tag, List<Node> witnesses) {
  /** The first failure, given a way to evaluate nodes. */
  Optional<Violation> violation(Function<Node, double[]> evaluate) {
    double[] truths = evaluate.apply(holds);
    for (int i = 0; i < truths.length; i++) {
      if (truths[i] == 0) {
        List<Double> values = new ArrayList<>();
        for (Node witness : witnesses) {
          values.add(evaluate.apply(witness)[witness.size == 1 ? 0 : i]);
        }
        return Optional.of(new Violation(tag, i % width, values));
      }
    }
    return Optional.empty();
  }
}
