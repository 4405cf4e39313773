package dev.lowvar.sampler.independent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.proposal.Affine;
import dev.lowvar.proposal.Component;
import dev.lowvar.proposal.Proposal;
import dev.lowvar.stream.Rng;
import dev.lowvar.target.Batch;
import dev.lowvar.target.Want;
import dev.lowvar.testing.Known;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KlDescentTest {
  /**
   * DSVI's error is that of a mean of 12,800 draws, 0.009; the landing's vanishes at the target.
   */
  @ParameterizedTest
  @CsvSource({"true, true, 1e-9", "true, false, 1e-9", "false, true, 0.04", "false, false, 0.04"})
  void reachesAGaussianTargetFromAfar(boolean sticks, boolean dense, double tolerance) {
    double[] mean = {3, -2000};
    double[] sd = {0.5, 1000};
    Affine start =
        dense
            ? Affine.dense(new double[2], new double[][] {{1, 0}, {300, 200}})
            : Affine.diagonal(new double[2], new double[] {1, 200});
    Affine fit = descend(Known.normal(mean, sd), start, sticks, 400);
    for (int j = 0; j < 2; j++) {
      assertThat((fit.location()[j] - mean[j]) / sd[j]).isCloseTo(0, within(tolerance));
      assertThat(fit.sd()[j] / sd[j]).isCloseTo(1, within(tolerance));
    }
    assertThat(fit.factor()[1][0] / sd[1]).isCloseTo(0, within(tolerance));
  }

  /**
   * For log pi = a x - e^x the divergence is least at variance 1 / a and mean log a - 1 / (2 a).
   */
  @ParameterizedTest
  @CsvSource({"true", "false"})
  void minimisesTheDivergenceFromASkewedTarget(boolean sticks) {
    Affine fit =
        descend(
            Known.skewed(1, 4), Affine.dense(new double[1], new double[][] {{1}}), sticks, 1000);
    assertThat(fit.location()[0]).isCloseTo(Math.log(4) - 0.125, within(0.012));
    assertThat(fit.sd()[0]).isCloseTo(0.5, within(0.012));
  }

  private static Affine descend(Known target, Affine start, boolean sticks, int updates) {
    KlDescent descent = new KlDescent(sticks, 64, start.dimension(), start.isDense(), updates);
    Proposal proposal = Proposal.of(start, Component.GAUSSIAN);
    Batch batch = target.batch(64);
    Rng rng = new Rng(1);
    for (int i = 0; i < updates; i++) {
      double[] logProposal = Proposals.draw(proposal, batch, rng);
      target.evaluator(() -> {}).evaluate(batch, Want.DENSITY_AND_GRADIENT);
      proposal = descent.observe(proposal, batch, Proposals.logWeights(batch, logProposal));
    }
    return proposal.mainShape();
  }
}
