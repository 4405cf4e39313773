package dev.lowvar.sampler.qmc;

import dev.lowvar.diagnostic.LargestWeights;
import dev.lowvar.estimator.Histograms;
import dev.lowvar.estimator.ScoreControl;
import dev.lowvar.estimator.Trace;
import dev.lowvar.numeric.Elementary;
import dev.lowvar.numeric.Kernels;
import dev.lowvar.proposal.Sample;
import dev.lowvar.stream.Rng;
import dev.lowvar.stream.Stream;
import dev.lowvar.stream.Tuples;
import dev.lowvar.target.Batch;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One replicate: its state, its driving numbers, and what it has gathered. */
final class Chain implements Serializable {
  /** A period this many times longer than all before it replaces them, as they would blur it. */
  private static final int OUTGROWN = 8;

  final Trace trace;
  final Histograms histograms;
  final LargestWeights tail = new LargestWeights();
  Kernel kernel;
  long moves;
  long steps;
  long rejected;

  private final Rng rng;
  private final ScoreControl control;
  private final @Nullable RunningMoments adaptation;
  private State state;
  private Tuples tuples;

  /** Of the completed periods, and of the one under way. */
  private Tally settled;

  private Tally current;

  /** The point that an iteration hands to the next, with what was computed there. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
  record State(double[] position, double logDensity, double[] gradient, double[] quantities)
      implements Serializable {
    static State of(Batch batch, int p) {
      return new State(
          batch.point(p),
          batch.logDensity[p],
          batch.gradientAt(p),
          Batch.column(batch.quantities, p));
    }

    static State of(Sample sample, int p) {
      return new State(
          Batch.column(sample.position, p),
          sample.logDensity[p],
          Batch.column(sample.gradient, p),
          Batch.column(sample.quantities, p));
    }

    void writeTo(Batch batch, int p) {
      batch.setPoint(p, position);
      batch.logDensity[p] = logDensity;
      for (int j = 0; j < gradient.length; j++) {
        batch.gradient[j][p] = gradient[j];
      }
      for (int k = 0; k < quantities.length; k++) {
        batch.quantities[k][p] = quantities[k];
      }
    }
  }

  Chain(
      State state,
      Kernel kernel,
      @Nullable RunningMoments adaptation,
      ScoreControl control,
      Histograms.Grid grid,
      int draws,
      Rng rng) {
    histograms = new Histograms(grid);
    this.state = state;
    this.kernel = kernel;
    this.adaptation = adaptation;
    this.control = control;
    this.rng = rng;
    trace = new Trace(state.quantities.length, draws);
    settled = new Tally(control);
    current = new Tally(control);
    tuples = new Tuples(Stream.PSEUDO, Stream.LOWEST_LEVEL, kernel.width() + 1, rng);
  }

  void openPeriod(Stream stream, int level) {
    tuples = new Tuples(stream, level, kernel.width() + 1, rng);
  }

  void closePeriod(boolean fromCud) {
    if (!fromCud || current.points() < OUTGROWN * settled.points()) {
      current.add(settled);
    }
    settled = current;
    current = new Tally(control);
  }

  /** Whole periods where there are any to speak of, since a part of one loses the gain. */
  Tally tally() {
    return current.points() > 4 * settled.points() ? current : settled;
  }

  /** Readies the cloud for an iteration that takes so many tuples and makes n proposals. */
  void prepare(Cloud cloud, int count, int n) {
    tuples.fill(cloud.uniforms, count);
    for (int j = 0; j < cloud.normals.length; j++) {
      Kernels.best().normalQuantile(cloud.uniforms[j], cloud.normals[j], count);
    }
    cloud.points.size = n;
    Arrays.setAll(cloud.points.seed, p -> p < n ? rng.nextLong() : 0);
    state.writeTo(cloud.points, n);
  }

  /** Draws an index for each proposal, and moves to the last. */
  void transit(Cloud cloud, Transition transition, boolean record) {
    int n = cloud.size();
    double[] weights = stationary(cloud);
    Transition.Step step = transition.over(weights, n + 1);
    double[] uniforms = cloud.uniforms[cloud.uniforms.length - 1];
    double[] visits = new double[n + 1];
    int index = n;
    for (int m = 0; m < n; m++) {
      int next = step.next(index, uniforms[m]);
      visits[next]++;
      if (record) {
        moves += next == index ? 0 : 1;
        trace.keep(cloud.points.quantities, next);
      }
      index = next;
    }
    state = State.of(cloud.points, index);
    if (record) {
      record(cloud, weights, visits);
    }
    if (adaptation != null) {
      kernel = kernel.adaptedTo(adaptation.update(cloud.points.position, weights));
    }
  }

  private void record(Cloud cloud, double[] weights, double[] visits) {
    int n = cloud.size();
    steps += n;
    current.add(cloud, weights, visits);
    if (kernel instanceof IndependentKernel) {
      tail.add(cloud.logWeights, n);
      histograms.add(cloud.points.quantities, cloud.logWeights, n);
    } else {
      // These weights compare only within their iteration, where the state has its share too.
      cloud.points.size = n + 1;
      Arrays.setAll(cloud.logWeights, p -> p <= n ? Elementary.log(weights[p]) : 0);
    }
    current.sums.add(cloud.points, cloud.logWeights);
  }

  /** Equation 12. It also marks every rejected point with a log weight of negative infinity. */
  private double[] stationary(Cloud cloud) {
    double[] logWeights = cloud.logWeights;
    int count = cloud.size() + 1;
    for (int p = 0; p < count; p++) {
      if (!Double.isFinite(logWeights[p])) {
        logWeights[p] = p < count - 1 ? Double.NEGATIVE_INFINITY : 0;
        rejected++;
      }
    }
    return Sample.normalised(logWeights, count, 1);
  }
}
