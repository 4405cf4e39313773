package dev.lowvar.graph;

import dev.lowvar.numeric.Blocks;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;

/** Folding, and questions about constants. */
final class Constants {
  /** Folding cannot be interrupted, so one operation gets a few seconds at most. */
  private static final double MAX_WORK = 1e10;

  private Constants() {}

  /** The node, run at once if its inputs are constant. */
  static Node fold(Operation operation, int size, Node... inputs) {
    return fold(new Node(operation, size, inputs), () -> {});
  }

  static Node fold(Node node, Runnable interrupt) {
    if (node.size == 0) {
      return Node.constant();
    }
    if (!all(node.inputs)) {
      return node;
    }
    Operation operation = node.operation;
    if (operation.work(node) > MAX_WORK) {
      throw new TooLarge("This one operation on data needs more than 10 billion steps.");
    }
    Place[] places = new Place[node.inputs.length];
    int slots = 0;
    for (int i = 0; i < places.length; i++) {
      places[i] = new Place(slots, false);
      slots += operation.readsConstant(i) ? 0 : node.inputs[i].size;
    }
    Frame frame = new Frame(new Blocks(), interrupt);
    frame.resize(slots + node.size + operation.scratch(node), 1);
    for (int i = 0; i < places.length; i++) {
      if (!operation.readsConstant(i)) {
        frame.load(node.inputs[i], places[i].slot());
      }
    }
    operation.step(new Site(node, new Place(slots, false), List.of(places))).run(frame);
    return Node.constant(
        Arrays.copyOfRange(frame.memory, frame.at(slots), frame.at(slots + node.size)));
  }

  static boolean all(Node[] nodes) {
    for (Node node : nodes) {
      if (!node.isConstant()) {
        return false;
      }
    }
    return true;
  }

  /** Whether the node is a constant with this value throughout. */
  static boolean allAre(Node node, double value) {
    return allMatch(node, x -> x == value);
  }

  static boolean finite(Node node) {
    return allMatch(node, Double::isFinite);
  }

  static boolean allMatch(Node node, DoublePredicate test) {
    if (!node.isConstant()) {
      return false;
    }
    for (double value : node.values()) {
      if (!test.test(value)) {
        return false;
      }
    }
    return true;
  }
}
