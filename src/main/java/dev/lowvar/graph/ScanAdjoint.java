package dev.lowvar.graph;

import dev.lowvar.graph.Body.Operand;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The gradient of a {@link Scan}, which is a scan the other way. Its state is the adjoint of the
 * first one's, and then the sums so far for the operands that all iterations share. It takes each
 * iteration again, so the body must report every leaf of its state that it does more than pass on.
 */
final class ScanAdjoint {
  private final Scan scan;
  private final Body body;
  private final Node node;
  private final Node adjoint;

  /** What the other body may read, with the values. */
  private final Map<Operand, Node> offered = new LinkedHashMap<>();

  ScanAdjoint(Scan scan, Node node, Node adjoint) {
    this.scan = scan;
    this.node = node;
    this.adjoint = adjoint;
    body = scan.body();
    for (int i = 0; i < body.operands.size(); i++) {
      offered.put(body.operands.get(i), node.inputs[i + 1]);
    }
    for (int i = 0; i < body.reported.size(); i++) {
      if (body.state.contains(body.reported.get(i))) {
        offered.put(new Operand(body.reported.get(i), true), scan.column(node, i));
      }
    }
  }

  void addTo(Adjoints adjoints) {
    List<Node> leaves = new ArrayList<>(body.state);
    List<Integer> wanted = new ArrayList<>();
    for (int input = 1; input < node.inputs.length; input++) {
      if (adjoints.wants(node.inputs[input])) {
        wanted.add(input);
        leaves.add(body.operands.get(input - 1).leaf());
      }
    }
    Node ofNext = Node.input(body.next.size);
    List<Node> pulled = Gradient.pullBack(body.results(), ofResults(ofNext), leaves);
    List<Node> state = new ArrayList<>(List.of(ofNext));
    List<Node> next = new ArrayList<>(pulled.subList(0, body.state.size()));
    List<Node> reported = new ArrayList<>();
    for (int i = 0; i < wanted.size(); i++) {
      Node ofOperand = pulled.get(body.state.size() + i);
      if (scan.varies(wanted.get(i))) {
        reported.add(ofOperand);
      } else {
        Node sum = Node.input(ofOperand.size);
        state.add(sum);
        next.add(sum.plus(ofOperand));
      }
    }
    Node all = run(state, Node.concat(next), reported);
    int at = all.size - state.stream().mapToInt(Node::size).sum();
    adjoints.add(node.inputs[0], all.slice(at, ofNext.size));
    at += ofNext.size;
    int column = 0;
    for (int input : wanted) {
      int size = node.inputs[input].size;
      adjoints.add(node.inputs[input], all.slice(scan.varies(input) ? column : at, size));
      column += scan.varies(input) ? size : 0;
      at += scan.varies(input) ? 0 : size;
    }
  }

  /** The adjoint of one iteration's results. */
  private Node ofResults(Node ofNext) {
    List<Node> parts = new ArrayList<>(List.of(ofNext));
    for (int i = 0; i < body.reported.size(); i++) {
      int size = body.reported.get(i).size;
      Node column = scan.column(adjoint, i);
      Node leaf = Node.input(size);
      offered.put(new Operand(leaf, true), column);
      parts.add(Constants.allAre(column, 0) ? Node.ZERO.broadcast(size) : leaf);
    }
    return Node.concat(parts);
  }

  private Node run(List<Node> state, Node next, List<Node> reported) {
    Set<Node> read = new HashSet<>(Order.of(reported));
    read.addAll(Order.of(List.of(next)));
    offered.keySet().removeIf(operand -> !read.contains(operand.leaf()));
    List<Node> inputs = new ArrayList<>();
    inputs.add(Node.concat(scan.state(adjoint), Node.ZERO.broadcast(next.size - body.next.size)));
    inputs.addAll(offered.values());
    Body back = new Body(state, List.copyOf(offered.keySet()), next, reported);
    return new Scan(back, scan.count(), !scan.backwards(), scan.interrupt())
        .rebuild(inputs.toArray(Node[]::new));
  }
}
