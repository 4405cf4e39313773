package dev.lowvar.sampler.qmc;

import dev.lowvar.estimator.Evidence;
import dev.lowvar.numeric.Elementary;
import dev.lowvar.numeric.Kernels;
import dev.lowvar.proposal.Proposal;
import dev.lowvar.proposal.Rows;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * A control variate for the evidence (Owen and Zhou 2000). The fit's density over the proposal's
 * has mean 1 and, where the fit is good, is nearly proportional to the weight.
 *
 * @param logPilot the pilot's log evidence, which serves as the coefficient
 */
record EvidenceControl(Proposal fit, double logPilot) implements Serializable {
  /** The sum of the ratio over the first n points. */
  double sum(double[][] position, double[] logProposal, int n) {
    double[] ratios = fit.logDensity(position, n);
    Rows.addScaled(ratios, -1, logProposal, n);
    Kernels.best().exp(ratios, ratios, n);
    double sum = 0;
    for (double ratio : ratios) {
      sum += ratio;
    }
    return sum;
  }

  /** {@code plain} stands where a replicate's corrected estimate is not even positive. */
  Evidence evidence(List<Tally> tallies, Evidence plain) {
    double[] logEstimates =
        tallies.stream()
            .mapToDouble(
                tally ->
                    logPilot
                        + Elementary.log(
                            Elementary.exp(tally.sums.logMeanWeight() - logPilot)
                                - (tally.meanFitRatio() - 1)))
            .toArray();
    return Arrays.stream(logEstimates).allMatch(Double::isFinite)
        ? Evidence.average(logEstimates)
        : plain;
  }
}
