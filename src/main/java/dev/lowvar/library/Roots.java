package dev.lowvar.library;

import dev.lowvar.graph.Executor;
import dev.lowvar.graph.Graph;
import dev.lowvar.graph.Node;
import dev.lowvar.graph.Program;
import dev.lowvar.graph.Routine;
import java.util.Arrays;
import java.util.List;

/**
 * Solves a user's algebraic equations by Newton's method, halving steps that do not reduce the
 * residual. The input is the guess and the parameters; the output is the root and the Jacobian
 * there, from which the implicit function theorem gives the gradient.
 *
 * @param newton gives the residual's norm, the Newton step and the Jacobian
 */
record Roots(Program newton, int n, double tolerance, int maxSteps) implements Routine {
  private static final double TOLERANCE = 1e-6;
  private static final int STEPS = 200;
  private static final int MAX_STEPS = 10_000;
  private static final double SHORTEST = 1e-12;

  /** With f_tol and max_steps from position {@code controls} on, or with defaults if it is -1. */
  static Value solve(Call call, Callback function, List<Value> extras, int controls) {
    int n = call.value(0).size();
    if (n == 0) {
      return call.value(0);
    }
    Closure closure = new Closure(call, function, extras);
    Node captured = closure.captured();
    Graph inner = new Graph();
    Node input = Node.input(n + captured.size());
    Node f =
        closure.apply(
            inner, List.of(Nodes.vector(input.slice(0, n))), input.slice(n, captured.size()));
    Node jacobian = Closure.jacobian(f, input, n);
    Node norm = inner.takeRequirements().hold().select(f.square().sum().sqrt(), Nodes.NAN);
    Roots routine =
        new Roots(
            Program.compile(
                input, Node.concat(norm, Dense.solve(inner, jacobian, f, n, 1), jacobian)),
            n,
            controls < 0 ? TOLERANCE : call.value(controls).constants()[0],
            controls < 0 ? STEPS : Math.min(call.size(controls + 1), MAX_STEPS));
    Graph graph = call.graph();
    Node found =
        graph.call(routine, Node.concat(call.in(0, Domain.FINITE), captured), n + n * n).detach();
    Node root = found.slice(0, n);
    new Subject(call.site(), "The system given to " + call.name(), -1, Nodes.vector(root), 0)
        .requireWhole(root.equalTo(root), "solvable by Newton's method from the guess", "");
    if (!captured.dependsOnInput()) {
      return Nodes.vector(root);
    }
    Node residual = Closure.variation(closure.apply(graph, List.of(Nodes.vector(root)), captured));
    return Nodes.vector(root.minus(Dense.solve(graph, found.slice(n, n * n), residual, n, 1)));
  }

  @Override
  public Worker worker(int capacity, Runnable interrupt) {
    Executor executor = newton.executor(interrupt);
    return new PointRoutine(work(), input -> search(executor, input)).worker(capacity, interrupt);
  }

  @Override
  public double work() {
    return 40 * newton.work();
  }

  /** Goes on past the tolerance until no step helps, so that the root is smooth in the input. */
  private double[] search(Executor executor, double[] input) {
    double[] best = input;
    double[] at = evaluate(executor, best);
    double length = 1;
    for (int steps = 0; steps < maxSteps && length > SHORTEST && at[0] > 0; ) {
      double[] trial = best.clone();
      for (int i = 0; i < n; i++) {
        trial[i] -= length * at[1 + i];
      }
      double[] there = evaluate(executor, trial);
      if (there[0] < at[0]) {
        best = trial;
        at = there;
        length = 1;
        steps++;
      } else {
        length = at[0] < 1e-6 * tolerance ? 0 : length / 2;
      }
    }
    return at[0] <= tolerance
        ? Dense.join(Arrays.copyOf(best, n), Arrays.copyOfRange(at, 1 + n, at.length))
        : new double[0];
  }

  private double[] evaluate(Executor executor, double[] point) {
    double[][] input =
        Arrays.stream(point).mapToObj(x -> new double[] {x}).toArray(double[][]::new);
    double[][] output = new double[1 + n + n * n][1];
    executor.run(input, output, 1);
    return Arrays.stream(output).mapToDouble(row -> row[0]).toArray();
  }
}
