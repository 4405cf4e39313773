package dev.lowvar.estimator;

import dev.lowvar.proposal.Rows;
import dev.lowvar.target.Batch;
import java.io.Serializable;
import java.util.List;

/**
 * One chain's states as they come: their plain mean and variance, and an evenly thinned sample in
 * bounded memory. When the sample is full every other draw is dropped and the spacing doubles.
 */
public final class Trace implements Serializable {
  private final int wanted;
  private final double[][] kept;
  private final double[] origin;
  private final double[] sum;
  private final double[] squares;
  private int size;
  private long spacing = 1;
  private long count;

  /** A trace that will give {@code draws} draws once it has seen as many states. */
  public Trace(int quantities, int draws) {
    wanted = draws;
    kept = new double[2 * draws][];
    origin = new double[quantities];
    sum = new double[quantities];
    squares = new double[quantities];
  }

  /** Records the state whose quantity k is {@code quantities[k][p]}. */
  public void add(double[][] quantities, int p) {
    for (int k = 0; k < origin.length; k++) {
      double value = quantities[k][p];
      if (count == 0 && Double.isFinite(value)) {
        origin[k] = value;
      }
      double deviation = value - origin[k];
      sum[k] += deviation;
      squares[k] += deviation * deviation;
    }
    keep(quantities, p);
  }

  /** Offers a state as a draw alone, for a sampler that takes its own means. */
  public void keep(double[][] quantities, int p) {
    if ((count++ & (spacing - 1)) != 0) {
      return;
    }
    if (size == kept.length) {
      for (int i = 0; i < size; i++) {
        kept[i] = i < wanted ? kept[2 * i] : new double[0];
      }
      size = wanted;
      spacing *= 2;
    }
    kept[size++] = Batch.column(quantities, p);
  }

  /** The number of states seen. */
  public long count() {
    return count;
  }

  public double[] mean() {
    double[] mean = new double[origin.length];
    for (int k = 0; k < mean.length; k++) {
      mean[k] = origin[k] + sum[k] / count;
    }
    return mean;
  }

  /** The plain average over all chains. */
  public static Estimates plain(List<Trace> traces) {
    return Estimates.average(traces.stream().map(Trace::mean).toArray(double[][]::new));
  }

  /** Each quantity's standard deviation over all chains. */
  public static double[] sd(List<Trace> traces) {
    double[] mean = plain(traces).mean();
    double[] sd = new double[mean.length];
    for (int k = 0; k < sd.length; k++) {
      double variance = 0;
      for (Trace trace : traces) {
        double shift = trace.sum[k] / trace.count;
        double offset = trace.origin[k] - mean[k] + shift;
        variance += Math.max(0, trace.squares[k] / trace.count - shift * shift) + offset * offset;
      }
      sd[k] = Math.sqrt(variance / traces.size());
    }
    return sd;
  }

  /** A copy of the draws of all chains. */
  public static Draws draws(List<Trace> traces) {
    int length = traces.stream().mapToInt(t -> Math.min(t.size, t.wanted)).min().orElseThrow();

    double[][] chosen = new double[traces.size() * length][];
    for (int i = 0; i < chosen.length; i++) {
      Trace trace = traces.get(i / length);
      chosen[i] = trace.kept[Draws.spaced(i % length, length, trace.size)];
    }
    return new Draws(Rows.transpose(chosen, traces.get(0).origin.length), traces.size(), length);
  }
}
