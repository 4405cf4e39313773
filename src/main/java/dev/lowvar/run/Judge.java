package dev.lowvar.run;

import dev.lowvar.diagnostic.DrawStatistics;
import dev.lowvar.diagnostic.Warning;
import dev.lowvar.estimator.Estimates;
import dev.lowvar.sampler.Summary;
import dev.lowvar.target.Quantity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;

/** The checks on the quantities that suit every method. */
final class Judge {
  /** The codes of the warnings that more draws may cure. */
  static final List<String> SLOW_MIXING = List.of("high-rhat", "low-ess");

  private static final double DOUBTFUL_RHAT = 1.03;
  private static final double UNRELIABLE_RHAT = 1.1;
  private static final double FEWEST_EFFECTIVE = 400;
  private static final double FALSE_ALARM = 1e-4;
  private static final int FEW_REPLICATES = 8;
  private static final int SHORTEST_CHAIN = 8;
  private static final int NAMES_SHOWN = 4;

  private final List<Quantity> quantities;
  private final Headlines headlines;
  private final List<DrawStatistics> statistics;
  final double maxRhat;
  final double minEssBulk;
  final double minEssTail;

  Judge(List<Quantity> quantities, Headlines headlines, List<DrawStatistics> statistics) {
    this.quantities = quantities;
    this.headlines = headlines;
    this.statistics = statistics;
    maxRhat = largest(k -> statistics.get(k).rhat());
    minEssBulk = -largest(k -> -statistics.get(k).essBulk());
    minEssTail = -largest(k -> -statistics.get(k).essTail());
  }

  /** Whether the chains agree with some room to spare; if not, a longer run may help. */
  boolean mixed() {
    return !(maxRhat > 1.02) && !(minEssBulk < FEWEST_EFFECTIVE);
  }

  List<Warning> warnings() {
    List<Warning> warnings = new ArrayList<>();
    mixing(warnings);
    tails(warnings);
    agreement(warnings);
    String odd =
        names(k -> !Double.isFinite(headlines.mean(k)) || !Double.isFinite(headlines.sd(k)));
    if (!odd.isEmpty()) {
      warnings.add(
          Warning.note(
              "not-finite",
              "Some values of "
                  + odd
                  + " are infinite or undefined, so their figures are null. The other quantities are unaffected."));
    }
    String constant = names(headlines::constant);
    if (!constant.isEmpty()) {
      warnings.add(
          Warning.note(
              "constant",
              "Only one value was seen of "
                  + constant
                  + ". If that marks an event, the other outcome may be too rare for a run of this length to meet."));
    }
    int replicates = headlines.summary.draws().chains();
    if (replicates < FEW_REPLICATES) {
      String message =
          "With only "
              + replicates
              + " replicates the error bars are themselves uncertain. Use the default of 16.";
      warnings.add(
          replicates < FEW_REPLICATES / 2
              ? Warning.doubtful("few-replicates", message)
              : Warning.note("few-replicates", message));
    }
    return warnings;
  }

  private void mixing(List<Warning> warnings) {
    if (maxRhat > DOUBTFUL_RHAT) {
      String message =
          String.format(
              Locale.ROOT,
              "The replicates disagree on %s (R-hat %.3g). Run for longer; if that does not help, the posterior may have"
                  + " separate modes or a ridge, and needs a stronger prior or another parameterisation.",
              names(k -> statistics.get(k).rhat() > DOUBTFUL_RHAT),
              maxRhat);
      warnings.add(
          maxRhat > UNRELIABLE_RHAT
              ? Warning.unreliable("high-rhat", message)
              : Warning.doubtful("high-rhat", message));
    }
    // Chains too short to have an effective size count as having none.
    double effective = headlines.summary.draws().length() < SHORTEST_CHAIN ? 0 : minEssBulk;
    if (effective < FEWEST_EFFECTIVE / 2) {
      String message = "There are too few effective draws to check the result. Run for longer.";
      warnings.add(
          effective < FEWEST_EFFECTIVE / 8
              ? Warning.unreliable("low-ess", message)
              : Warning.doubtful("low-ess", message));
    }
  }

  /** A heavy tail matters when a few draws hold most of the variance; a bounded one may not. */
  private void tails(List<Warning> warnings) {
    double[] shares = new double[quantities.size()];
    Arrays.setAll(
        shares,
        k ->
            statistics.get(k).tailShape() > 0.5
                    && !headlines.summary.marginals().steady().contains(k)
                ? shareOfLargest(headlines.summary.draws().of(k))
                : 0);
    IntPredicate noMean = k -> statistics.get(k).tailShape() > 0.7 && shares[k] > 0.7;
    String missing = names(noMean);
    String heavy = names(k -> (shares[k] > 0.5 || outgrowsDraws(k)) && !noMean.test(k));
    if (!missing.isEmpty()) {
      warnings.add(
          Warning.unreliable(
              "heavy-tail",
              "The tail of "
                  + missing
                  + " is so heavy that the mean may not exist. Use the median and quantiles, or report its logarithm or another bounded function of it."));
    }
    if (!heavy.isEmpty()) {
      warnings.add(
          Warning.doubtful(
              "heavy-tail",
              "The tail of "
                  + heavy
                  + " is so heavy that the variance, and perhaps the mean, may not exist, and the error bar may be too small. Use the median and quantiles."));
    }
  }

  /**
   * Whether the whole run found far more variance than its draws hold, from a few points far out.
   */
  private boolean outgrowsDraws(int k) {
    return !statistics.get(k).constant()
        && !headlines.constant(k)
        && !headlines.summary.marginals().steady().contains(k)
        && headlines.sd(k) > 4 * Headlines.sdOfDraws(headlines.summary.draws().of(k));
  }

  private static double shareOfLargest(double[] draws) {
    double mean = Arrays.stream(draws).average().orElse(0);
    double unit = Arrays.stream(draws).map(x -> Math.abs(x - mean)).max().orElse(1);
    double[] squares =
        Arrays.stream(draws).map(x -> (x - mean) / unit).map(z -> z * z).sorted().toArray();
    int few = Math.max(1, squares.length / 400);
    return Arrays.stream(squares, squares.length - few, squares.length).sum()
        / Arrays.stream(squares).sum();
  }

  /** The headline and the plain average estimate the same thing, whatever the former assumes. */
  private void agreement(List<Warning> warnings) {
    if (headlines.summary.traits().contains(Summary.Trait.UNADJUSTED)) {
      return;
    }
    Estimates plain = headlines.of("plain");
    TDistribution student = new TDistribution(null, plain.replicates().length - 1);
    String apart =
        names(
            k -> {
              // A skewed or rare-valued quantity's plain error can be far too small, so its sd is a
              // floor.
              double floor =
                  headlines.sd(k) / Math.sqrt(headlines.summary.draws().of(k).length) / 4;
              double t =
                  Math.abs(headlines.mean(k) - plain.mean()[k])
                      / (Math.max(floor, headlines.mcse(plain, k)) + headlines.mcse(k));
              return t > 4
                  && Double.isFinite(t)
                  && 2 * quantities.size() * student.cumulativeProbability(-t) < FALSE_ALARM;
            });
    if (!apart.isEmpty()) {
      warnings.add(
          Warning.doubtful(
              "estimators-disagree",
              "The estimators disagree on "
                  + apart
                  + " by more than their errors allow. Run for longer, and compare with the method nuts."));
    }
  }

  private double largest(IntToDoubleFunction figure) {
    return IntStream.range(0, quantities.size())
        .filter(k -> !headlines.constant(k))
        .mapToDouble(figure)
        .filter(x -> !Double.isNaN(x))
        .max()
        .orElse(Double.NaN);
  }

  /** The first few quantities that pass the test; empty if none does. */
  private String names(IntPredicate test) {
    List<String> names =
        IntStream.range(0, quantities.size())
            .filter(test)
            .mapToObj(k -> quantities.get(k).name())
            .toList();
    String more =
        names.size() > NAMES_SHOWN ? " and " + (names.size() - NAMES_SHOWN) + " more" : "";
    return String.join(", ", names.subList(0, Math.min(NAMES_SHOWN, names.size()))) + more;
  }
}
