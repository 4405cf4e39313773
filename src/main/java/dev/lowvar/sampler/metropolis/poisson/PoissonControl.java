package dev.lowvar.sampler.metropolis.poisson;

import dev.lowvar.numeric.Kernels;
import dev.lowvar.sampler.metropolis.chain.Chains;
import dev.lowvar.sampler.metropolis.chain.Kernel;
import dev.lowvar.sampler.metropolis.chain.Proposals;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Watches chains and forms the control variate of eq 7 for each quantity: alpha (G(y) - G(x)) - h +
 * E h. The paper prints the opposite sign on h - E h, which adds variance.
 *
 * <p>Its mean is 0 on any target, whatever the Gaussian approximation, so a poor one costs only
 * gain.
 */
public final class PoissonControl {
  /** E h is not summed beyond these; h is then left out too, which keeps the mean at 0. */
  private static final double LONGEST_SERIES = 5000;

  private static final double LARGEST_VARIANCE = 100;

  private final Approximation gaussian;
  private final Chains chains;
  private final List<PoissonSums> sums;
  private final double[] origin;
  private final GaussianSolution solution;
  private final Projection state;
  private final Projection centre;
  private final Projection proposal;
  private final double[][] atState;
  private final double[][] expected;
  private final boolean[] integrable;
  private final int[] cachedKernel;
  private final double[] atProposal;
  private final double[] f;
  private final double[] control;

  /** Working space that adds to {@code sums}, one for each chain. */
  public PoissonControl(
      Approximation gaussian, Chains chains, List<PoissonSums> sums, double[] origin) {
    this.gaussian = gaussian;
    this.chains = chains;
    this.sums = sums;
    this.origin = origin;
    int count = gaussian.directions().length;
    solution = new GaussianSolution(chains.rule().langevin(), gaussian.mean().length, count);
    state = new Projection();
    centre = chains.rule().langevin() ? new Projection() : state;
    proposal = new Projection();
    atState = new double[chains.size()][count];
    expected = new double[chains.size()][count];
    integrable = new boolean[chains.size()];
    cachedKernel = new int[chains.size()];
    Arrays.fill(cachedKernel, -1);
    atProposal = new double[count];
    f = new double[count];
    control = new double[count];
  }

  public static List<PoissonSums> emptySums(Approximation gaussian, int chains) {
    return Stream.generate(() -> new PoissonSums(gaussian.directions().length))
        .limit(chains)
        .toList();
  }

  /** Roughly the arithmetic operations that one chain's step adds. */
  public static double work(Approximation gaussian, double step) {
    int d = gaussian.mean().length;
    double c = step / gaussian.spread();
    double terms = Math.min(LONGEST_SERIES, ExpectedAcceptance.termsFor(d, c * c));
    return gaussian.directions().length * (4.0 * d + 4 * terms + 300) + 100 * terms;
  }

  /** Call after the chains have proposed and before they move. */
  public void observe(Proposals proposals) {
    state.of(chains.position());
    if (chains.rule().langevin()) {
      centre.of(proposals.centre);
    }
    proposal.of(proposals.points);
    for (int p = 0; p < sums.size(); p++) {
      Kernel kernel = chains.tuning().kernel(proposals.kernel[p]);
      double c = kernel.step() / gaussian.spread();
      if (cachedKernel[p] != proposals.kernel[p]) {
        integrate(p, c * c, kernel.isotropic());
      }
      cachedKernel[p] = proposals.accepted[p] ? -1 : proposals.kernel[p];
      double weight = proposals.acceptance[p];
      if (integrable[p]) {
        weight -= solution.acceptance(state.radius2[p], proposal.radius2[p], c * c);
      }
      solution.values(proposal.components(p), proposal.radius2[p], atProposal);
      double[][] quantities = chains.quantities();
      for (int k = 0; k < f.length; k++) {
        f[k] = quantities[k][p] - origin[k];
        control[k] = expected[p][k] + (weight == 0 ? 0 : weight * (atProposal[k] - atState[p][k]));
      }
      sums.get(p).add(f, atState[p], control);
    }
  }

  /** G and E h at chain p's state, which hold until it moves or changes kernel. */
  private void integrate(int p, double c2, boolean isotropic) {
    double radius2 = state.radius2[p];
    double centre2 = centre.radius2[p];
    solution.values(state.components(p), radius2, atState[p]);
    integrable[p] =
        isotropic
            && c2 < LARGEST_VARIANCE
            && ExpectedAcceptance.termsFor(Math.max(radius2, centre2), c2) < LONGEST_SERIES;
    if (!integrable[p]) {
      Arrays.fill(expected[p], 0);
      return;
    }
    double acceptance = solution.meanAcceptance(radius2, centre2, c2);
    solution.meanAcceptedValues(radius2, centre.components(p), centre2, c2, expected[p]);
    for (int k = 0; k < f.length; k++) {
      expected[p][k] -= acceptance * atState[p][k];
    }
  }

  /** Standardised points as G sees them: a squared norm, and a component for each quantity. */
  private final class Projection {
    private final double[][] directions = gaussian.directions();
    private final double[][] standard = new double[gaussian.mean().length][chains.size()];
    private final double[][] along = new double[directions.length][chains.size()];
    private final double[] radius2 = new double[chains.size()];
    private final double[] column = new double[directions.length];

    void of(double[][] points) {
      Arrays.fill(radius2, 0);
      double scale = 1 / gaussian.spread();
      for (int j = 0; j < standard.length; j++) {
        double mean = gaussian.mean()[j];
        for (int p = 0; p < radius2.length; p++) {
          standard[j][p] = (points[j][p] - mean) * scale;
          radius2[p] += standard[j][p] * standard[j][p];
        }
      }
      for (double[] row : along) {
        Arrays.fill(row, 0);
      }
      Kernels.best()
          .multiplyAdd(directions, standard, along, along.length, standard.length, radius2.length);
    }

    /** Valid until the next call. */
    double[] components(int p) {
      for (int k = 0; k < column.length; k++) {
        column[k] = along[k][p];
      }
      return column;
    }
  }
}
