package dev.lowvar.graph;

import java.util.ArrayList;
import java.util.List;

/**
 * Runs a body {@code count} times, passing its state on. The inputs are the first state and then
 * the body's operands, with those that vary stacked over the iterations. The result has a column
 * for each node that the body reports, stacked likewise, and then the last state.
 *
 * @param backwards whether the last iteration runs first
 * @param interrupt for a run on constants, while the graph is built
 */
record Scan(Body body, int count, boolean backwards, Runnable interrupt) implements Operation {
  /** Of an iteration, besides its operations and the rows that it copies. */
  private static final int OVERHEAD = 10;

  int size() {
    return TooLarge.check(start(body.reported.size()) + body.next.size);
  }

  /** The row at which a column begins. */
  long start(int column) {
    return (long) count * body.reported.stream().limit(column).mapToInt(Node::size).sum();
  }

  Node column(Node result, int column) {
    return result.slice((int) start(column), count * body.reported.get(column).size);
  }

  Node state(Node result) {
    return result.slice(result.size - body.next.size, body.next.size);
  }

  /** Whether an input is stacked over the iterations. */
  boolean varies(int input) {
    return input > 0 && body.operands.get(input - 1).varies();
  }

  @Override
  public Node rebuild(Node... inputs) {
    return Constants.fold(new Node(this, size(), inputs), interrupt);
  }

  @Override
  public Node stack(Node node, Iterations inputs) {
    List<Node> scans = new ArrayList<>();
    for (int t = 0; t < inputs.count; t++) {
      Node[] own = node.inputs.clone();
      for (int i = 0; i < own.length; i++) {
        own[i] = inputs.get(i).slice(inputs.varies(i) ? t * own[i].size : 0, own[i].size);
      }
      scans.add(rebuild(own));
    }
    return Node.concat(scans);
  }

  @Override
  public void pullBack(Node node, Node adjoint, Adjoints adjoints) {
    new ScanAdjoint(this, node, adjoint).addTo(adjoints);
  }

  @Override
  public Step step(Site site) {
    return new ScanStep(this, site);
  }

  @Override
  public double work(Node node) {
    Program program = body.program();
    return count * (program.work() + program.input.size + program.outputSlots.length + OVERHEAD);
  }

  @Override
  public boolean jumps(Node[] inputs) {
    return body.next.jumps() || body.reported.stream().anyMatch(Node::jumps);
  }
}
