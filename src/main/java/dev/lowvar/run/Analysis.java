package dev.lowvar.run;

import dev.lowvar.diagnostic.DrawAnalyser;
import dev.lowvar.diagnostic.DrawStatistics;
import dev.lowvar.estimator.Draws;
import dev.lowvar.estimator.Marginals;
import java.util.Arrays;
import java.util.List;

/** The quantiles and diagnostics of a run's draws, which are most of the cost of a snapshot. */
final class Analysis {
  /** Roughly what it costs. */
  static final double SECONDS_PER_VALUE = 1e-7;

  /** About a millisecond's work; less is not worth waking a helper for. */
  private static final int FEWEST_VALUES = 16_000;

  private static final double[] PROBABILITIES =
      Marginals.PROBABILITIES.stream().mapToDouble(p -> p).toArray();

  private final Crew crew;
  private Draws analysed = new Draws(new double[0][], 0, 0);
  private List<DrawStatistics> statistics = List.of();

  Analysis(Crew crew) {
    this.crew = crew;
  }

  /** By quantity. The same draws come again after work that adds none, such as bridge sampling. */
  List<DrawStatistics> of(Draws draws) {
    if (!draws.sameAs(analysed)) {
      statistics = analyse(draws);
      analysed = draws;
    }
    return statistics;
  }

  private List<DrawStatistics> analyse(Draws draws) {
    DrawStatistics[] found = new DrawStatistics[draws.quantities()];
    long values = (long) found.length * draws.chains() * draws.length();
    int shares = (int) Math.min(Math.min(crew.size(), found.length), 1 + values / FEWEST_VALUES);
    crew.forEach(
        shares,
        (share, evaluator) -> {
          DrawAnalyser analyser = new DrawAnalyser(draws.chains(), draws.length(), PROBABILITIES);
          for (int k = share; k < found.length; k += shares) {
            found[k] = analyser.analyse(draws.of(k));
          }
        });
    return Arrays.asList(found);
  }
}
