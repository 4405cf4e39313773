package dev.lowvar.library;

import dev.lowvar.graph.Executor;
import dev.lowvar.graph.Routine;
import java.util.Arrays;

/**
 * Advances many points side by side, each with its own step sizes, and then runs their steps
 * backwards for the gradient. A point that has finished gives up its lane to the last one.
 *
 * <p>What is left of an interval is always cut into equal steps. Step sizes are thus locally
 * constant in the parameters, and the gradient is exactly that of the computed solution.
 */
final class OdeWorker implements Routine.Worker {
  private static final double FIRST_STEP = 0.1;

  /** This many failures in a row shrink a step by up to 1e-42. */
  private static final int MAX_FAILURES = 60;

  /** The most numbers kept for one reverse pass. Beyond it, points are solved again one by one. */
  private static final int MAX_TRAIL = 1 << 22;

  private final OdeRoutine system;
  private final Executor step;
  private final Executor reverseStep;
  private final int states;
  private final int timeRow;
  private final int sizeRow;
  private final int adjointRow;
  private final double[][] lanes;
  private final double[][] results;
  private final Path[] paths;
  private final Path[] inLane;
  private int active;
  private long trailLeft;

  /** The progress of one point. */
  private static final class Path {
    final int point;
    int reached;
    int steps;
    int stepsInInterval;
    int failures;
    boolean landing;

    /** For each step taken: the state, the time, the size and the times reached before it. */
    double[] trail = {};

    Path(int point) {
      this.point = point;
    }
  }

  OdeWorker(OdeRoutine system, int capacity, Runnable interrupt) {
    this.system = system;
    step = system.step().executor(interrupt);
    reverseStep = system.reverseStep().executor(interrupt);
    states = system.states();
    timeRow = states + system.parameters();
    sizeRow = timeRow + 1;
    adjointRow = sizeRow + 1;
    lanes = new double[adjointRow + states][capacity];
    results = new double[adjointRow][capacity];
    paths = new Path[capacity];
    Arrays.setAll(paths, Path::new);
    inLane = new Path[capacity];
  }

  @Override
  public void forward(double[][] input, double[][] output, int points, boolean gradient) {
    trailLeft = gradient ? MAX_TRAIL : -1;
    solve(input, output, 0, points);
  }

  @Override
  public void reverse(
      double[][] input,
      double[][] output,
      double[][] outputAdjoint,
      double[][] inputAdjoint,
      int points) {
    if (trailLeft >= 0) {
      retrace(input, outputAdjoint, inputAdjoint, 0, points);
      return;
    }
    for (int p = 0; p < points; p++) {
      trailLeft = Long.MAX_VALUE;
      solve(input, output, p, p + 1);
      retrace(input, outputAdjoint, inputAdjoint, p, p + 1);
      paths[p].trail = new double[0];
    }
  }

  private void solve(double[][] input, double[][] output, int from, int to) {
    load(input, from, to);
    for (int lane = active - 1; lane >= 0; lane--) {
      Path path = inLane[lane];
      path.reached = 0;
      path.steps = 0;
      path.stepsInInterval = 0;
      path.failures = Double.isNaN(lanes[0][lane]) ? MAX_FAILURES : 0;
      plan(lane, FIRST_STEP, input, output);
    }
    while (active > 0) {
      step.run(lanes, results, active);
      for (int lane = active - 1; lane >= 0; lane--) {
        if (results[states][lane] <= 1) {
          accept(lane, input);
        } else {
          inLane[lane].failures++;
        }
        plan(lane, results[states + 1][lane], input, output);
      }
    }
  }

  private void accept(int lane, double[][] input) {
    Path path = inLane[lane];
    trailLeft -= states + 3;
    if (trailLeft >= 0) {
      remember(path, lane);
    }
    for (int i = 0; i < states; i++) {
      lanes[i][lane] = results[i][lane];
    }
    lanes[timeRow][lane] =
        path.landing ? goal(path, input) : lanes[timeRow][lane] + lanes[sizeRow][lane];
    path.steps++;
    path.stepsInInterval++;
    path.failures = 0;
  }

  /** Reports the times that a lane has reached, then sizes its next step or retires it. */
  private void plan(int lane, double wanted, double[][] input, double[][] output) {
    Path path = inLane[lane];
    double time = lanes[timeRow][lane];
    for (; path.reached < system.times() && goal(path, input) == time; path.reached++) {
      for (int i = 0; i < states; i++) {
        output[path.reached * states + i][path.point] = lanes[i][lane];
      }
      path.stepsInInterval = 0;
    }
    if (path.reached == system.times()) {
      retire(lane);
      return;
    }
    double left = goal(path, input) - time;
    double parts = Math.ceil(left / wanted);
    path.landing = parts <= 1;
    lanes[sizeRow][lane] = path.landing ? left : left / parts;
    if (!(time + lanes[sizeRow][lane] > time)
        || path.failures >= MAX_FAILURES
        || path.stepsInInterval >= system.maxSteps()
        || path.steps >= OdeControls.MAX_STEPS) {
      for (double[] row : output) {
        row[path.point] = Double.NaN;
      }
      path.steps = 0;
      retire(lane);
    }
  }

  private void remember(Path path, int lane) {
    int at = path.steps * (states + 3);
    if (path.trail.length < at + states + 3) {
      path.trail = Arrays.copyOf(path.trail, 2 * (at + states + 3));
    }
    for (int i = 0; i < states; i++) {
      path.trail[at + i] = lanes[i][lane];
    }
    path.trail[at + states] = lanes[timeRow][lane];
    path.trail[at + states + 1] = lanes[sizeRow][lane];
    path.trail[at + states + 2] = path.reached;
  }

  /** The state's adjoint is kept in the first rows of the input's, where it ends. */
  private void retrace(double[][] input, double[][] seeds, double[][] adjoint, int from, int to) {
    load(input, from, to);
    while (active > 0) {
      for (int lane = active - 1; lane >= 0; lane--) {
        stepBack(lane, seeds, adjoint);
      }
      reverseStep.run(lanes, results, active);
      for (int lane = 0; lane < active; lane++) {
        int point = inLane[lane].point;
        for (int i = 0; i < timeRow; i++) {
          adjoint[i][point] = (i < states ? 0 : adjoint[i][point]) + results[i][lane];
        }
      }
    }
  }

  /** Takes in the adjoints of the outputs that a lane's last step gave, and loads that step. */
  private void stepBack(int lane, double[][] seeds, double[][] adjoint) {
    Path path = inLane[lane];
    int at = --path.steps * (states + 3);
    for (int before = at < 0 ? 0 : (int) path.trail[at + states + 2]; path.reached > before; ) {
      path.reached--;
      for (int i = 0; i < states; i++) {
        adjoint[i][path.point] += seeds[path.reached * states + i][path.point];
      }
    }
    if (at < 0) {
      if (path.trail.length > 2 * MAX_TRAIL / paths.length) {
        path.trail = new double[0];
      }
      retire(lane);
      return;
    }
    for (int i = 0; i < states; i++) {
      lanes[i][lane] = path.trail[at + i];
      lanes[adjointRow + i][lane] = adjoint[i][path.point];
    }
    lanes[timeRow][lane] = path.trail[at + states];
    lanes[sizeRow][lane] = path.trail[at + states + 1];
  }

  private void load(double[][] input, int from, int to) {
    active = to - from;
    System.arraycopy(paths, from, inLane, 0, active);
    for (int i = 0; i <= timeRow; i++) {
      System.arraycopy(input[i], from, lanes[i], 0, active);
    }
  }

  private void retire(int lane) {
    active--;
    inLane[lane] = inLane[active];
    for (double[] row : lanes) {
      row[lane] = row[active];
    }
  }

  private double goal(Path path, double[][] input) {
    return input[timeRow + 1 + path.reached][path.point];
  }
}
