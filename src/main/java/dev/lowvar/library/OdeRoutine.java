package dev.lowvar.library;

import dev.lowvar.graph.Program;
import dev.lowvar.graph.Routine;

/**
 * An ODE solver. Its input is the initial state, the parameters, the initial time and the times
 * asked for; its output is the state at each of those.
 *
 * <p>Both programs take the state, the parameters, the time, the step size and an adjoint of the
 * next state.
 *
 * @param step gives the next state, its error as a share of the tolerance, and the next step size
 * @param reverseStep gives the adjoints of the state and the parameters
 */
record OdeRoutine(
    Program step, Program reverseStep, int states, int parameters, int times, int maxSteps)
    implements Routine {
  private static final int USUAL_STEPS = 50;

  @Override
  public Worker worker(int capacity, Runnable interrupt) {
    return new OdeWorker(this, capacity, interrupt);
  }

  @Override
  public boolean iterative() {
    return true;
  }

  @Override
  public double work() {
    return (USUAL_STEPS + times) * step.work();
  }
}
