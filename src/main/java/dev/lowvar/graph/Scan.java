package dev.lowvar.graph;

import dev.lowvar.graph.Body.State;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs a body {@code count} times. It has an input for each leaf: a state's values before the first
 * iteration, or an operand, which is stacked over the iterations if it varies.
 *
 * <p>The result has a column for each output, stacked likewise. That of a kept state includes its
 * input, so iteration t reads entry t and writes entry t + lag; backwards, the other way round. Any
 * other state has two entries, which the iterations write in turns, and the last value is in front.
 */
final class Scan implements Operation {
  /** Of an iteration, besides its operations. */
  private static final int OVERHEAD = 10;

  final Body body;
  final int count;
  final boolean backwards;

  /** For a run on constants, while the graph is built. */
  final Runnable interrupt;

  /** Where each column begins, and then the size. */
  private final int[] starts;

  Scan(Body body, int count, boolean backwards, Runnable interrupt) {
    this.body = body;
    this.count = count;
    this.backwards = backwards;
    this.interrupt = interrupt;
    starts = new int[body.outputs.size() + 1];
    for (int i = 0; i < body.outputs.size(); i++) {
      long entries = isKept(i) ? (long) count + lag(i) : 2;
      starts[i + 1] = TooLarge.check(starts[i] + entries * body.outputs.get(i).size);
    }
  }

  int size() {
    return starts[body.outputs.size()];
  }

  /** Whether an output's column has an entry for each iteration. */
  boolean isKept(int output) {
    return output >= body.states.size() || body.states.get(output).kept();
  }

  /** The entries of a kept column beyond {@link #count}. */
  int lag(int output) {
    return output < body.states.size() ? body.states.get(output).lag() : 0;
  }

  Node column(Node result, int output) {
    return result.slice(starts[output], starts[output + 1] - starts[output]);
  }

  /** Some entries of a column. */
  Node entries(Node result, int output, int from, int entries) {
    int size = body.outputs.get(output).size;
    return result.slice(starts[output] + from * size, entries * size);
  }

  /** A state's values after the last iteration, from which a further scan could start. */
  Node last(Node result, int state) {
    return entries(result, state, backwards || !isKept(state) ? 0 : count, lag(state));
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
    int result = site.result().slot();
    Track[] leaves = new Track[body.leaves.size()];
    Track[] outputs = new Track[body.outputs.size()];
    for (int i = 0; i < leaves.length; i++) {
      int size = body.leaves.get(i).size;
      leaves[i] =
          i < body.states.size()
              ? track(result, i, false)
              : along(site.input(i).slot(), body.varies(i) ? size : 0);
    }
    for (int i = 0; i < outputs.length; i++) {
      outputs[i] = track(result, i, true);
    }
    return frame -> {
      for (int i = 0; i < body.states.size(); i++) {
        State state = body.states.get(i);
        int before = backwards ? (state.lag() - 1) * state.leaf().size : 0;
        frame.copy(
            frame.at(leaves[i].first() - before),
            frame.at(site.input(i)),
            state.lag() * state.leaf().size);
      }
      frame.runner(body).run(frame, count, leaves, outputs, result + size());
    };
  }

  /** Where the iterations read or write a column. */
  private Track track(int result, int output, boolean writes) {
    int start = result + starts[output];
    int size = body.outputs.get(output).size;
    if (isKept(output)) {
      return along(start + (writes == backwards ? 0 : lag(output) * size), size);
    }
    int first = (count + (writes ? 1 : 0)) % 2;
    return new Track(start + first * size, start + (1 - first) * size, 0);
  }

  private Track along(int start, int stride) {
    int first = start + (backwards ? (count - 1) * stride : 0);
    int step = backwards ? -stride : stride;
    return new Track(first, first + step, 2 * step);
  }

  @Override
  public int scratch(Node node) {
    return ScalarRunner.fits(body) ? body.program().layout.slots() : 0;
  }

  @Override
  public double work(Node node) {
    return count * (body.program().work() + OVERHEAD);
  }

  @Override
  public boolean jumps(Node[] inputs) {
    return body.jumps;
  }
}
