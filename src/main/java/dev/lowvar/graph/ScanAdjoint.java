package dev.lowvar.graph;

import dev.lowvar.graph.Body.Operand;
import dev.lowvar.graph.Body.State;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The gradient of a forward {@link Scan} whose states are all kept. It is a scan backwards, which
 * takes each step again from those states. Its own states are their adjoints, at the same lags, and
 * the sums so far for the operands that all iterations share.
 */
final class ScanAdjoint {
  private final Scan scan;
  private final Body body;
  private final Node node;
  private final Node adjoint;

  /** The states of the other body, with their values before it runs. */
  private final Map<State, Node> states = new LinkedHashMap<>();

  /** What it may read, with the values. */
  private final Map<Operand, Node> offered = new LinkedHashMap<>();

  ScanAdjoint(Scan scan, Node node, Node adjoint) {
    this.scan = scan;
    this.node = node;
    this.adjoint = adjoint;
    body = scan.body;
    for (int i = 0; i < body.leaves.size(); i++) {
      boolean state = i < body.states.size();
      offered.put(
          new Operand(body.leaves.get(i), state || body.varies(i)),
          state ? scan.entries(node, i, 0, scan.count) : node.inputs[i]);
    }
  }

  void addTo(Adjoints adjoints) {
    int carried = body.states.size();
    List<Node> ofOutputs = new ArrayList<>();
    for (int i = 0; i < body.outputs.size(); i++) {
      ofOutputs.add(i < carried ? Node.input(body.outputs.get(i).size) : fromOutside(i));
    }
    List<Node> ofLeaves =
        Gradient.pullBack(Node.concat(body.outputs), Node.concat(ofOutputs), body.leaves);
    List<Integer> passed = new ArrayList<>();
    List<Integer> stacked = new ArrayList<>();
    for (int i = 0; i < body.leaves.size(); i++) {
      Node own = ofLeaves.get(i);
      if (i < carried) {
        int lag = scan.lag(i);
        passed.add(i);
        states.put(
            new State(ofOutputs.get(i), own.plus(fromOutside(i)), lag, lag > 1),
            scan.entries(adjoint, i, scan.count, lag));
      } else if (adjoints.wants(node.inputs[i]) && body.varies(i)) {
        stacked.add(i);
      } else if (adjoints.wants(node.inputs[i])) {
        Node sum = Node.input(own.size);
        passed.add(i);
        states.put(new State(sum, sum.plus(own), 1, false), Node.ZERO.broadcast(own.size));
      }
    }
    Scan back = reverse(stacked.stream().map(ofLeaves::get).toList());
    List<Node> inputs = new ArrayList<>(states.values());
    back.body.operands.forEach(operand -> inputs.add(offered.get(operand)));
    Node all = back.rebuild(inputs.toArray(Node[]::new));
    for (int i = 0; i < passed.size(); i++) {
      adjoints.add(node.inputs[passed.get(i)], back.last(all, i));
    }
    for (int i = 0; i < stacked.size(); i++) {
      adjoints.add(node.inputs[stacked.get(i)], back.column(all, passed.size() + i));
    }
  }

  /** What the users of a column add to the adjoint of one iteration's entry. */
  private Node fromOutside(int output) {
    Node entries = scan.entries(adjoint, output, 0, scan.count);
    int size = body.outputs.get(output).size;
    if (Constants.allAre(entries, 0)) {
      return Node.ZERO.broadcast(size);
    }
    Node leaf = Node.input(size);
    offered.put(new Operand(leaf, true), entries);
    return leaf;
  }

  private Scan reverse(List<Node> reported) {
    Set<Node> read = new HashSet<>(Order.of(reported));
    read.addAll(Order.of(states.keySet().stream().map(State::source).toList()));
    List<Operand> operands =
        offered.keySet().stream().filter(o -> read.contains(o.leaf())).toList();
    Body back = new Body(List.copyOf(states.keySet()), operands, reported, body.jumps);
    return new Scan(back, scan.count, true, scan.interrupt);
  }
}
