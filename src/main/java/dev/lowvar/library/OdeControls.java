package dev.lowvar.library;

/**
 * How closely to solve a differential equation.
 *
 * @param maxSteps between two of the times asked for
 */
record OdeControls(double relative, double absolute, int maxSteps) {
  /** The most steps in a whole solution, whatever the program allows. */
  static final int MAX_STEPS = 200_000;

  /** Finer tolerances than this would chase rounding errors. */
  private static final double FINEST = 1e-13;

  static OdeControls standard(double tolerance) {
    return new OdeControls(tolerance, tolerance, MAX_STEPS);
  }

  /** From three arguments in a row. */
  static OdeControls read(Call call, int first) {
    double[] given = new double[3];
    for (int i = 0; i < given.length; i++) {
      given[i] = call.value(first + i).constants()[0];
      call.demand(given[i] > 0, call.parameters().get(first + i) + " must be positive");
    }
    return new OdeControls(
        Math.max(given[0], FINEST), given[1], (int) Math.min(given[2], MAX_STEPS));
  }
}
