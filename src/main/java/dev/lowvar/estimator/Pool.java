package dev.lowvar.estimator;

import dev.lowvar.diagnostic.Warning;
import dev.lowvar.numeric.Elementary;
import dev.lowvar.proposal.BlindSpot;
import dev.lowvar.proposal.Rows;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.commons.math3.distribution.TDistribution;

/** Estimates from the weighted sums of all replicates together, with jackknife errors. */
public final class Pool {
  /** The chance that the score check fails on a run with nothing wrong. */
  private static final double FALSE_ALARM = 1e-4;

  public static final String SCORE_CHECK = "score-check";

  private final List<WeightedSums> replicates;
  private final ScoreControl control;
  private final WeightedSums all;

  /** What brings each replicate's sums to the scale of the whole. */
  private final double[] ratios;

  private final boolean scoreIsCentred;

  public Pool(List<WeightedSums> replicates) {
    this.replicates = replicates;
    control = replicates.get(0).control;
    all = new WeightedSums(control);
    replicates.forEach(all::add);
    ratios =
        replicates.stream().mapToDouble(r -> Elementary.exp(r.logScale - all.logScale)).toArray();
    scoreIsCentred = control.degree() == 0 || checkScore();
  }

  /** The weighted means. */
  public Estimates means() {
    return ratio(sums -> sums.first, control.origin);
  }

  /**
   * Puts {@code score-cv} among the estimates, unless the mean score is not 0: then it adds the
   * warning instead. The run itself withdraws the estimator at a jump or an edge.
   */
  public void addControlled(Map<String, Estimates> estimates, List<Warning> warnings) {
    if (control.degree() == 0) {
      return;
    }
    if (!scoreIsCentred) {
      warnings.add(
          Warning.doubtful(
              SCORE_CHECK,
              "The mean gradient of the log density is not 0, so score-cv is off. Either the density"
                  + " has a jump or a hard edge, or the sampler misses part of the posterior. Declare"
                  + " bounds on parameters that have them, and compare with another method."));
      return;
    }
    estimates.put("score-cv", ratio(this::controlled, control.origin));
  }

  private double[] controlled(WeightedSums sums) {
    double[] basis = control.basis.sums(sums.products);
    double[] controlled = new double[sums.first.length];
    Arrays.setAll(controlled, k -> sums.first[k] - control.correction(k, basis));
    return controlled;
  }

  /**
   * What a run missed.
   *
   * @param mass its share of the posterior
   * @param shift the most that it would move a best estimate, in that estimate's errors
   */
  public record Missed(double mass, double shift) {}

  public Missed missed(BlindSpot blindSpot) {
    WeightedSums unseen = new WeightedSums(control);
    blindSpot.missedBy(all.count, unseen::add);
    if (unseen.weight == 0) {
      return new Missed(0, 0);
    }
    Function<WeightedSums, double[]> sum =
        control.degree() > 0 && scoreIsCentred ? this::controlled : sums -> sums.first;
    Estimates best = ratio(sum, new double[all.first.length]);
    double mass = unseen.weight * Elementary.exp(unseen.logScale);
    double[] there = sum.apply(unseen);
    double[] sd = sd();
    double most = 0;
    for (int k = 0; k < there.length; k++) {
      // Where the control variates are exact, both the shift and the error are rounding.
      double error = Math.max(best.mcse(k), 1e-9 * sd[k]);
      double shift = mass * Math.abs(there[k] / unseen.weight - best.mean()[k]) / error;
      most = shift > most && sd[k] > 0 ? shift : most;
    }
    return new Missed(mass, most);
  }

  /** False when the mean score is further from 0 than its error allows. */
  public boolean scoreIsCentred() {
    return scoreIsCentred;
  }

  private boolean checkScore() {
    int d = control.shape.dimension();
    Estimates score = ratio(sums -> Arrays.copyOf(sums.products[0], d), new double[d]);
    double worst = 0;
    for (int j = 0; j < d; j++) {
      // Whitened scores are of order 1, and below this they are rounding.
      worst = Math.max(worst, Math.abs(score.mean()[j]) / Math.max(1e-9, score.mcse(j)));
    }
    return Double.isFinite(worst)
        && 2 * d * new TDistribution(null, replicates.size() - 1).cumulativeProbability(-worst)
            > FALSE_ALARM;
  }

  /** The highest degree of the control variates. */
  public int degree() {
    return control.degree();
  }

  public double[] sd() {
    double[] sd = new double[all.first.length];
    for (int k = 0; k < sd.length; k++) {
      double shift = all.first[k] / all.weight;
      sd[k] = Math.sqrt(Math.max(0, all.second[k] / all.weight - shift * shift));
    }
    return sd;
  }

  /**
   * The quantities of which no replicate has twice its share of the sum of squares. Where a
   * variance does not exist, one replicate has a large part of the whole.
   */
  public Set<Integer> steady() {
    Set<Integer> steady = new HashSet<>();
    for (int k = 0; k < all.second.length; k++) {
      double largest = 0;
      for (int r = 0; r < ratios.length; r++) {
        largest = Math.max(largest, ratios[r] * replicates.get(r).second[k]);
      }
      double offset = all.first[k] * all.first[k] / all.weight;
      if (ratios.length >= 12
          && largest * ratios.length < 2 * all.second[k]
          && offset < 0.1 * all.second[k]) {
        steady.add(k);
      }
    }
    return steady;
  }

  /** The mean weight, which for importance weights is the normalising constant. */
  public Evidence evidence() {
    return Evidence.average(replicates.stream().mapToDouble(WeightedSums::logMeanWeight).toArray());
  }

  /** Kish's effective size as a share of the points. */
  public double efficiency() {
    return all.weight * all.weight / all.squaredWeight / all.count;
  }

  private Estimates ratio(Function<WeightedSums, double[]> numerator, double[] origin) {
    int size = origin.length;
    double[][] parts = new double[replicates.size()][size];
    double[] total = new double[size];
    for (int r = 0; r < parts.length; r++) {
      Rows.addScaled(parts[r], ratios[r], numerator.apply(replicates.get(r)), size);
      Rows.addScaled(total, 1, parts[r], size);
    }
    double[] mean = new double[size];
    Arrays.setAll(mean, k -> total[k] / all.weight);
    for (int r = 0; r < parts.length; r++) {
      double[] part = parts[r];
      // Where one replicate has all the weight the error is huge, but still a number.
      double rest = Math.max(all.weight - ratios[r] * replicates.get(r).weight, 1e-12 * all.weight);
      Arrays.setAll(part, k -> (total[k] - part[k]) / rest);
    }
    Estimates estimates = Estimates.jackknife(mean, parts);
    Rows.addScaled(mean, 1, origin, size);
    for (double[] pseudoValues : estimates.replicates()) {
      Rows.addScaled(pseudoValues, 1, origin, size);
    }
    return estimates;
  }
}
