package dev.lowvar.proposal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.lowvar.stream.Rng;
import dev.lowvar.target.Want;
import dev.lowvar.testing.Known;
import dev.lowvar.testing.OneThread;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.distribution.MultivariateNormalDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.distribution.TDistribution;
import org.junit.jupiter.api.Test;

class ProposalTest {
  private static final Proposal MIXTURE =
      new Proposal(
          List.of(
              new Component(3, line(-2, 0.5), Component.GAUSSIAN),
              new Component(1, line(1, 2), 3)));

  @Test
  void hasTheDensityOfACorrelatedGaussian() {
    double[] mean = {1, -2};
    double[][] covariance = {{4, -1.5}, {-1.5, 1}};
    double[] point = {0.3, 0.4};
    Proposal gaussian =
        Proposal.of(Affine.ofCovariance(mean, covariance).orElseThrow(), Component.GAUSSIAN);
    assertThat(gaussian.logDensity(point))
        .isCloseTo(
            Math.log(new MultivariateNormalDistribution(mean, covariance).density(point)),
            within(1e-12));
  }

  @Test
  void hasTheDensityOfAMixture() {
    for (double x : new double[] {-2.2, 0, 40}) {
      double expected =
          0.75 * new NormalDistribution(-2, 0.5).density(x)
              + 0.25 * new TDistribution(3).density((x - 1) / 2) / 2;
      assertThat(MIXTURE.logDensity(new double[] {x})).isCloseTo(Math.log(expected), within(1e-12));
    }
  }

  /** Four binomial errors at each of four places: false alarms below 1 in 3000. */
  @Test
  void drawsFromItsDensity() {
    int n = 40_000;
    double[][] draws = new double[1][n];
    MIXTURE.draw(new Rng(1).normals(MIXTURE.width(), n), draws, n);
    for (double x : new double[] {-3, -2, 1, 9}) {
      double expected =
          0.75 * new NormalDistribution(-2, 0.5).cumulativeProbability(x)
              + 0.25 * new TDistribution(3).cumulativeProbability((x - 1) / 2);
      double found = (double) Arrays.stream(draws[0]).filter(draw -> draw < x).count() / n;
      assertThat(found).isCloseTo(expected, within(4 * Math.sqrt(expected * (1 - expected) / n)));
    }
  }

  /** About 5000 points count, so a weight has an error of 0.007, and a mean or sd of 0.03. */
  @Test
  void emRecoversAMixtureFromWeightedPoints() {
    Proposal wide = Proposal.of(line(0, 4), Component.GAUSSIAN);
    Sample sample =
        Sample.draw(wide, 10_000, Want.DENSITY, new Rng(1), new OneThread(Known.twoModes(0.3, 3)));
    double[] weights = sample.weights(1);
    Proposal fit = Mixtures.fit(Mixtures.split(wide, sample, weights), sample, weights, 40);
    for (Component component : fit.components()) {
      double mean = component.shape().location()[0];
      assertThat(Math.abs(mean)).isCloseTo(3, within(0.12));
      assertThat(component.shape().sd()[0]).isCloseTo(1, within(0.12));
      assertThat(component.weight()).isCloseTo(mean < 0 ? 0.3 : 0.7, within(0.028));
    }
  }

  private static Affine line(double mean, double sd) {
    return Affine.diagonal(new double[] {mean}, new double[] {sd});
  }
}
