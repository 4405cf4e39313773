package dev.lowvar.bench.evaluator;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleSupplier;
import org.apache.commons.math3.stat.StatUtils;

/**
 * Times some tasks in turns, in CPU time, and takes ratios within each round. On the wall clock a
 * call that outlasts a time slice is charged for other processes and a shorter one is not; and a
 * shared processor changes its pace from one second to the next.
 */
final class Rounds {
  private static final int WARM_UP = 10;
  private static final int MEASURED = 31;
  private static final long TURN_NANOS = 20_000_000;
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  /** A figure in each round. */
  static final class Series {
    private final double[] values = new double[MEASURED];

    Series over(Series other) {
      Series ratios = new Series();
      Arrays.setAll(ratios.values, round -> values[round] / other.values[round]);
      return ratios;
    }

    double median() {
      return StatUtils.percentile(values, 50);
    }

    /** The median, with the 10% and 90% quantiles. */
    @Override
    public String toString() {
      return String.format(
          Locale.ROOT,
          "%.3g (%.3g to %.3g)",
          median(),
          StatUtils.percentile(values, 10),
          StatUtils.percentile(values, 90));
    }
  }

  private final Map<Series, DoubleSupplier> turns = new LinkedHashMap<>();

  /** The microseconds that a task reports for itself, known after {@link #run}. */
  Series add(DoubleSupplier turn) {
    Series series = new Series();
    turns.put(series, turn);
    return series;
  }

  /** The microseconds for each of the units of work in one call. */
  Series add(Runnable call, double units) {
    return add(() -> nanosPerCall(call) / 1e3 / units);
  }

  /** The microseconds for one point. */
  Series add(Points points) {
    return add(points::evaluate, points.batch().size);
  }

  void run() {
    for (int round = -WARM_UP; round < MEASURED; round++) {
      for (Map.Entry<Series, DoubleSupplier> turn : turns.entrySet()) {
        turn.getKey().values[Math.max(round, 0)] = turn.getValue().getAsDouble();
      }
    }
  }

  /** Reading the clock is a system call, so it is done after ever longer runs. */
  private static double nanosPerCall(Runnable call) {
    long start = THREADS.getCurrentThreadCpuTime();
    long calls = 0;
    long spent = 0;
    while (spent < TURN_NANOS) {
      for (long end = calls + 1 + calls / 2; calls < end; calls++) {
        call.run();
      }
      spent = THREADS.getCurrentThreadCpuTime() - start;
    }
    return (double) spent / calls;
  }
}
