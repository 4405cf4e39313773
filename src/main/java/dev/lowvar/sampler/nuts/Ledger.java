package dev.lowvar.sampler.nuts;

import dev.lowvar.estimator.Histograms;
import dev.lowvar.estimator.Trace;
import dev.lowvar.estimator.WeightedSums;
import dev.lowvar.sampler.Setup;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Evaluator;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All that is kept of one chain's draws. They wait until they fill a batch or the slice ends. */
final class Ledger implements Serializable {
  /** The rows of {@link #densities}. */
  static final int LOG_DENSITY = 0;

  static final int BRIDGE_RATIO = 1;
  static final int SLOPE = 2;
  private static final int ROWS = 3;

  static final int DENSITIES_KEPT = 256;

  final Trace quantities;
  final Trace densities = new Trace(ROWS, DENSITIES_KEPT);
  final @Nullable WeightedSums sums;
  final Histograms histograms;

  private final @Nullable Controls controls;

  /** The other end of the bridge. */
  final Metric gaussian;

  private final Rng seeds;
  private final List<Draw> waiting = new ArrayList<>();

  Ledger(Histograms.Grid grid, Setup setup, int c, Metric gaussian, @Nullable Controls controls) {
    this.gaussian = gaussian;
    this.controls = controls;
    quantities = new Trace(grid.centre().length, setup.drawsPerReplicate());
    histograms = new Histograms(grid);
    sums = controls == null ? null : new WeightedSums(controls.control());
    seeds = setup.rng("nuts-quantities", c);
  }

  void add(Draw draw, Metric metric, Batch batch, Evaluator evaluator) {
    waiting.add(draw);
    if (waiting.size() == batch.capacity()) {
      flush(metric, batch, evaluator);
    }
  }

  void flush(Metric metric, Batch batch, Evaluator evaluator) {
    if (waiting.isEmpty()) {
      return;
    }
    Draw.evaluate(waiting, metric, batch, evaluator, seeds);
    double[][] whitened = new double[batch.size][metric.dimension()];
    gaussian.whitenPositions(batch.position, whitened, batch.size);
    double[][] values = new double[ROWS][batch.size];
    for (int p = 0; p < batch.size; p++) {
      Draw draw = waiting.get(p);
      values[LOG_DENSITY][p] = draw.logDensity();
      values[BRIDGE_RATIO][p] = Bridge.logRatio(gaussian, draw.logDensity(), whitened[p]);
      values[SLOPE][p] = Math.sqrt(Tables.dot(draw.gradient(), draw.gradient()));
      densities.add(values, p);
      quantities.add(batch.quantities, p);
    }
    histograms.add(batch.quantities, new double[batch.size], batch.size);
    if (controls != null && sums != null) {
      controls.load(waiting, metric, batch);
      sums.add(batch);
    }
    waiting.clear();
  }
}
