package dev.lowvar.sampler.metropolis.importance;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.sampler.metropolis.chain.Kernel;
import dev.lowvar.sampler.metropolis.chain.Proposals;
import dev.lowvar.sampler.metropolis.chain.Tuning;
import dev.lowvar.target.Batch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/**
 * Watches the proposals of chains side by side, and sorts them into mixtures.
 *
 * <p>Given its states, a mixture's weighted sum is unbiased, so the sums of different mixtures are
 * uncorrelated even where they share chains. They are dealt out to as many replicates as there are
 * chains.
 */
public final class Weigher implements Serializable {
  private final Layout layout;
  private final Tuning tuning;
  private final double[] logScale;
  private final List<Tally> replicates = new ArrayList<>();
  private final Subset[][] open;
  private final double[] scratch;
  private long steps;

  /**
   * A weigher with no points yet.
   *
   * @param logUnit roughly the log evidence; weights are kept in this unit, to stay in range
   * @param origin typical values of the quantities
   * @param draws how many to resample for each replicate; may be 0
   */
  public Weigher(
      Layout layout, Tuning tuning, int lanes, double logUnit, double[] origin, int draws) {
    this.layout = layout;
    this.tuning = tuning;
    logScale = new double[tuning.kernels().size()];
    open = new Subset[logScale.length][layout.open(lanes)];
    for (int m = 0; m < logScale.length; m++) {
      logScale[m] = tuning.logNormaliser(m) - logUnit;
      for (int s = 0; s < open[m].length; s++) {
        open[m][s] = new Subset(tuning.dimension(), layout.controlVariate());
      }
    }
    for (int p = 0; p < lanes; p++) {
      replicates.add(new Tally(origin, draws));
    }
    scratch = new double[layout.size()];
  }

  public void observe(Proposals proposals) {
    for (int p = 0; p < replicates.size(); p++) {
      int m = proposals.kernel[p];
      int slot = layout.full() ? p : (int) (steps % open[m].length);
      Kernel kernel = tuning.kernel(m);
      Subset subset = open[m][slot];
      subset.add(
          kernel.solve(Batch.column(proposals.points, p)),
          kernel.solve(Batch.column(proposals.centre, p)),
          proposals.valid(p) ? Elementary.exp(proposals.batch.logDensity[p] + logScale[m]) : 0,
          Batch.column(proposals.batch.quantities, p),
          scratch);
      if (subset.size() == layout.size()) {
        subset.addTo(replicates.get(slot % replicates.size()));
        subset.clear();
      }
    }
    steps++;
  }

  /** A copy of the replicates' sums, with the mixtures that are still being filled. */
  public List<Tally> sums() {
    List<Tally> copies = replicates.stream().map(Tally::new).toList();
    for (Subset[] subsets : open) {
      for (int slot = 0; slot < subsets.length; slot++) {
        subsets[slot].addTo(copies.get(slot % copies.size()));
      }
    }
    return copies;
  }
}
