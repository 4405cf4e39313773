package dev.lowvar.sampler.metropolis.chain;

import dev.lowvar.target.Batch;
import dev.lowvar.target.Evaluator;
import dev.lowvar.target.Target;
import java.util.ArrayList;
import java.util.List;

/** A few steps of one chain under one tuning: what a controller learns from. */
@SuppressWarnings("ArrayRecordComponent") // Never compared or printed.
public record Path(double[] start, List<Step> steps) {
  /**
   * One step. The scores are derivatives by log step, taken at the proposal, accepted or not.
   *
   * @param proposalScore of log q(x, y)
   * @param acceptanceScore of the log of the acceptance probability
   * @param state the state after the step
   */
  public record Step(
      int kernel,
      double[] noise,
      double acceptance,
      boolean accepted,
      double proposalScore,
      double acceptanceScore,
      double[] state) {}

  /** Advances the chains and gives a path for each. */
  public static List<Path> of(Chains chains, int length, Target target, Evaluator evaluator) {
    Proposals proposals = new Proposals(target, chains.size());
    List<Path> paths = new ArrayList<>();
    for (int p = 0; p < chains.size(); p++) {
      paths.add(new Path(Batch.column(chains.position(), p), new ArrayList<>()));
    }
    for (int l = 0; l < length; l++) {
      chains.propose(evaluator, proposals);
      chains.move(proposals);
      for (int p = 0; p < chains.size(); p++) {
        paths.get(p).steps.add(step(proposals, p, Batch.column(chains.position(), p)));
      }
    }
    return paths;
  }

  public double[] end() {
    return steps.get(steps.size() - 1).state;
  }

  public static double meanAcceptance(List<Path> paths) {
    double sum = 0;
    for (Path path : paths) {
      for (Step step : path.steps) {
        sum += step.acceptance / path.steps.size();
      }
    }
    return sum / paths.size();
  }

  private static Step step(Proposals proposals, int p, double[] state) {
    double[] noise = proposals.noise[p].clone();
    double score = proposals.driftScore[p];
    for (double z : noise) {
      score += z * z - 1;
    }
    double acceptance = proposals.acceptance[p];
    double ratioScore = acceptance > 0 && acceptance < 1 ? proposals.ratioScore[p] : 0;
    return new Step(
        proposals.kernel[p], noise, acceptance, proposals.accepted[p], score, ratioScore, state);
  }
}
