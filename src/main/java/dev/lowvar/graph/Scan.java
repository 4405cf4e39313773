package dev.lowvar.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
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

  private static final int STEP_OVERHEAD = 100;

  private final int count;
  private final int stateSize;
  private final Node input;
  private final Node next;
  private final Program forward;

  /** For each operand of a step, its row in iteration 0 and the distance to the next. */
  private final int[] firstRows;

  private final int[] strides;
  private @Nullable Program backward;

  private Scan(int count, Node input, Node next, int[] firstRows, int[] strides) {
    this.count = count;
    this.input = input;
    this.next = next;
    this.firstRows = firstRows;
    this.strides = strides;
    stateSize = next.size;
    forward = Program.compile(input, next);
  }

  /** See {@link Loop#recur}. */
  static Node of(Graph graph, Loop loop, int count, List<Node> state, Node first, Node next) {
    Set<Node> dependent = new HashSet<>(state);
    List<Node> step = new ArrayList<>();
    Set<Node> operands = new LinkedHashSet<>();
    for (Node node : Order.of(List.of(next), loop::varies)) {
      if (Arrays.stream(node.inputs).anyMatch(dependent::contains)) {
        dependent.add(node);
        step.add(node);
        Arrays.stream(node.inputs)
            .filter(n -> !dependent.contains(n) && !n.isConstant())
            .forEach(operands::add);
      }
    }
    if (!dependent.contains(next)) {
      return Node.concat(first, loop.stack(next).slice(0, (count - 1) * next.size));
    }
    long total = operands.stream().mapToLong(Node::size).sum();
    if (total > MAX_OPERANDS) {
      throw new TooLarge("One step of this loop has more than " + MAX_OPERANDS + " operands.");
    }
    Node input = Node.input(2 * first.size + (int) total);
    Map<Node, Node> inner = new HashMap<>();
    for (int i = 0; i < state.size(); i++) {
      inner.put(state.get(i), input.element(i));
    }
    List<Node> parts = new ArrayList<>(List.of(first));
    int[] firstRows = new int[(int) total];
    int[] strides = new int[(int) total];
    int row = first.size;
    int at = 0;
    for (Node operand : operands) {
      inner.put(operand, input.slice(first.size + at, operand.size));
      for (int i = 0; i < operand.size; i++, at++) {
        firstRows[at] = row + i;
        strides[at] = loop.varies(operand) ? operand.size : 0;
      }
      parts.add(loop.varies(operand) ? loop.stack(operand) : operand);
      row = TooLarge.check((long) row + parts.get(parts.size() - 1).size);
    }
    for (Node node : step) {
      Node[] inputs =
          Arrays.stream(node.inputs).map(n -> inner.getOrDefault(n, n)).toArray(Node[]::new);
      inner.put(node, node.operation.rebuild(inputs));
    }
    Scan scan = new Scan(count, input, inner.getOrDefault(next, next), firstRows, strides);
    Node states = graph.call(scan, Node.concat(parts), TooLarge.product(count, first.size));
    // A call hides the comparisons inside it, so this one stands for them.
    return next.jumps() ? states.equalTo(states).select(states, Node.constant(Double.NaN)) : states;
  }

  @Override
  public double work() {
    return count * (forward.work() + STEP_OVERHEAD);
  }

  private synchronized Program backward() {
    if (backward == null) {
      int size = input.size - stateSize;
      Node adjoint = Gradient.pullBack(next, input.slice(size, stateSize), input);
      backward = Program.compile(input, adjoint.slice(0, size));
    }
    return backward;
  }

  @Override
  public Worker worker(int capacity, Runnable interrupt) {
    return new Stepper(capacity, interrupt);
  }

  private final class Stepper implements Worker {
    private final Runnable interrupt;
    private final Executor step;

    /** Borrowed rows of the state and the operands, then the state's adjoint. */
    private final double[][] rows = new double[input.size][];

    private final double[][] results = new double[stateSize][];
    private final double[][] adjoints;
    private @Nullable Executor stepBack;

    Stepper(int capacity, Runnable interrupt) {
      this.interrupt = interrupt;
      step = forward.executor(interrupt);
      adjoints = new double[input.size - stateSize][capacity];
      for (int i = adjoints.length; i < rows.length; i++) {
        rows[i] = new double[capacity];
      }
    }

    @Override
    public void forward(double[][] given, double[][] states, int points, boolean gradient) {
      for (int i = 0; i < stateSize; i++) {
        System.arraycopy(given[i], 0, states[i], 0, points);
      }
      for (int t = 0; t + 1 < count; t++) {
        borrow(given, states, t);
        System.arraycopy(states, (t + 1) * stateSize, results, 0, stateSize);
        step.run(rows, results, points);
      }
    }

    private void borrow(double[][] given, double[][] states, int t) {
      System.arraycopy(states, t * stateSize, rows, 0, stateSize);
      for (int j = 0; j < strides.length; j++) {
        rows[stateSize + j] = given[firstRows[j] + t * strides[j]];
      }
    }

    @Override
    public void reverse(
        double[][] given, double[][] states, double[][] ofStates, double[][] sum, int points) {
      if (stepBack == null) {
        stepBack = backward().executor(interrupt);
      }
      for (int i = 0; i < stateSize; i++) {
        Arrays.fill(adjoints[i], 0);
      }
      for (int t = count - 1; t >= 0; t--) {
        for (int i = 0; i < stateSize; i++) {
          double[] total = t == 0 ? sum[i] : rows[adjoints.length + i];
          add(adjoints[i], ofStates[t * stateSize + i], total, points);
        }
        if (t > 0) {
          borrow(given, states, t - 1);
          stepBack.run(rows, adjoints, points);
          for (int j = 0; j < strides.length; j++) {
            double[] total = sum[firstRows[j] + (t - 1) * strides[j]];
            add(total, adjoints[stateSize + j], total, points);
          }
        }
      }
    }

    private static void add(double[] a, double[] b, double[] result, int points) {
      for (int p = 0; p < points; p++) {
        result[p] = a[p] + b[p];
      }
    }
  }
}
