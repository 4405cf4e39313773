package dev.lowvar.sampler.metropolis.control;

import dev.lowvar.sampler.metropolis.chain.Path;
import dev.lowvar.sampler.metropolis.chain.Tuning;
import dev.lowvar.sampler.metropolis.control.RobbinsMonro.Gains;
import java.util.List;

/** Scales the steps until the acceptance rate meets its target (section 4). */
final class CoercedAcceptance implements Controller {
  /** On a flat target the step would otherwise overflow. */
  private static final double WIDEST_LOG_FACTOR = 30;

  private final Tuning initial;
  private final double target;
  private final boolean multiChain;
  private final RobbinsMonro logFactor;

  /**
   * A controller for so many updates.
   *
   * @param multiChain whether to descend the squared miss by the paper's two-chain gradient, which
   *     vanishes where the step is far off. Otherwise the miss itself moves the step.
   */
  CoercedAcceptance(Tuning initial, double target, boolean multiChain, int updates) {
    this.initial = initial;
    this.target = target;
    this.multiChain = multiChain;
    Gains gains = multiChain ? Gains.slow(4, 0.5, false) : Gains.slow(1.5, 2, true);
    logFactor = new RobbinsMonro(new double[1], gains, WIDEST_LOG_FACTOR, updates / 2);
  }

  @Override
  public Tuning update(List<Path> paths) {
    logFactor.update(
        new double[] {multiChain ? -gradient(paths) : Path.meanAcceptance(paths) - target});
    return at(logFactor.value());
  }

  @Override
  public Tuning result() {
    return at(logFactor.average());
  }

  /**
   * Each chain's derivative of the rate, times its neighbour's independent estimate of the miss.
   */
  private double gradient(List<Path> paths) {
    double sum = 0;
    for (int r = 0; r < paths.size(); r++) {
      double miss = Path.meanAcceptance(List.of(paths.get((r + 1) % paths.size()))) - target;
      List<Path.Step> steps = paths.get(r).steps();
      for (Path.Step step : steps) {
        double slope = step.acceptance() * (step.proposalScore() + step.acceptanceScore());
        sum += 2 * miss * slope / steps.size();
      }
    }
    return sum / paths.size();
  }

  private Tuning at(double[] theta) {
    return initial.scaled(StrictMath.exp(Math.min(WIDEST_LOG_FACTOR, theta[0])));
  }
}
