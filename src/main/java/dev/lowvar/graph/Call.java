package dev.lowvar.graph;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Routine} on each of some groups of inputs, with {@code size} outputs a group.
 *
 * @param interrupt for a run on constants, while the graph is built
 */
record Call(Routine routine, int groups, int size, Runnable interrupt) implements Operation {
  @Override
  public Node rebuild(Node... inputs) {
    return Constants.fold(new Node(this, groups * size, inputs), interrupt);
  }

  @Override
  public Node stack(Node node, Iterations inputs) {
    return new Call(routine, inputs.count * groups, size, interrupt).rebuild(inputs.get(0));
  }

  @Override
  public void pullBack(Node node, Node adjoint, Adjoints adjoints) {
    adjoints.add(
        node.inputs[0],
        Derivatives.unlessUnused(new Reverse().rebuild(node, adjoint), adjoint, groups));
  }

  @Override
  public Step step(Site site) {
    return frame -> {
      State state = frame.calls.computeIfAbsent(site.node(), State::new);
      Routine.Worker worker = state.workerFor(frame);
      state.read(frame, site.input(0), state.input);
      worker.forward(state.input, state.output, groups * frame.points, state.gradient);
      state.write(frame, state.output, site.result());
    };
  }

  @Override
  public double work(Node node) {
    return groups * routine.work();
  }

  /** The adjoint of a call's input, from the call and its adjoint. */
  record Reverse() implements Operation {
    @Override
    public Node rebuild(Node... inputs) {
      return new Node(this, inputs[0].inputs[0].size, inputs);
    }

    @Override
    public Step step(Site site) {
      return frame -> {
        State state = Objects.requireNonNull(frame.calls.get(site.node().inputs[0]));
        state.read(frame, site.input(1), state.outputAdjoint);
        for (double[] row : state.inputAdjoint) {
          Arrays.fill(row, 0);
        }
        state
            .workerFor(frame)
            .reverse(
                state.input,
                state.output,
                state.outputAdjoint,
                state.inputAdjoint,
                state.call.groups * frame.points);
        state.write(frame, state.inputAdjoint, site.result());
      };
    }

    @Override
    public double work(Node node) {
      return 2 * node.inputs[0].operation.work(node.inputs[0]);
    }
  }

  /** A worker and its tables. Column g * points + p holds group g of point p. */
  static final class State {
    /** Whether the program has a reverse call. */
    boolean gradient;

    private final Call call;
    private final int inputSize;
    private Routine.@Nullable Worker worker;
    private int capacity;
    private double[][] input = {};
    private double[][] output = {};
    private double[][] inputAdjoint = {};
    private double[][] outputAdjoint = {};

    State(Node node) {
      call = (Call) node.operation;
      inputSize = node.inputs[0].size / call.groups;
    }

    private Routine.Worker workerFor(Frame frame) {
      if (worker == null || capacity < call.groups * frame.width) {
        capacity = call.groups * frame.width;
        input = new double[inputSize][capacity];
        output = new double[call.size][capacity];
        inputAdjoint = new double[gradient ? inputSize : 0][capacity];
        outputAdjoint = new double[gradient ? call.size : 0][capacity];
        worker = call.routine.worker(capacity, frame.interrupt);
      }
      return worker;
    }

    private void read(Frame frame, Place from, double[][] table) {
      for (int i = 0; i < call.groups * table.length; i++) {
        System.arraycopy(
            frame.memory,
            frame.at(from) + i * frame.width,
            table[i % table.length],
            i / table.length * frame.points,
            frame.points);
      }
    }

    private void write(Frame frame, double[][] table, Place to) {
      for (int i = 0; i < call.groups * table.length; i++) {
        System.arraycopy(
            table[i % table.length],
            i / table.length * frame.points,
            frame.memory,
            frame.at(to) + i * frame.width,
            frame.points);
      }
    }
  }
}
