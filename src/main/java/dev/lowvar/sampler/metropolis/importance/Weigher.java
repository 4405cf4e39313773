package dev.lowvar.sampler.metropolis.importance;

import dev.lowvar.numeric.Elementary;
import dev.lowvar.sampler.metropolis.chain.Kernel;
import dev.lowvar.sampler.metropolis.chain.Proposals;
import dev.lowvar.sampler.metropolis.chain.Tuning;
import dev.lowvar.target.Batch;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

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
  private final Defence defence;
  private final double logScale;
  private final double[] logNormaliser;
  private final List<Tally> replicates = new ArrayList<>();
  private final Subset[][] open;
  private final double[] scratch;
  private long steps;
  private long defenders;

  /**
   * A weigher with no points yet.
   *
   * @param logUnit roughly the log evidence; weights are kept in this unit, to stay in range
   * @param origin typical values of the quantities
   * @param draws how many to resample for each replicate; may be 0
   */
  public Weigher(
      Layout layout,
      Tuning tuning,
      Defence defence,
      int lanes,
      double logUnit,
      double[] origin,
      int draws) {
    this.layout = layout;
    this.tuning = tuning;
    this.defence = defence;
    logScale = tuning.frame().logDeterminant() - logUnit;
    logNormaliser = new double[tuning.kernels().size()];
    open = new Subset[logNormaliser.length][layout.open(lanes)];
    for (int m = 0; m < logNormaliser.length; m++) {
      logNormaliser[m] = tuning.kernel(m).logNormaliser(tuning.dimension());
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
      int slot = layout.full() ? p : (int) (steps % open[0].length);
      add(proposals, p, proposals.kernel[p], slot, Batch.column(proposals.centre, p));
    }
    steps++;
  }

  /**
   * Deals out points of the defence among the subsets, for the kernels that the chains just used.
   */
  public void defend(Proposals points, int[] kernels) {
    for (int p = 0; !layout.full() && p < replicates.size(); p++) {
      add(points, p, kernels[p], (int) (defenders++ % open[0].length), null);
    }
  }

  private void add(Proposals proposals, int p, int m, int slot, double @Nullable [] centre) {
    Kernel kernel = tuning.kernel(m);
    double[] point = Batch.column(proposals.points, p);
    double logDensity = proposals.batch.logDensity[p] + logScale + logNormaliser[m];
    double defenceDensity =
        layout.full() ? 0 : Elementary.exp(defence.logDensity(point) + logNormaliser[m]);
    Subset subset = open[m][slot];
    subset.add(
        kernel.solve(point),
        centre == null ? null : kernel.solve(centre),
        proposals.valid(p) ? Elementary.exp(logDensity) : 0,
        defenceDensity,
        Batch.column(proposals.batch.quantities, p),
        scratch);
    if (subset.size() == layout.size()) {
      subset.addTo(replicates.get(slot % replicates.size()));
      subset.clear();
    }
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
