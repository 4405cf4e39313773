package dev.lowvar.graph;

import static java.util.Objects.requireNonNull;

import dev.lowvar.graph.Stretch.Rows;
import dev.lowvar.numeric.Arithmetic;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * Takes long sums a stretch of rows at a time, where tiles alone would leave whole vectors in
 * memory. One sweep keeps a recurrence's state at the start of each stretch, and the gradient's
 * sweep, backwards, makes the rows again from there: checkpointing, as in Griewank (1992).
 */
final class Sweeps {
  /** Each turn makes its pieces from the data again, so beyond this all nodes are kept whole. */
  private static final int MAX_TURNS = 4;

  private final Itinerary itinerary;
  private final Map<Node, Node> replaced = new HashMap<>();
  private final Map<Rows, Node> states = new HashMap<>();
  private final List<List<Node>> phases = new ArrayList<>();

  private Sweeps(Itinerary itinerary) {
    this.itinerary = itinerary;
  }

  /** Nodes to compute, list by list. The last list stands for the outputs. */
  static List<List<Node>> of(List<Node> outputs) {
    List<Node> order = Order.of(outputs, node -> !node.isConstant());
    if (order.stream()
        .noneMatch(n -> n.size >= Division.FEWEST_ROWS || n.operation instanceof Leg)) {
      return List.of(outputs);
    }
    Itinerary inPieces = new Itinerary(order, new Division(order, outputs));
    Sweeps sweeps =
        new Sweeps(
            inPieces.turns() <= MAX_TURNS
                ? inPieces
                : new Itinerary(order, new Division(order, order)));
    sweeps.itinerary.sweeps().forEach(sweeps::make);
    sweeps.phases.add(outputs.stream().map(sweeps::whole).toList());
    return sweeps.phases;
  }

  private void make(List<Itinerary.Visit> sweep) {
    Map<Node, Deque<Node>> partialSums = new HashMap<>();
    for (int i = 0; i < sweep.size(); i++) {
      Itinerary.Visit visit = sweep.get(i);
      Function<Rows, Node> pieces = make(visit.stretch());
      List<Node> phase = new ArrayList<>();
      for (Rows terms : visit.sums()) {
        Deque<Node> earlier =
            partialSums.computeIfAbsent(terms.node(), unused -> new ArrayDeque<>());
        Node sum = pieces.apply(terms);
        // Adding in pairs gives the same bits in either direction.
        for (int pairs = Integer.numberOfTrailingZeros(i + 1); pairs > 0; pairs--) {
          sum = new Node(new Elementwise(Arithmetic.ADD), sum.size, earlier.pop(), sum);
        }
        earlier.push(sum);
        phase.add(sum);
      }
      for (Rows state : visit.states()) {
        // A copy, as a slice would keep its whole piece.
        Node copy = new Node(new Broadcast(1), 1, pieces.apply(state));
        states.put(state, copy);
        phase.add(copy);
      }
      phases.add(phase);
    }
    partialSums.forEach((sink, sums) -> replaced.put(sink, sums.element()));
  }

  private Function<Rows, Node> make(Stretch stretch) {
    return stretch.make(this::whole, state -> requireNonNull(states.get(state)));
  }

  /** A node on the sums and excerpts that replace those beneath it. */
  private Node whole(Node root) {
    if (!replaced.containsKey(root)) {
      for (Node node : Order.of(List.of(root), n -> !replaced.containsKey(n), itinerary::needs)) {
        replaced.put(node, replace(node));
      }
    }
    return requireNonNull(replaced.get(root));
  }

  private Node replace(Node node) {
    Stretch excerpt = itinerary.excerpt(node);
    if (node.operation instanceof Leg leg) {
      Node scan = leg.on(node, this::whole, make(requireNonNull(excerpt)));
      // At once, or the operands of later legs would be made first, and wait in memory.
      phases.add(List.of(scan));
      return scan;
    }
    if (excerpt != null) {
      return make(excerpt).apply(Rows.ofSlice(node));
    }
    Node[] inputs = Arrays.stream(node.inputs).map(this::whole).toArray(Node[]::new);
    return Arrays.equals(inputs, node.inputs) ? node : new Node(node.operation, node.size, inputs);
  }
}
