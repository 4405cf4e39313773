package dev.lowvar.proposal;

import dev.lowvar.target.Batch;
import dev.lowvar.target.Want;
import dev.lowvar.target.Workers;
import java.util.List;
import java.util.function.IntFunction;

/** Evaluates lists of points for the searches that come before sampling, and counts them. */
final class Probe {
  /** A point's log density, negative infinity if it was rejected, and its gradient. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
  record Value(double logDensity, double[] gradient) {
    boolean valid() {
      return logDensity > Double.NEGATIVE_INFINITY;
    }
  }

  final Workers workers;
  final boolean farIsCostly;
  private final Batch batch;
  private long left;

  /** The budget is advice: a search looks at {@link #spent} between its steps. */
  Probe(Workers workers, long budget) {
    this.workers = workers;
    farIsCostly = workers.target().iterative();
    left = budget;
    batch = workers.target().batch(Batch.PREFERRED_SIZE);
  }

  boolean spent() {
    return left <= 0;
  }

  Value[] at(List<double[]> points, Want want) {
    return at(points.size(), points::get, want);
  }

  Value[] at(int count, IntFunction<double[]> points, Want want) {
    Value[] values = new Value[count];
    left -= count;
    for (int from = 0; from < count; from += batch.size) {
      batch.size = Math.min(batch.capacity(), count - from);
      for (int p = 0; p < batch.size; p++) {
        batch.setPoint(p, points.apply(from + p));
      }
      workers.evaluator().evaluate(batch, want);
      for (int p = 0; p < batch.size; p++) {
        double[] gradient = want.gradient() ? batch.gradientAt(p) : new double[0];
        boolean valid =
            Double.isFinite(batch.logDensity[p] + Rows.dot(gradient, gradient, gradient.length));
        values[from + p] =
            new Value(valid ? batch.logDensity[p] : Double.NEGATIVE_INFINITY, gradient);
      }
    }
    return values;
  }

  /** from + share * (to - from). */
  static double[] between(double[] from, double[] to, double share) {
    double[] point = new double[from.length];
    for (int j = 0; j < point.length; j++) {
      point[j] = from[j] + share * (to[j] - from[j]);
    }
    return point;
  }
}
