package dev.lowvar.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Runs the part of a loop's body that passes a state from one iteration to the next, and gives the
 * state at the start of each. What does not depend on the state is computed beforehand, for all
 * iterations at once. The input is the first state, followed by those operands.
 */
final class Scan implements Routine {
  /** Of one step, each of which is copied at every iteration. */
  private static final int MAX_OPERANDS = 4096;

  /** The work of running a program at all. Cheap iterations are run several at a time. */
  private static final int STEP_OVERHEAD = 100;

  private static final int LONGEST_LEAP = 32;

  private final int count;
  private final int stateSize;
  private final Leap single;
  private final Leap several;

  private Scan(int count, Leap.Body body) {
    this.count = count;
    stateSize = body.state().size();
    single = new Leap(body, 1);
    double worthwhile =
        LONGEST_LEAP * STEP_OVERHEAD / (single.forward.work() + body.nodes().size());
    int iterations = (int) Math.min(Math.min(LONGEST_LEAP, count - 1), worthwhile);
    several = iterations > 1 ? new Leap(body, iterations) : single;
  }

  /** See {@link Loop#recur}. */
  static Node of(Graph graph, Loop loop, int count, List<Node> state, Node first, Node next) {
    Set<Node> dependent = new HashSet<>(state);
    List<Node> step = new ArrayList<>();
    Set<Node> read = new LinkedHashSet<>();
    for (Node node : Order.of(List.of(next), loop::varies)) {
      if (Arrays.stream(node.inputs).anyMatch(dependent::contains)) {
        dependent.add(node);
        step.add(node);
        Arrays.stream(node.inputs)
            .filter(n -> !dependent.contains(n) && !n.isConstant())
            .forEach(read::add);
      }
    }
    if (!dependent.contains(next)) {
      return Node.concat(first, loop.stack(next).slice(0, (count - 1) * next.size));
    }
    if (read.stream().mapToLong(Node::size).sum() > MAX_OPERANDS) {
      throw new TooLarge("One step of this loop has more than " + MAX_OPERANDS + " operands.");
    }
    List<Node> parts = new ArrayList<>(List.of(first));
    List<Leap.Operand> operands = new ArrayList<>();
    int row = first.size;
    for (Node operand : read) {
      operands.add(new Leap.Operand(operand, row, loop.varies(operand) ? operand.size : 0));
      parts.add(loop.varies(operand) ? loop.stack(operand) : operand);
      row = TooLarge.check((long) row + parts.get(parts.size() - 1).size);
    }
    Scan scan = new Scan(count, new Leap.Body(state, step, operands, next));
    Node states = graph.call(scan, Node.concat(parts), TooLarge.product(count, first.size));
    // A call hides the comparisons inside it, so this one stands for them.
    return next.jumps() ? states.equalTo(states).select(states, Node.constant(Double.NaN)) : states;
  }

  @Override
  public double work() {
    return count * (single.forward.work() + STEP_OVERHEAD);
  }

  @Override
  public Worker worker(int capacity, Runnable interrupt) {
    // What is left over after the long leaps is taken singly.
    int split = (count - 1) / several.iterations * several.iterations;
    Stepper head = new Stepper(several, 0, split, capacity, interrupt);
    Stepper tail = new Stepper(single, split, count - 1, capacity, interrupt);
    return new Worker() {
      @Override
      public void forward(double[][] given, double[][] states, int points, boolean gradient) {
        for (int i = 0; i < stateSize; i++) {
          System.arraycopy(given[i], 0, states[i], 0, points);
        }
        head.forward(given, states, points);
        tail.forward(given, states, points);
      }

      @Override
      public void reverse(
          double[][] given, double[][] states, double[][] ofStates, double[][] sum, int points) {
        // The first state's rows carry what later iterations add to the adjoint of a state.
        tail.reverse(given, states, ofStates, sum, points);
        head.reverse(given, states, ofStates, sum, points);
        for (int i = 0; i < stateSize; i++) {
          add(sum[i], ofStates[i], sum[i], points);
        }
      }
    };
  }

  private static void add(double[] a, double[] b, double[] result, int points) {
    for (int p = 0; p < points; p++) {
      result[p] = a[p] + b[p];
    }
  }

  /** Runs the iterations between two states. Its programs read and write borrowed rows. */
  private final class Stepper {
    private final Leap leap;
    private final int from;
    private final int to;
    private final Runnable interrupt;
    private final Executor step;
    private final int made;
    private final double[][] rows;
    private final double[][] results;
    private final double[][] adjoints;

    /** For the adjoints of the last state, and of the operands that all iterations share. */
    private final double[][] spare;

    private @Nullable Executor stepBack;

    Stepper(Leap leap, int from, int to, int capacity, Runnable interrupt) {
      this.leap = leap;
      this.from = from;
      this.to = to;
      this.interrupt = interrupt;
      step = leap.forward.executor(interrupt);
      made = leap.iterations * stateSize;
      results = new double[made][];
      adjoints = new double[stateSize + leap.strides.length][];
      spare = new double[adjoints.length][capacity];
      rows = new double[adjoints.length + made][];
      Arrays.fill(rows, spare[0]);
    }

    void forward(double[][] given, double[][] states, int points) {
      for (int t = from; t < to; t += leap.iterations) {
        borrow(given, states, t);
        System.arraycopy(states, (t + 1) * stateSize, results, 0, made);
        step.run(rows, results, points);
      }
    }

    void reverse(
        double[][] given, double[][] states, double[][] ofStates, double[][] sum, int points) {
      System.arraycopy(sum, 0, adjoints, 0, stateSize);
      for (int t = to - leap.iterations; t >= from; t -= leap.iterations) {
        borrow(given, states, t);
        System.arraycopy(ofStates, (t + 1) * stateSize, rows, adjoints.length, made);
        for (int i = 0, last = rows.length - stateSize; i < stateSize; i++, last++) {
          add(sum[i], rows[last], spare[i], points);
          rows[last] = spare[i];
        }
        for (int j = 0; j < leap.strides.length; j++) {
          adjoints[stateSize + j] = leap.strides[j] == 0 ? spare[stateSize + j] : sum[row(j, t)];
        }
        stepBack = stepBack == null ? leap.backward().executor(interrupt) : stepBack;
        stepBack.run(rows, adjoints, points);
        for (int j = 0; j < leap.strides.length; j++) {
          if (leap.strides[j] == 0) {
            add(sum[row(j, t)], spare[stateSize + j], sum[row(j, t)], points);
          }
        }
      }
    }

    private void borrow(double[][] given, double[][] states, int t) {
      System.arraycopy(states, t * stateSize, rows, 0, stateSize);
      for (int j = 0; j < leap.strides.length; j++) {
        rows[stateSize + j] = given[row(j, t)];
      }
    }

    private int row(int operand, int t) {
      return leap.firstRows[operand] + t * leap.strides[operand];
    }
  }
}
